"""Opens a file or a folder by what it holds, whatever its name says."""

import re
from collections.abc import Callable
from pathlib import Path

from blocktau.prices.binary_files import read_excel, read_parquet
from blocktau.prices.sheet import MAX_BYTES, Row, Sheet, check_size
from blocktau.prices.text_files import read_text

# Hidden files are clutter, but .SPX.csv is an index.
CLUTTER = re.compile(
    r"\.[_~].*|\.[^.]*|~\$.*|__macosx|(readme|licen[cs]e)\b.*|thumbs\.db|desktop\.ini"
)
ZIP, OLD_EXCEL, PARQUET = b"PK\3\4", b"\xd0\xcf\x11\xe0", b"PAR1"


def files_under(path: Path) -> list[Path]:
    if not path.exists():
        raise FileNotFoundError(f"There is no file or folder {path}.")
    found = [path]
    if path.is_dir():
        found = [
            file
            for file in sorted(path.rglob("*"))
            if file.is_file()
            and not any(CLUTTER.fullmatch(part.lower()) for part in file.relative_to(path).parts)
        ]
    if not found:
        raise ValueError(f"The folder {path} holds no files.")
    check_size(path, sum(file.stat().st_size for file in found), MAX_BYTES, "bytes")
    return found


def open_sheets(path: Path, is_data: Callable[[Row], bool]) -> list[Sheet]:
    """The sheets of a file. Of several, only those with some row that looks like data."""
    with path.open("rb") as stream:
        magic = stream.read(4)
    if magic not in (ZIP, OLD_EXCEL, PARQUET):
        sheets = [read_text(path, is_data)]
    else:
        try:
            sheets = [read_parquet(path)] if magic == PARQUET else [*read_excel(path, magic == ZIP)]
        except Exception as error:  # each format's library has errors of its own
            if str(error).startswith(str(path)):
                raise
            raise ValueError(f"{path} is damaged or protected: {error}") from error
    if not any(sheet.rows for sheet in sheets):
        raise ValueError(f"{path} is empty.")
    return [sheet for sheet in sheets if any(map(is_data, sheet.rows[:200]))] or sheets[:1]
