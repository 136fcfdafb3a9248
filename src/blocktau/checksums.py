"""Checksums of inputs and results. This module needs only the standard library."""

import hashlib
from pathlib import Path

__all__ = ["checksum"]


def files_in(path: Path, above: tuple[Path, ...]) -> list[Path]:
    """List the files under a path in order. Like the readers, follow any link that is no loop."""
    if not path.is_dir():
        return [path]
    inside = [] if path.resolve() in above else sorted(path.iterdir())
    return [file for entry in inside for file in files_in(entry, (*above, path.resolve()))]


def checksum(path: Path | str) -> str | None:
    """Compute the SHA-256 of a file, or of the paths and contents of the files in a folder.

    Args:
        path: The file or folder.

    Returns:
        The checksum in hexadecimal, or None if nothing exists at `path`.

    Examples:
        >>> from pathlib import Path
        >>> from blocktau.checksums import checksum
        >>> Path("empty").touch()
        >>> checksum("empty")[:8]
        'e3b0c442'
    """
    digest, root = hashlib.sha256(), Path(path)
    for file in files_in(root, ()):
        if file.is_file():
            digest.update(file.relative_to(root).as_posix().encode() if file != root else b"")
            with file.open("rb") as stream:
                while chunk := stream.read(2**20):
                    digest.update(chunk)
    return digest.hexdigest() if root.exists() else None
