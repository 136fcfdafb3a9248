"""What Snakemake's own process needs once it starts jobs."""

import atexit
import fcntl
import os
import shlex
import sys
from contextlib import suppress
from pathlib import Path

from plan.atomic import process_name


def quote_interpreter() -> None:
    """Quote `sys.executable`, which Snakemake puts unquoted into shell commands."""
    if shlex.quote(sys.executable) != sys.executable and os.access(sys.executable, os.X_OK):
        sys.executable = shlex.quote(os.path.relpath(sys.executable))  # .venv/bin/python needs none


def announce_run() -> None:
    """Leave a record of this run, locked while it lives, so that the launcher spares its locks."""
    record = Path(".snakemake/runs", process_name())
    with suppress(OSError):  # the descriptor stays open until this process ends
        record.parent.mkdir(parents=True, exist_ok=True)
        atexit.register(record.unlink, missing_ok=True)
        fcntl.flock(os.open(record, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_SH)
