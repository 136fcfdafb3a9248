"""Clears the Snakemake lock that a killed run left behind, but never that of a live run."""

import fcntl
import shutil
import socket
from pathlib import Path


def has_died(record: Path) -> bool:
    """Whether the run that left a record is known to have ended. See `plan.process.announce_run`.

    Only a run on this machine can be known to, since `flock` may not reach other machines.
    """
    if record.name.rpartition("-")[0] != socket.gethostname():
        return False
    try:
        with record.open("r+") as file:  # on NFS, an exclusive lock needs a writable file
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def clear_dead_lock(state: Path) -> None:
    records = [*state.glob("runs/*")]
    if records and all(map(has_died, records)):
        shutil.rmtree(state / "locks", ignore_errors=True)
        for record in records:
            record.unlink(missing_ok=True)
