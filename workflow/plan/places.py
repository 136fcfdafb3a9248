"""Finds a user's files, and keeps their folders out of the results, so that they can be moved."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum


class Located(str):
    """The path of a user's file from the working folder, perhaps followed by ":function"."""


def placeless(value: Any) -> Any:
    """Return nested settings in which each located file has only its name."""
    if isinstance(value, Mapping):
        return {placeless(key): placeless(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [placeless(item) for item in value]
    return Path(value).name if isinstance(value, Located) else value


def files_named_in(value: Any) -> list[str]:
    """List the located files and folders in nested settings."""
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list):
        return [file for item in value for file in files_named_in(item)]
    if not isinstance(value, Located):
        return []
    return [value if Path(value).exists() else value.rpartition(":")[0]]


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
