"""Replaces a report and its tables as a whole, and touches no file that another wrote."""

import fcntl
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from blocktau.checksums import checksum
from blocktau.storage import plain, read_facts

REPORT_FILE, RECORD, FIGURE = "report.pdf", "report_provenance.json", "figures/backtest.pdf"
DRAFT, HOME = ".blocktau-draft-", Path("risk")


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


def record_in(out: Path) -> dict[str, Any]:
    """Return the provenance of the report in a folder, which is empty if there is none."""
    try:
        record = read_facts(out / RECORD)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return {}
    return (
        record if isinstance(record, dict) and {"config_sha256", "results"} <= set(record) else {}
    )


def book_of(config: Mapping[str, Any]) -> list[Any]:
    """Return what tells books apart: their files, and the parts of them that are read."""
    files = (config.get("prices"), config.get("weights") or config.get("quantities"))
    parts = (
        config.get(key) or None for key in ("sheet", "where", "read_weights", "read_quantities")
    )
    return [*(file and Path(file).resolve() for file in files), *map(plain, parts)]


@contextmanager
def folder_for(out: Path | str | None, config: Mapping[str, Any]) -> Iterator[Path]:
    """Yield `out`, or else a default folder that holds no report of another book."""
    if out is not None:
        yield Path(out)
        return

    files = (config["prices"], config["weights"] or config["quantities"])
    prices, positions = (Path(file).resolve().stem if file else "equal" for file in files)
    folders = [HOME / prices, HOME / f"{prices}-{positions}"]
    HOME.mkdir(exist_ok=True)
    with locked(HOME):  # two jobs must not both find the same folder free
        books = {folder: record_in(folder).get("config") for folder in folders}
        own = [
            folder for folder, book in books.items() if book and book_of(book) == book_of(config)
        ]
        if not (usable := own or [folder for folder, book in books.items() if not book]):
            raise ValueError(
                f"{' and '.join(map(str, folders))} hold the reports of other books. Choose a "
                "folder for this one, with --out."
            )
        require_own_folder(usable[0])
        yield usable[0]


def written_earlier(out: Path) -> list[Path]:
    """List the files that are still as an earlier report wrote them, with its record last."""
    if not (record := record_in(out)):
        return []
    results = record["results"]
    files = [file for file in out.glob("*/*") if str(file.relative_to(out)) in results]
    own = [file for file in files if checksum(file) == results[str(file.relative_to(out))]]
    # A record without the PDF's checksum shows by the figure that there was one.
    if (pdf := out / REPORT_FILE).is_file() and FIGURE in results:
        own += [pdf] if record.get("pdf_sha256") in (None, checksum(pdf)) else []
    return [*own, out / RECORD]


def make_way(out: Path, draft: Path) -> None:
    """Remove the earlier report from a folder, unless the draft would replace another's file."""
    targets, earlier = (
        [out / file.relative_to(draft) for file in files_of(draft)],
        written_earlier(out),
    )
    foreign = [target for target in targets if os.path.lexists(target) and target not in earlier]
    foreign += {target.parent for target in targets if target.parent.is_file()}
    if foreign:
        raise ValueError(
            f"The report would replace {', '.join(map(str, foreign))}, which no earlier report "
            "wrote as it stands. Move what is yours, or choose another folder with --out."
        )
    for file in earlier:
        file.unlink()


def files_of(draft: Path) -> list[Path]:
    """The record comes first and goes last, so that it covers whatever a crash leaves."""
    return [draft / RECORD, *draft.glob("*/*"), *draft.glob(REPORT_FILE)]


@contextmanager
def drafting(out: Path) -> Iterator[Path]:
    """Yield an empty folder, whose files move into `out` if nothing fails."""
    out.mkdir(parents=True, exist_ok=True)
    with locked(out):
        for abandoned in out.glob(f"{DRAFT}*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        with TemporaryDirectory(prefix=DRAFT, dir=out) as folder:
            yield Path(folder)
            for file in files_of(Path(folder)):
                target = out / file.relative_to(folder)
                target.parent.mkdir(exist_ok=True)
                file.replace(target)
