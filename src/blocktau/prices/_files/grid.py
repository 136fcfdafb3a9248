"""The grid of cells that every kind of file is first turned into."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from blocktau._types import Floats, Indices

Row: TypeAlias = tuple[str, ...]
# An Arrow array. A Python object for each cell would take ten times the memory.
Cells: TypeAlias = Any

MAX_BYTES, MAX_CELLS, MAX_COLUMNS = 250_000_000, 30_000_000, 100_000
MAX_TEXT = 1_000_000_000  # a workbook may show one long text in every cell
SAMPLE_ROWS = 200
BATCH_CELLS = 2**17


class SettingNeeded(ValueError):
    """Raised if a file of weights or groups can be read only with one more setting.

    Attributes:
        setting: The name of the reader's argument that the message asks for.
    """

    def __init__(self, message: str, setting: str = "") -> None:
        super().__init__(message)
        self.setting = setting


class Marked(float):
    """A stored number whose format shows a sign beside it, such as € or %."""

    mark: str


class RowBatch(NamedTuple):
    """Some rows of a file, stored by column. The attributes are those of `Grid`."""

    texts: list[Cells]
    widths: Indices
    lines: Indices
    numbers: Sequence[Cells] = ()
    ends_abruptly: bool = False
    marks: Sequence[Cells] = ()

    @classmethod
    def of(cls, rows: Sequence[Sequence[str | float]], lines: Sequence[int]) -> "RowBatch":
        columns = list(zip_longest(*rows, fillvalue=""))
        texts = [pa.array([x if isinstance(x, str) else "" for x in c]) for c in columns]
        numbers = [pa.array([None if isinstance(x, str) else x for x in c], "f8") for c in columns]
        widths, marks = np.array([len(row) for row in rows]), []
        if any(Marked in map(type, column) for column in columns):
            marks = [pa.array([getattr(x, "mark", "") for x in c]) for c in columns]
        return cls(texts, widths, np.array(lines), numbers, marks=marks)


@dataclass(frozen=True)
class Grid:
    """The rows of a file or sheet that are not blank. A short row ends in empty cells.

    Attributes:
        place: The file, and the sheet if the file has several, for use in messages.
        name: The name of the grid's only asset, if the cells do not name it.
        texts: For each column, the text of its cells.
        numbers: For each column of a workbook or Parquet file, the cells that are stored as
            numbers. The others are null. A text file has no such columns.
        order: For each row, its index in the columns.
        widths: For each row, its number of cells.
        lines: For each row, its line number in the file.
        ends_abruptly: Whether the last line lacks a line break, as in a truncated file.
        dots_are_decimal: Whether to read 1.234 as a fraction if no cell shows the decimal mark.
        spaced: Whether spaces separate the cells, so that an empty cell cannot be seen.
        first_day: The day from which a serial date counts.
        is_hidden: Whether the sheet is hidden in its workbook.
        marks: For each column of a workbook, the sign that the format of each number shows. There
            are no such columns if no format shows one.
    """

    place: str
    name: str
    texts: list[Cells]
    numbers: list[Cells]
    order: NDArray[Any]
    widths: NDArray[Any]
    lines: NDArray[Any]
    ends_abruptly: bool = False
    dots_are_decimal: bool = False
    spaced: bool = False
    first_day: date = date(1899, 12, 30)
    is_hidden: bool = False
    marks: list[Cells] = field(default_factory=list)
    cached_rows: dict[int, Row] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, place: str, name: str, batches: Iterable[RowBatch]) -> "Grid":
        """Join batches of rows, which may come in any order."""
        kept, size = [RowBatch.of([], [])], 0
        for batch in batches:
            check_size(place, size := size + batch.widths.sum(), MAX_CELLS, "cells or more")
            kept.append(batch)
        texts = joined([batch.texts for batch in kept], kept, pa.scalar(""))
        numbers = joined([[*batch.numbers] for batch in kept], kept, pa.scalar(None, pa.float64()))
        widths = np.concatenate([batch.widths for batch in kept], dtype=np.int32, casting="unsafe")
        lines = np.concatenate([batch.lines for batch in kept], dtype=np.int32, casting="unsafe")
        order = np.arange(len(lines), dtype=np.int32)
        is_abrupt = any(batch.ends_abruptly for batch in kept)
        marks = joined([list(batch.marks) for batch in kept], kept, pa.scalar(""))
        grid = cls(place, name, texts, numbers, order, widths, lines, is_abrupt, marks=marks)
        if (lines[1:] < lines[:-1]).any():
            grid = grid.only(lines.argsort(kind="stable"))
        return grid.without_blank_rows()

    def __len__(self) -> int:
        return len(self.lines)

    def first(self, count: int) -> list[Row]:
        return [self.row(k) for k in range(min(len(self), count))]

    def row(self, k: int) -> Row:
        if (row := self.cached_rows.get(k)) is None:
            index = int(self.order[k])
            row = tuple(column[index].as_py() for column in self.texts[: self.widths[k]])
            if self.numbers:
                numbers = (column[index].as_py() for column in self.numbers)
                row = tuple(text or as_text(x) for text, x in zip(row, numbers, strict=False))
            if k < SAMPLE_ROWS:
                self.cached_rows[k] = row
        return row

    def mark(self, k: int, column: int) -> str:
        return self.marks[column][int(self.order[k])].as_py() if column < len(self.marks) else ""

    def take(self, rows: Indices, column: int) -> Cells:
        """One column in those rows, as text. A stored number may be a ticker or a date."""
        if column >= len(self.texts):
            return pa.chunked_array([pa.repeat("", len(rows))])
        texts = select([self.texts[column]], indices := at_rows(self.order, rows))
        if self.numbers and len(
            distinct := (x := select([self.numbers[column]], indices)).unique()
        ):
            written = pa.array(map(as_text, distinct.to_pylist()), pa.string())
            return pc.binary_join_element_wise(texts, written.take(pc.index_in(x, distinct)), "")
        return texts

    def in_batches(self, rows: Indices, columns: Sequence[int]) -> Iterator[Cells]:
        """The text in those rows and columns, column after column, a few cells at a time."""
        step, indices = max(1, BATCH_CELLS // len(rows)), at_rows(self.order, rows)
        for k in range(0, len(columns), step):
            texts = select([self.texts[column] for column in columns[k : k + step]], indices)
            for first in range(0, len(texts), BATCH_CELLS):
                yield pa.concat_arrays(texts.slice(first, BATCH_CELLS).chunks)

    def stored_numbers(self, rows: Indices, columns: Sequence[int]) -> Floats | None:
        """The stored numbers in the order of `in_batches`, with NaN for the other cells."""
        if not self.numbers:
            return None
        return select([self.numbers[k] for k in columns], at_rows(self.order, rows)).to_numpy()

    def distinct(self, rows: Indices, column: int) -> tuple[Indices, list[str]]:
        """Factorize a column: a code for each row, and the text for each code."""
        if not len(parts := self.take(rows, column).dictionary_encode()):
            return rows, []
        codes = np.concatenate([part.indices.to_numpy() for part in parts.chunks])
        return codes, parts.chunks[-1].dictionary.to_pylist()

    def only(self, rows: NDArray[Any]) -> "Grid":
        """The grid of those rows."""
        order, widths, lines = self.order[rows], self.widths[rows], self.lines[rows]
        return replace(self, order=order, widths=widths, lines=lines)

    def without_blank_rows(self) -> "Grid":
        filled, undecided = np.zeros(len(self), bool), np.flatnonzero(self.widths)
        for column in range(len(self.texts)):
            if not len(undecided):
                break
            is_filled = pc.not_equal(self.take(undecided, column), "").to_numpy()
            filled[undecided[is_filled]], undecided = True, undecided[~is_filled]
            undecided = undecided[self.widths[undecided] > column + 1]
        return self if filled.all() else self.only(filled)

    def between(self, first: int, last: int) -> "Grid":
        """The grid of the columns from `first` up to, but not including, `last`."""
        widths = self.widths.clip(first, last) - first
        texts, numbers = self.texts[first:last], self.numbers[first:last]
        part = replace(self, texts=texts, numbers=numbers, widths=widths, ends_abruptly=False)
        return replace(part, marks=self.marks[first:last]).without_blank_rows()

    def with_numbered_header(self) -> "Grid":
        """The grid with a header at line 0, which numbers the columns from 1."""
        texts = [pa.chunked_array([*c.chunks, [str(k)]]) for k, c in enumerate(self.texts, 1)]
        order, widths = np.r_[len(texts[0]) - 1, self.order], np.r_[self.widths.max(), self.widths]
        numbers = [pa.chunked_array([*c.chunks, pa.nulls(1, c.type)]) for c in self.numbers]
        lines = np.r_[0, self.lines]
        return replace(self, texts=texts, numbers=numbers, order=order, widths=widths, lines=lines)

    def error(self, row: int | None, cause: str, setting: str | None = None) -> ValueError:
        message = f"{self.place}{'' if row is None else f', line {self.lines[row]}'}: {cause}"
        return SettingNeeded(message, setting) if setting else ValueError(message)


def as_text(value: object) -> str:
    """Convert a cell that is not a price to text, so that 7203.0 becomes "7203"."""
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def joined(columns: list[list[Cells]], batches: list[RowBatch], empty: Any) -> list[Cells]:
    """Stack the columns of each batch. A batch with too few is filled up with `empty`."""
    width = max(map(len, columns))
    padded = (
        own + [pa.repeat(empty, len(batch.lines) * (len(own) < width))] * (width - len(own))
        for own, batch in zip(columns, batches, strict=True)
    )
    return [pa.chunked_array(chunks) for chunks in zip(*padded, strict=True)]


def select(columns: list[Cells], indices: Indices) -> Cells:
    """The cells at `indices` in each column, one column after another."""
    first, last = (indices.min(), indices.max()) if len(indices) else (0, -1)
    parts = [column.slice(first, last + 1 - first) for column in columns]
    if last + 1 - first != len(indices) or (indices[1:] < indices[:-1]).any():
        parts = [part.take(indices - first) for part in parts]
    return pa.chunked_array([chunk for part in parts for chunk in part.chunks], columns[0].type)


def at_rows(values: NDArray[Any], rows: Indices) -> NDArray[Any]:
    """Return `values[rows]` for increasing `rows`.

    Consecutive rows, as in a clean file, give a view and not a copy.
    """
    is_run = len(rows) > 0 and rows[-1] - rows[0] == len(rows) - 1
    return values[rows[0] : rows[-1] + 1] if is_run else values[rows]


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def check_size(place: object, size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise ValueError(
            f"{place} is too large: {size:,} {unit}, and the limit is {limit:,}. Keep only the "
            "assets, dates and columns that you need."
        )
