"""Finds out whether a folder can be written to, and says why not."""

import errno
import os
import tempfile
from pathlib import Path


def write_trouble(folder: Path) -> str | None:
    """Return why nothing can be written in a folder, or in the one that is to hold it."""
    # Unlike Path.exists, this raises no error inside a folder that may not be read.
    existing = next(filter(os.path.exists, [folder, *folder.absolute().parents]))
    try:
        with tempfile.TemporaryFile(dir=existing) as probe:
            probe.write(bytes(2**16))
            probe.flush()
            os.fsync(probe.fileno())
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        way_out = "Free some space, and run again." if is_full else "Use a folder of your own."
        return f"Cannot write to {existing.resolve()}: {error.strerror}. {way_out}"
    return None
