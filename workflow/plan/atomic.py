"""Writes a file so that it is either complete or absent."""

import os
import socket
from pathlib import Path


def process_name() -> str:
    return f"{socket.gethostname()}-{os.getpid()}"


def draft_of(output: Path | str) -> Path:
    # A killed run's job may still be writing, so each process has drafts of its own.
    path = Path(output)
    return path.with_name(f".{path.name}.{process_name()}.draft{path.suffix}")


def write_whole(path: Path, text: str) -> None:
    draft = draft_of(path)
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
