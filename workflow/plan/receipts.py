"""Receipts: the checksums of the files that a finished job read and wrote.

A result is up to date only while its receipt matches those files.
"""

import json
import os
import socket
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum

RECEIPT = "receipt.json"
Checksums = list[tuple[str, str | None]]


def checksums(paths: Iterable[Any], of: Callable[[str], str | None] = checksum) -> Checksums:
    """Return each file's name and checksum.

    Folders are omitted, so that results can be moved and paths spelt in any way.
    """
    return [(Path(path).name, of(str(path))) for path in paths]


def receipt(recipe: Path, inputs: Checksums, outputs: Checksums) -> str:
    return json.dumps({"recipe": recipe.name, "inputs": inputs, "outputs": outputs}, indent=1)


def draft_of(output: Path | str) -> Path:
    # A killed run's job may still be writing, so each process has drafts of its own.
    path = Path(output)
    return path.with_name(f".{path.name}.{socket.gethostname()}-{os.getpid()}.draft{path.suffix}")


def write_whole(path: Path, text: str) -> None:
    draft = draft_of(path)
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
