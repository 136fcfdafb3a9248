"""Evaluates arithmetic formulas from the config, such as a density generator, and no other code."""

import ast
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from blocktau._types import Floats

NAMES = {"pi": np.pi} | {
    name: getattr(np, name) for name in ("abs", "arcsin", "cos", "exp", "log", "sin", "sqrt")
}
ARITHMETIC = (
    *(ast.Expression, ast.BinOp, ast.UnaryOp, ast.Call, ast.Constant, ast.Name, ast.Load),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.UAdd),
)


def names_in(text: Any) -> set[str]:
    return set(re.findall(r"\b[^\W\d]\w*", text)) if isinstance(text, str) else set()


def formula(
    text: str | float, variable: str, constants: dict[str, Any]
) -> Callable[[Floats], Floats]:
    names = NAMES | {
        key: value for key, value in constants.items() if isinstance(value, int | float)
    }
    try:
        tree = ast.parse(str(text).replace("^", "**"), mode="eval")
    except SyntaxError:
        raise ValueError(f"'{text}' is not a formula.") from None
    for node in ast.walk(tree):
        unknown = isinstance(node, ast.Name) and node.id not in (*names, variable)
        if unknown or not isinstance(node, ARITHMETIC):
            known = ", ".join(filter(None, [variable, *names]))
            raise ValueError(f"'{text}' may hold only arithmetic on {known}.")
    code = compile(tree, "<config>", "eval")
    return lambda values: eval(code, {"__builtins__": {}}, names | {variable: values})
