"""The settings that apply to files of prices, weights and groups, and override detection."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from blocktau.prices._files.grid import Grid

# A column is given by its heading or, if no heading matches, by its number from 1.
Column: TypeAlias = str | int


@dataclass(frozen=True)
class FileSettings:
    """The settings that all readers share. `read_prices` describes each of them."""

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


def numbered(wanted: Column, width: int) -> list[int]:
    text = str(wanted)
    return [int(text) - 1] if text.isdecimal() and 1 <= int(text) <= width else []


def listed(names: Sequence[str], most: int = 12) -> str:
    shown = [f'"{name[:40]}"' for name in names if name]
    more = f" and {len(shown) - most} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more
