"""Finds a user's files, and keeps their folders out of the results, so that they can be moved."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum


class Located(str):
    """The path of a user's file from the working folder, perhaps followed by ":function"."""


def renamed(value: Any, rename: Callable[[str], str]) -> Any:
    """Return nested settings in which each located file has the name that `rename` gives it."""
    if isinstance(value, Mapping):
        return {renamed(key, rename): renamed(item, rename) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [renamed(item, rename) for item in value]
    return rename(value) if isinstance(value, Located) else value


def placeless(value: Any) -> Any:
    """Return nested settings in which each located file has only its name."""
    return renamed(value, lambda path: Path(path).name)


def texts_in(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list):
        return [text for item in value for text in texts_in(item)]
    return [value] if isinstance(value, str) else []


def files_named_in(value: Any) -> list[str]:
    """List the located files and folders in nested settings."""
    names = [text for text in texts_in(value) if isinstance(text, Located)]
    return [name if Path(name).exists() else name.rpartition(":")[0] for name in names]


def located_file(file: str, folders: Iterable[Path]) -> Located:
    """Find a file or a folder that a config names, in whichever of `folders` has it."""
    tried = dict.fromkeys((folder / Path(file).expanduser()).resolve() for folder in folders)
    if not (found := [path for path in tried if path.exists()]):
        raise ValueError(f"There is no file {' or '.join(map(str, tried))}.")
    if len(found) > 1 and len(set(map(checksum, found))) > 1:
        raise ValueError(f"{file} could be {' or '.join(map(str, found))}. Give its whole path.")
    return Located(os.path.relpath(found[0]))


def located_function(name: str, folders: Iterable[Path]) -> str:
    """Locate the file of "file.py:function". The name of a shipped function stays as it is."""
    file, _, function = name.rpartition(":")
    if name.endswith(".py"):
        raise ValueError(f"Name a function too, as in {name}:my_function.")
    return Located(f"{located_file(file, folders)}:{function}") if file else name
