"""What Snakemake's own process needs once it starts jobs."""

import fcntl
import os
import shlex
import sys
from contextlib import suppress


def quote_interpreter() -> None:
    """Quote `sys.executable`, which Snakemake puts unquoted into shell commands."""
    if shlex.quote(sys.executable) != sys.executable and os.access(sys.executable, os.X_OK):
        sys.executable = shlex.quote(os.path.relpath(sys.executable))  # .venv/bin/python needs none


def announce_run() -> None:
    """Take a shared lock, so that the launcher does not clear this run's locks as stale."""
    with suppress(OSError):  # the descriptor stays open until this process ends
        fcntl.flock(os.open(".snakemake/alive", os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_SH)
