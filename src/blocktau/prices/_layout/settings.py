"""What a caller may say about a file, in place of what the readers would work out."""

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TypeAlias

from blocktau.prices._files.grid import Grid, Row
from blocktau.prices._layout.names import keyword, label

# A heading; or, where no heading reads so, a column's number, from 1.
Column: TypeAlias = str | int


@dataclass(frozen=True)
class FileSettings:
    """Those that any file may need. `read_prices` describes them."""

    header_row: int | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        if not (self.header_row is None or (type(self.header_row) is int and self.header_row >= 0)):
            raise ValueError(
                f"header_row must be a line's number, or 0 for none, not {self.header_row!r}."
            )
        if self.separator in ("tab", "\\t"):
            object.__setattr__(self, "separator", "\t")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise ValueError(f"separator must be one character or 'tab', not {self.separator!r}.")
        try:
            codecs.lookup(self.encoding or "utf-8")
            "a".encode(self.encoding or "utf-8")
        except LookupError:
            raise ValueError(
                f"encoding must be a name such as 'gbk' or 'cp1251', not {self.encoding!r}."
            ) from None

    def header_of(self, grid: Grid) -> int | None:
        """The row of the sheet that `header_row` names."""
        if self.header_row is None:
            return None
        row = int(grid.lines.searchsorted(self.header_row))
        if row == len(grid) or grid.lines[row] != self.header_row:
            raise grid.error(None, f"header_row is {self.header_row}, and that line is empty.")
        return row


@dataclass(frozen=True)
class PriceSettings(FileSettings):
    date_format: str | None = None
    date_column: Column | Sequence[Column] | None = None
    ticker_column: Column | None = None
    price_column: Column | None = None
    asset_columns: Column | Sequence[Column] | None = None
    where: Mapping[str, Column | Sequence[Column]] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        is_long = self.ticker_column is not None or self.price_column is not None
        if self.asset_columns is not None and is_long:
            raise ValueError(
                "asset_columns is for a file with a column for each asset, and ticker_column and "
                "price_column are for other files. Set one kind."
            )
        if not isinstance(self.where, Mapping | None):
            raise ValueError(f"where must map a heading to values, and is {self.where!r}.")


PRICE_SETTINGS = tuple(field.name for field in fields(PriceSettings))


def several(columns: Column | Sequence[Column] | None) -> list[Column]:
    if columns is None:
        return []
    return [columns] if isinstance(columns, str | int) else list(columns)


def columns_headed(row: Row, wanted: Column) -> list[int]:
    """Those with that very heading; or else those that differ from it in case or punctuation."""
    text = label(str(wanted))
    exact = [k for k, cell in enumerate(row) if label(cell) == text]
    if exact or not (word := keyword(text)) or word.isdigit():
        return exact
    return [k for k, cell in enumerate(row) if keyword(cell) == word]


def numbered(wanted: Column, width: int) -> list[int]:
    text = str(wanted)
    return [int(text) - 1] if text.isdecimal() and 1 <= int(text) <= width else []


def column_of(grid: Grid, header: int, row: Row, wanted: Column, setting: str) -> int:
    """The one column that a setting names. `row` holds the headings."""
    found = columns_headed(row, wanted) or numbered(wanted, int(grid.widths.max()))
    if len(found) > 1:
        raise grid.error(
            header, f'{len(found)} columns are called "{wanted}". Set {setting} to a number.'
        )
    if not found:
        raise grid.error(header, f'{setting} is "{wanted}", and the headings are {listed(row)}.')
    return found[0]


def listed(names: Sequence[str], most: int = 12) -> str:
    shown = [f'"{name[:40]}"' for name in names if name]
    more = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more
