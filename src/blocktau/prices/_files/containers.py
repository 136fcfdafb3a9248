"""Lists the files under a path, including those in .gz and .zip, under one total size limit."""

import gzip
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath, PurePosixPath
from typing import Any
from zipfile import ZipFile

from blocktau.prices._files.grid import MAX_BYTES, check_size

# Hidden and system files are skipped, but not a name such as .SPX.csv, which is a stock index.
CLUTTER = re.compile(
    r"\.[_~].*|\.[^.]*|~\$.*|__macosx|(readme|licen[cs]e)\b.*|thumbs\.db|desktop\.ini"
    r"|_success|_(common_)?metadata|\..*\.crc"
)
GENERIC_NAMES = {"prices", "price", "data", "history", "quotes", "daily", "close"}
KINDS = {
    rb"PK(\x03\x04|\x05\x06)": "zip",
    rb"\x1f\x8b": "gzip",
    rb"\xd0\xcf\x11\xe0": "xls",
    rb"PAR1": "parquet",
    rb"BZh\d1AY": "a bzip2 archive",
    rb"\xfd7zXZ": "an xz archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"Rar!\x1a": "a RAR archive",
    rb".{257}ustar(\x0000|  \x00)": "a tar archive",
    rb"%PDF-": "a PDF",
}
WORKBOOKS = {
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "content.xml": "an OpenDocument file",
    "word/document.xml": "a Word document",
}
DEEPEST, MAX_FILES = 2, 50_000


@dataclass(frozen=True)
class InputFile:
    """A file, on disk or in an archive. `kind` is text, xlsx, xls or parquet."""

    place: str
    path: PurePath
    kind: str
    size: int
    opener: Callable[[], Any]

    @property
    def name(self) -> str:
        """The asset name that the path implies: AAPL for both AAPL.csv and AAPL/prices.csv."""
        folder, stem = self.path.parent.name, self.path.stem
        return folder if stem.lower() in GENERIC_NAMES and folder.isupper() else stem

    def read(self) -> bytes:
        with named_if_damaged(self.place), self.opener() as stream:
            # Without a bound, ZipFile would inflate past the declared size.
            return stream.read(self.size + 1)


@contextmanager
def named_if_damaged(place: str) -> Iterator[None]:
    try:
        yield
    except (PermissionError, MemoryError):
        raise
    except Exception as error:  # each format's library has errors of its own
        if isinstance(error, ValueError) and str(error).startswith(place):
            raise
        raise ValueError(f"{place} is damaged or protected: {error}") from error


def is_clutter(path: PurePath) -> bool:
    return any(CLUTTER.fullmatch(part.lower()) for part in path.parts)


def files_in(folder: Path, above: tuple[Path, ...]) -> Iterator[Path]:
    """Yield the files in a folder and its subfolders, following any link that is no loop."""
    for path in sorted(folder.iterdir()) if folder.resolve() not in above else ():
        if CLUTTER.fullmatch(path.name.lower()):
            continue
        if not path.exists():
            raise ValueError(f"{path} is a link to {path.readlink()}, which does not exist.")
        yield from (
            files_in(path, (*above, folder.resolve())) if path.is_dir() else [path] * path.is_file()
        )


def files_under(path: Path) -> list[InputFile]:
    """List the input files under a path.

    All sizes are checked before any file is parsed, so that an oversized input is refused at once.
    """
    if not path.exists():
        raise FileNotFoundError(f"There is no file or folder {path}.")
    found = [*files_in(path, ())] if path.is_dir() else [path]
    check_size(path, sum(file.stat().st_size for file in found), MAX_BYTES, "bytes")
    unpacker = Unpacker(path)
    stored = [
        member
        for file in found
        for member in unpacker.members(
            str(file),
            file.absolute(),
            file.stat().st_size,
            partial(file.open, "rb"),
        )
    ]
    if not stored:
        raise ValueError(f"The {'folder' if path.is_dir() else 'archive'} {path} holds no files.")
    return stored


class Unpacker:
    """Lists the members of archives, and enforces the limits on their number and unpacked size."""

    def __init__(self, whole: Path) -> None:
        self.whole, self.size, self.files = whole, 0, 0

    def check(self, place: str, more: int) -> None:
        within = f"{place}, with the rest of {self.whole}," if self.size else place
        check_size(within, self.size + more, MAX_BYTES, "bytes or more when unpacked")

    def members(
        self, place: str, path: PurePath, size: int, opener: Callable[[], Any], depth: int = 0
    ) -> list[InputFile]:
        self.files += 1
        check_size(self.whole, self.files, MAX_FILES, "files or more")
        with named_if_damaged(place):
            with opener() as stream:
                head = stream.read(512)
            kind = next((k for magic, k in KINDS.items() if re.match(magic, head, re.S)), "text")
            if " " in kind:
                raise ValueError(f"{place} is {kind}. Unpack it, or save the table as CSV.")
            if kind not in ("zip", "gzip"):
                self.check(place, size)
                self.size += size
                return [InputFile(place, path, kind, size, opener)]
            if depth > DEEPEST:
                raise ValueError(f"{place} lies in archives within archives. Unpack it.")
            with opener() as stream:
                packed = stream.read(size + 1)
            self.size += size if depth else 0
            unpack = self.of_zip if kind == "zip" else self.of_gzip
            return unpack(place, path, packed, depth + 1)

    def of_gzip(self, place: str, path: PurePath, packed: bytes, depth: int) -> list[InputFile]:
        def opener() -> Any:
            return gzip.open(io.BytesIO(packed))

        size = 0
        with opener() as stream:  # the size that a .gz states is only modulo 4 GB, and may lie
            while step := len(stream.read(2**20)):
                self.check(place, size := size + step)
        inner = path.with_suffix("") if path.suffix.lower() == ".gz" else path
        return self.members(place, inner, size, opener, depth)

    def of_zip(self, place: str, path: PurePath, packed: bytes, depth: int) -> list[InputFile]:
        archive = ZipFile(io.BytesIO(packed))
        entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
        self.check(place, size := sum(entry.file_size for entry in entries))
        if any(entry.compress_type not in (0, 8) for entry in entries):
            raise ValueError(f"{place} is not compressed as most .zip files are. Unpack it.")
        if others := [WORKBOOKS[e.filename] for e in entries if e.filename in WORKBOOKS]:
            raise ValueError(f"{place} is {others[0]}. Save it as .xlsx or CSV.")
        if any(entry.filename.startswith("xl/") for entry in entries):
            self.size += size
            return [InputFile(place, path, "xlsx", len(packed), partial(io.BytesIO, packed))]
        return [
            member
            for entry in entries
            if not (entry.is_dir() or is_clutter(inner := PurePosixPath(entry.filename)))
            for member in self.members(
                f"{place}/{entry.filename}",
                inner,
                entry.file_size,
                partial(archive.open, entry),
                depth,
            )
        ]
