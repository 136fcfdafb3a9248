"""A table of text, which is what every kind of file is first turned into."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

Row: TypeAlias = tuple[str, ...]

MAX_BYTES = 250_000_000
MAX_CELLS = 30_000_000
GENERIC_NAMES = {"prices", "price", "data", "history", "quotes", "daily", "close"}
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank, with the line that each came from.

    Attributes:
        place: The file, and the sheet if it has several, for messages.
        name: What to call a lone asset that the sheet does not name.
        dots_are_decimal: Whether 1.234 is safe to read as a fraction, failing other evidence.
        ends_abruptly: Whether the last line lacks its line break, as that of a cut-off file does.
    """

    place: str
    name: str
    rows: list[Row]
    lines: list[int]
    dots_are_decimal: bool
    ends_abruptly: bool = False

    def error(self, row: int | None, cause: str) -> ValueError:
        line = "" if row is None else f", line {self.lines[row]}"
        return ValueError(f"{self.place}{line}: {cause}")


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def label(cell: str) -> str:
    """A name as it reads: no stray spaces, one form for each accent, no Excel ="..." guard."""
    cell = unicodedata.normalize("NFC", cell.translate(INVISIBLE).replace("\xa0", " ")).strip()
    guarded = re.fullmatch(r'="(.*)"', cell)
    return guarded[1] if guarded else cell


def keyword(cell: str) -> str:
    """A heading reduced to its letters and digits: 'Adj. Close*' is 'adjclose'."""
    bare = re.sub(r"[(\[].*?[)\]]", "", cell)
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", bare).lower())


def name_of(path: Path) -> str:
    """What a file's own name says of its asset: AAPL.csv and AAPL/prices.csv both say AAPL."""
    folder = path.resolve().parent.name
    return folder if path.stem.lower() in GENERIC_NAMES and folder.isupper() else path.stem


def check_size(place: object, size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise ValueError(
            f"{place} is too large: {size:,} {unit}, and the limit is {limit:,}. Keep only the "
            "assets, dates and columns that you need."
        )
