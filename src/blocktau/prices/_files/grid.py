"""A table of text, which is what every kind of file is first turned into."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from blocktau._types import Indices

Row: TypeAlias = tuple[str, ...]
# An Arrow array of text. A Python string for each cell would take ten times the memory.
Cells: TypeAlias = Any

MAX_BYTES = 250_000_000
MAX_CELLS = 30_000_000
MAX_TEXT = 1_000_000_000  # a workbook may show one long text in every cell
SAMPLE_ROWS = 200
BATCH_CELLS = 2**17


class RowBatch(NamedTuple):
    """Some rows, as an Arrow array of lists of text, with the line that each came from."""

    cells: Any
    lines: Indices

    @classmethod
    def of(cls, rows: Sequence[Row], lines: Sequence[int]) -> "RowBatch":
        return cls(pa.array(rows, pa.list_(pa.string())), np.array(lines, np.intp))

    def without_blank_rows(self) -> "RowBatch":
        filled = np.diff(bytes_of(self.cells.values)[0].take(self.cells.offsets.to_numpy())) > 0
        if filled.all():
            return self
        return RowBatch(self.cells.filter(pa.array(filled)), self.lines[filled])


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. A short row ends in empty cells.

    Attributes:
        place: The file, and the sheet if it has several, for messages.
        name: What to call a lone asset that the sheet does not name.
        dots_are_decimal: Whether 1.234 is safe to read as a fraction, failing other evidence.
        ends_abruptly: Whether the last line lacks its line break, as that of a cut-off file does.
        spaced: Whether spaces part the cells, so that an empty one leaves no trace.
    """

    place: str
    name: str
    cells: Any
    lines: Indices
    dots_are_decimal: bool = False
    ends_abruptly: bool = False
    spaced: bool = False

    @classmethod
    def of(cls, place: str, name: str, batches: Iterable[RowBatch]) -> "Grid":
        # These grow in place. Joining the batches at the end would hold everything twice.
        text, lines, starts, row_starts = bytearray(), bytearray(), bytearray(4), bytearray(4)
        size = 0
        for cells, numbers in map(RowBatch.without_blank_rows, batches):
            offsets, content = bytes_of(cells.values)
            check_size(place, size + len(offsets) - 1, MAX_CELLS, "cells or more")
            check_size(place, len(text) + len(content), MAX_TEXT, "bytes of text or more")
            row_starts += (cells.offsets.to_numpy()[1:] + size).data
            starts += (offsets[1:] + len(text)).data
            text += content.data
            lines += numbers.data
            size += len(offsets) - 1
        texts = pa.StringArray.from_buffers(size, pa.py_buffer(starts), pa.py_buffer(text))
        rows = pa.ListArray.from_arrays(np.frombuffer(row_starts, np.int32), texts)
        return cls(place, name, rows, np.frombuffer(lines, np.intp))

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def widths(self) -> Indices:
        return np.diff(self.cells.offsets.to_numpy())

    def first(self, count: int) -> list[Row]:
        return [self.row(k) for k in range(min(len(self), count))]

    def row(self, k: int) -> Row:
        return tuple(self.cells[int(k)].values.to_numpy(zero_copy_only=False))

    def take(self, rows: Indices, columns: Sequence[int]) -> Cells:
        """Those cells, row after row."""
        wanted = np.array(columns, np.int32)
        places = at_rows(self.cells.offsets.to_numpy(), rows)[:, None] + wanted
        if (widths := at_rows(self.widths, rows)[:, None]).min(initial=MAX_CELLS) > wanted.max(
            initial=0
        ):
            return self.cells.values.take(places.ravel())
        present = pa.array(places.ravel(), mask=(wanted >= widths).ravel())
        return self.cells.values.take(present).fill_null("")

    def in_batches(self, rows: Indices, columns: Sequence[int]) -> Iterator[Cells]:
        """As `take`, a few rows at a time."""
        step = max(1, BATCH_CELLS // len(columns))
        return (self.take(rows[k : k + step], columns) for k in range(0, len(rows), step))

    def distinct(self, rows: Indices, column: int) -> tuple[Indices, list[str]]:
        """A code for each row, and the column's text for each code, in order of appearance."""
        parts = pa.chunked_array(self.in_batches(rows, [column]), pa.string()).dictionary_encode()
        if not len(parts):
            return rows, []
        codes = np.concatenate([part.indices.to_numpy() for part in parts.chunks])
        return codes, parts.chunks[-1].dictionary.to_pylist()

    def between(self, first: int, last: int | None) -> "Grid":
        """The sheet of those columns alone."""
        cells, lines = RowBatch(
            pc.list_slice(self.cells, first, last), self.lines
        ).without_blank_rows()
        return replace(self, cells=cells, lines=lines, ends_abruptly=False)

    def with_numbered_header(self) -> "Grid":
        """With a header at line 0, which numbers the columns from 1."""
        header = RowBatch.of([tuple(map(str, range(1, self.widths.max() + 1)))], [0])
        cells = pa.concat_arrays([header.cells, self.cells])
        return replace(self, cells=cells, lines=np.r_[0, self.lines])

    def error(self, row: int | None, cause: str) -> ValueError:
        line = "" if row is None else f", line {self.lines[row]}"
        return ValueError(f"{self.place}{line}: {cause}")


def bytes_of(cells: Cells) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """Where each cell starts, and the bytes of them all."""
    _, starts, content = cells.buffers()
    offsets = np.frombuffer(starts or bytes(4), np.int32, len(cells) + 1)
    return offsets, np.frombuffer(content or b"", np.uint8, offsets[-1])


def at_rows(values: NDArray[Any], rows: Indices) -> NDArray[Any]:
    """`rows` rise. In a clean file they leave none out, and nothing need be copied."""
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
