"""Replaces a report and its tables, so that the two never stand together for different books."""

import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

REPORT_FILE, RECORD, FIGURE = "report.pdf", "report_provenance.json", "figures/backtest.pdf"


def require_own_folder(out: Path) -> None:
    if (out / "recipes").is_dir():
        raise ValueError(
            f"{out} holds the results of the study, whose other tables would not be of this book. "
            "Choose another folder."
        )


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Wait for any other job that writes to this folder."""
    lock = out / ".blocktau.lock"
    while True:
        with lock.open("a") as file:  # on NFS, an exclusive lock needs a writable file
            fcntl.flock(file, fcntl.LOCK_EX)
            if is_still_at(lock, file.fileno()):  # the job before removes its file as it ends
                try:
                    yield
                finally:
                    lock.unlink(missing_ok=True)
                return


def is_still_at(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    except FileNotFoundError:
        return False


@contextmanager
def drafting(out: Path) -> Iterator[Path]:
    """Yield an empty folder, whose files replace those in `out` if nothing fails."""
    out.mkdir(parents=True, exist_ok=True)
    draft = out / ".draft"
    with locked(out):
        try:
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            yield draft
            for name in (REPORT_FILE, RECORD, FIGURE):
                (out / name).unlink(missing_ok=True)
            for file in [*draft.glob("*/*"), draft / RECORD, *draft.glob(REPORT_FILE)]:
                (target := out / file.relative_to(draft)).parent.mkdir(exist_ok=True)
                file.replace(target)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
