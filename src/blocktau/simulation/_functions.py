"""Finds the function that a name means, and reads its parameters."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from difflib import get_close_matches
from functools import cache, partial, wraps
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from blocktau.schemes import SCHEMES
from blocktau.simulation import _models
from blocktau.simulation._folders import folder_at, load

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
    module = load(file_of(named))
    if not callable(function := getattr(module, name, None)):
        defined = [*functions_in(module)]
        close = get_close_matches(name, defined, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"It has: {', '.join(defined) or 'none'}."
        raise ValueError(f"{file} has no function {name}. {hint}")
    return function


@cache
def file_of(named: str) -> Path:
    return Path(named.rpartition(":")[0]).resolve()


def in_folder_of(named: Any) -> AbstractContextManager[None]:
    """Return the context in which a function can import the files beside its own."""
    return folder_at(file_of(named).parent).entered() if is_in_file(named) else nullcontext()


def load_function(named: str) -> Function:
    """Find a function in a file, as an experiment finds its model and its estimators.

    Args:
        named: The file's path and the function's name, as in "mine.py:median".

    Returns:
        The function. It can import the files beside its own.

    Raises:
        ValueError: If the file is missing, fails when it is run, or has no such function.

    Examples:
        >>> import pathlib, blocktau as bt
        >>> _ = pathlib.Path("doubling.py").write_text("def twice(x): return 2 * x")
        >>> bt.simulation.load_function("doubling.py:twice")(4)
        8
    """
    function = find(named, "function", {})

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        with in_folder_of(named):
            return function(*arguments, **options)

    return call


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
