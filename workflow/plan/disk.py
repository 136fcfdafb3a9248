"""Finds out whether a folder can be written to, and says why not."""

import errno
import os
import tempfile
from pathlib import Path


def write_trouble(folder: Path) -> str | None:
    """Return why nothing can be written in a folder, or in the one that is to hold it."""
    # Unlike Path.is_dir, this raises no error inside a folder that may not be read.
    existing = next(filter(os.path.isdir, [folder, *folder.absolute().parents]))
    try:
        with tempfile.TemporaryFile(dir=existing) as probe:
            probe.write(bytes(2**16))
            probe.flush()
            os.fsync(probe.fileno())
    except OSError as error:
        is_forbidden = error.errno in (errno.EACCES, errno.EPERM, errno.EROFS)
        way_out = "Use a folder of your own." if is_forbidden else "Free some space, and run again."
        return f"Cannot write to {existing.resolve()}: {error.strerror}. {way_out}"
    return None
