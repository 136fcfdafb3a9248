"""Finds the function that a name means, and reads its parameters."""

import inspect
import sys
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from blocktau.schemes import SCHEMES
from blocktau.simulation import _models
from blocktau.simulation._failures import described

Function: TypeAlias = Callable[..., Any]
# A function, the name of a shipped one, or "file.py:function".
Named: TypeAlias = str | Function


def functions_in(module: ModuleType) -> dict[str, Function]:
    found = inspect.getmembers(module, inspect.isfunction)
    return {name: one for name, one in found if one.__module__ == module.__name__}


def is_in_file(named: Any) -> bool:
    return isinstance(named, str) and ":" in named


def name_of(named: Named) -> str:
    if isinstance(named, str):
        return named.rpartition(":")[2]
    if isinstance(named, partial):
        return name_of(named.func)
    return getattr(named, "__name__", type(named).__name__)


@cache
def model_named(named: Named) -> Function:
    return find(named, "model", functions_in(_models))


@cache
def estimator_named(named: Named) -> Function:
    # A scheme that was defined elsewhere has a name only in the process that defined it.
    shipped = {name: s for name, s in SCHEMES.items() if str(s.__module__).startswith("blocktau.")}
    return find(named, "estimator", shipped)


def find(named: Named, kind: str, shipped: Mapping[str, Function]) -> Function:
    if not isinstance(named, str):
        return named
    file, _, name = named.rpartition(":")
    if not file:
        if name not in shipped:
            raise ValueError(
                f"Unknown {kind} '{name}'. Choose from {', '.join(shipped)}, or name a function in "
                f"a file of yours, as in mine.py:{name}."
            )
        return shipped[name]
    module = load(Path(file).resolve())
    if not callable(function := getattr(module, name, None)):
        defined = [*functions_in(module)]
        close = get_close_matches(name, defined, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"It has: {', '.join(defined) or 'none'}."
        raise ValueError(f"{file} has no function {name}. {hint}")
    return function


@cache
def load(file: Path) -> ModuleType:
    """Run a user's file as a module, which can import the files beside it."""
    if not file.is_file():
        raise ValueError(f"There is no file {file}.")
    # Under its own name, a file such as random.py would hide one of Python's modules.
    module = ModuleType(f"blocktau_user_{len(sys.modules)}_{file.stem}")
    module.__file__, sys.modules[module.__name__] = str(file), module
    sys.path.append(str(file.parent))
    # Python would trust a helper's bytecode after an edit that keeps its size and its date.
    before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        exec(compile(file.read_bytes(), file, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise ValueError(described(error, file.name)) from error
    finally:
        sys.dont_write_bytecode = before
    return module


class Parameters:
    """The parameters of a function that are passed by name, after the first `skipped`."""

    def __init__(self, function: Function, skipped: int = 0) -> None:
        listed = [*inspect.signature(function).parameters.values()]
        named = [p for p in listed if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)][skipped:]
        self.names = [p.name for p in named]
        self.needed = [p.name for p in named if p.default is p.empty]
        self.takes_any = any(p.kind is p.VAR_KEYWORD for p in listed)

    def __contains__(self, name: str) -> bool:
        return name in self.names

    def among(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in settings.items() if self.takes_any or key in self}


parameters_of = cache(Parameters)
