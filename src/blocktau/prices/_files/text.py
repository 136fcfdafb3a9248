"""Delimited text, with any common separator."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from blocktau.prices._files.containers import InputFile
from blocktau.prices._files.decoding import utf8_chunks
from blocktau.prices._files.grid import (
    MAX_CELLS,
    SAMPLE_ROWS,
    Cells,
    Grid,
    Row,
    RowBatch,
    check_size,
)
from blocktau.prices._settings import FileSettings

# On a tie the earlier wins: a comma may be a decimal mark, but a tab is never one.
SEPARATORS = "\t;|,"
DECIMAL_COMMA = re.compile(r"[-+]?[\d.]*\d,\d\d?[%A-Z]?")
LONGEST_RECORD_LINES = 5
CHUNK_BYTES = 2**18


def read_text(file: InputFile, settings: FileSettings, is_data: Callable[[Row], bool]) -> Grid:
    text = b"".join(utf8_chunks(file, settings.encoding))
    stream, ends_abruptly = io.BytesIO(text), not text.endswith(b"\n")
    stated = re.match(rb'"?sep=([\t -!#-~])"?\n', text)
    separator = settings.separator or (
        stated[1].decode() if stated else find_separator(islice(stream, SAMPLE_ROWS), is_data)
    )
    stream.seek(stated.end() if stated else 0)
    del text  # so that it is freed when the stream closes
    grid = Grid.of(file.place, file.name, batches(stream, separator, file.place))
    sample = grid.cells[:SAMPLE_ROWS].flatten()
    commas = pc.any(pc.match_substring_regex(sample, f"^{DECIMAL_COMMA.pattern}$")).as_py()
    return replace(
        grid,
        dots_are_decimal=separator in ", " and not commas,
        ends_abruptly=ends_abruptly,
        spaced=separator == " ",
    )


def find_separator(lines: Iterable[bytes], is_data: Callable[[Row], bool]) -> str:
    """The one under which most of the first lines look like data. A space, only if no other."""
    sample = [line.decode() for line in lines]
    # The ends of a line hold its date, and the middle of a very long one can wait.
    sample = [line if len(line) < 4000 else line[:2000] + line[-2000:] for line in sample]

    def score(separator: str) -> int:
        rows = (next(records([line], separator), []) for line in sample)
        return sum(len(row) > 1 and is_data(tuple(map(str.strip, row))) for row in rows)

    scores = {separator: score(separator) for separator in SEPARATORS}
    commonest = max(SEPARATORS, key="".join(sample).count)
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    in_most_lines = 2 * sum(commonest in line for line in sample) > len(sample)
    return " " if score(" ") > (len(sample) / 2 if in_most_lines else 0) else commonest


def records(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def batches(stream: io.BytesIO, separator: str, place: str) -> Iterator[RowBatch]:
    with stream:
        done = int(stream.tell() > 0)
        while text := stream.read(CHUNK_BYTES) + stream.readline():
            if len(text) > 2 * CHUNK_BYTES:
                check_size(place, text.count(separator.encode()), MAX_CELLS, "cells")
            check_size(place, done, MAX_CELLS, "lines or more")
            if (cells := split_plainly(text, separator)) is not None:
                yield RowBatch(cells, done + 1 + np.arange(len(cells)))
                done += len(cells)
            else:
                batch, done = split_quoted(text, stream, separator, done, place)
                yield batch


def split_plainly(text: bytes, separator: str) -> pa.ListArray | None:
    """A row for each line, at Arrow's speed. None if a quotation may hold a separator."""
    if separator == " " and (b"  " in text or b"\n " in text or text.startswith(b" ")):
        return None
    row_starts, cells = cut(text, separator.encode())
    blanks = {b" ", b"\t"} - {separator.encode()}
    padded = not text.isascii() or any(blank in text for blank in blanks)
    if padded:
        cells = pc.utf8_trim_whitespace(cells)
    if b'"' in text:
        opened = pc.and_(pc.starts_with(cells, '"'), pc.greater(pc.binary_length(cells), 1))
        if 2 * pc.and_(opened, pc.ends_with(cells, '"')).true_count != text.count(b'"'):
            return None
        cells = pc.ascii_trim(cells, '"')
        cells = pc.utf8_trim_whitespace(cells) if padded else cells
    return pa.ListArray.from_arrays(row_starts, cells)


def cut(text: bytes, separator: bytes) -> tuple[NDArray[np.int32], Cells]:
    """Every cell, and the first of each row. Arrow's own splitting is three times slower."""
    if len(separator) > 1:
        text, separator = text.replace(separator, b"\0"), b"\0"
    content = np.frombuffer(text if text.endswith(b"\n") else text + b"\n", np.uint8)
    breaks = content == ord("\n")
    ends = np.flatnonzero(breaks | (content == ord(separator)))
    row_ends = np.flatnonzero(breaks.take(ends))
    row_starts, starts = (np.zeros(len(k) + 1, np.int32) for k in (row_ends, ends))
    row_starts[1:] = row_ends + 1
    np.subtract(ends, np.arange(len(ends), dtype=np.int32), out=starts[1:], casting="unsafe")
    buffers = map(pa.py_buffer, (starts, text.translate(None, separator + b"\n")))
    return row_starts, pa.StringArray.from_buffers(len(ends), *buffers)


def split_quoted(
    text: bytes, rest: io.BytesIO, separator: str, done: int, place: str
) -> tuple[RowBatch, int]:
    """By the full rules of CSV. The last record may run on into `rest`. Also, the lines done."""
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in chain(io.BytesIO(text), iter(rest.readline, b"")):
            taken.append(line.decode())
            yield taken[-1]

    rows: list[Row] = []
    numbers, end = [], done + text.count(b"\n", 0, -1) + 1
    try:
        for cells in records(lines(), separator):
            row = tuple(map(str.strip, cells))
            if len(taken) > LONGEST_RECORD_LINES and not is_notice(row, taken, separator):
                raise ValueError(
                    f"{place}, line {done + 1}: a quotation mark opens and never closes."
                )
            rows.append(row)
            numbers.append(done + 1)
            done += len(taken)
            taken.clear()
            if done >= end:
                break
    except csv.Error as error:
        raise ValueError(
            f"{place}, line {done + 1}: {error}. Is a quotation mark unclosed?"
        ) from None
    return RowBatch.of(rows, numbers), done


def is_notice(row: Row, lines: list[str], separator: str) -> bool:
    """Whether a record of many lines is prose in quotation marks, and not rows caught in them."""
    closed = lines[-1].rstrip(f"{separator} \n").endswith('"')
    # In prose, a space follows a comma or a semicolon.
    tabular = sum(bool(re.search(rf"{re.escape(separator)}\S", line)) for line in lines[1:-1])
    return closed and sum(map(bool, row)) == 1 and 2 * tabular < len(lines) - 2
