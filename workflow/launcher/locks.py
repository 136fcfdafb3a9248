"""Clears the Snakemake lock that a killed run left behind, but never that of a live run.

Every run holds a shared `flock`, which is released when its process ends. A run that can take this
lock exclusively therefore knows that Snakemake's lock files are stale.
"""

import fcntl
import os
import shutil
from contextlib import suppress
from pathlib import Path


def clear_dead_lock(state: Path) -> None:
    # The descriptor stays open until this process ends. Jobs do not inherit it.
    alive = os.open(state / "alive", os.O_RDWR | os.O_CREAT, 0o666)
    with suppress(OSError):  # another run is alive, or the file system has no locks
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        shutil.rmtree(state / "locks", ignore_errors=True)
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_SH)
