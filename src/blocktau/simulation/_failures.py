"""Says where a model or an estimator failed."""

import os
import sysconfig
import traceback
from collections.abc import Mapping
from pathlib import Path
from textwrap import shorten
from typing import Any

LIBRARIES = (Path(__file__).parents[1], Path(sysconfig.get_path("stdlib")))
INSTALLED = {"site-packages", "dist-packages"}


class ReplicationError(RuntimeError):
    """Raised if a model or an estimator fails. `repeat` takes its attributes.

    Attributes:
        cell: The place of the cell in `Design.cells`.
        replication: The number of the replication, from 0.
    """

    cell = 0
    replication = 0


class WrongResult(ValueError):
    """Raised if a function returns something that is no sample, or no estimate."""


def in_words(settings: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {shorten(str(value), 80)}" for key, value in settings.items())


def is_users(file: str) -> bool:
    path = Path(file)
    is_installed = INSTALLED & set(path.parts)
    return path.is_file() and not (is_installed or any(map(path.is_relative_to, LIBRARIES)))


def described(error: BaseException, source: str) -> str:
    """Name the last line of the user's own code that ran, or else `source`, and the error."""
    if isinstance(error, WrongResult):
        return str(error)
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_users(f.filename)]
    words = f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and error.filename:
        return f"{shortest(error.filename)}, line {error.lineno}: SyntaxError: {error.msg}"
    if not frames:
        return f"{source}: {words}"
    last = frames[-1]
    return f"{shortest(last.filename)}, line {last.lineno}, in {last.name}: {words}"


def shortest(file: str) -> str:
    return min(file, os.path.relpath(file), key=len)
