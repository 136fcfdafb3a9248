"""Delimited text, with any common separator."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, groupby
from statistics import mode
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from blocktau._types import Indices
from blocktau.prices._files.containers import InputFile
from blocktau.prices._files.decoding import utf8_chunks
from blocktau.prices._files.grid import (
    MAX_CELLS,
    MAX_COLUMNS,
    SAMPLE_ROWS,
    Grid,
    Row,
    RowBatch,
    check_size,
)
from blocktau.prices._files.settings import FileSettings

# The earlier separator wins a tie: a comma may be a decimal mark, but a tab never is.
SEPARATORS = "\t;|,"
DECIMAL_COMMA = rb" *[-+]?[\d.]*\d,\d\d?[%A-Z]? *"
LONGEST_ROW_LINES = 5


def read_text(file: InputFile, settings: FileSettings, is_data: Callable[[Row], bool]) -> Grid:
    chunks = utf8_chunks(file, settings.encoding)
    head = next(chunks, b"")
    if stated := re.match(rb'"?sep=([\t -!#-~])"?(?=\n)', head):
        head = head[stated.end() :]
    lines = head[: 2**20].splitlines()[:SAMPLE_ROWS]
    separator = settings.separator or (stated[1].decode() if stated else None)
    separator = separator or find_separator(lines, is_data)
    grid = Grid.of(file.place, file.name, row_batches(chain([head], chunks), separator, file.place))
    edge = b'"' if separator == "," else rb'["\s]'
    has_commas = re.search(edge + DECIMAL_COMMA + edge, b"\n".join([*lines, b""]))
    are_decimal = separator in ", " and not has_commas
    return replace(grid, dots_are_decimal=are_decimal, spaced=separator == " ")


def find_separator(lines: list[bytes], is_data: Callable[[Row], bool]) -> str:
    """Find the separator under which most of the first lines look like data.

    A space is tried only if no other separator fits.
    """
    # The date is near one end of a line, so the middle of a very long line is not needed.
    lines = [line if len(line) < 4000 else line[:2000] + line[-2000:] for line in lines]
    sample = b"\n".join(lines).decode(errors="ignore")

    def score(separator: str) -> int:
        batches = parse(sample.encode(), separator, "")[0] if separator in sample else []
        rows = Grid.of("", "", batches).first(SAMPLE_ROWS)
        return sum(len(row) > 1 and is_data(row) for row in rows)

    scores = {separator: score(separator) for separator in SEPARATORS}
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    commonest = max(SEPARATORS, key=sample.count)
    in_most_lines = 2 * sum(commonest.encode() in line for line in lines) > len(lines)
    return " " if score(" ") > (len(lines) / 2 if in_most_lines else 0) else commonest


def read_csv(text: bytes, separator: str, width: int, place: str) -> tuple[Any, list[Any]]:
    """The table of the rows that have `width` cells, and Arrow's record of each other row."""
    check_size(place, width, MAX_COLUMNS, "columns")
    names, ragged = list(map(str, range(width))), []

    def set_aside(row: Any) -> str:
        ragged.append(row)
        return "skip"

    table = csv.read_csv(
        pa.py_buffer(text),
        csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 1),
        csv.ParseOptions(
            delimiter=separator, ignore_empty_lines=False, invalid_row_handler=set_aside
        ),
        csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )
    return table, ragged


def without_indents(text: bytes, separator: str) -> bytes:
    """Remove the spaces that Arrow would take for empty cells, or that hide a quotation mark."""
    if separator == " " and (b"  " in text or b"\n " in text or text.startswith(b" ")):
        return re.sub(rb'("[^"\n]*")|(?<![^ \n]) +', rb"\1", text)
    if separator != " " and b'"' in text and b' "' in text:
        edge = re.escape(separator.encode()) + b"\n"
        return re.sub(rb'(?<![^%b]) +(?="(?!"[^%b]))' % (edge, edge), b"", text)
    return text


def parse(text: bytes, separator: str, place: str) -> tuple[list[RowBatch], Indices]:
    """Parse complete lines of text into batches of rows.

    Also return the number of lines before each row, followed by the number up to the end of the
    last row. A final row with an unclosed quotation mark is left out.
    """
    mark = separator if separator.isascii() else "\x1f"  # Arrow's separator is one byte
    # The last row is dropped below. It is the empty line added here, unless an unclosed quotation
    # absorbs that line.
    text = text.replace(separator.encode(), mark.encode()) if mark != separator else text
    text = without_indents(text, mark) + (b"\n" if text.endswith(b"\n") else b"\n\n")
    breaks = np.r_[-1, np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))]
    lengths = np.diff(breaks) - 1
    # Any width gives the same rows, but the most common one is fastest. Empty lines are padded to
    # that width.
    sample = (
        text[breaks[k] + 1 : breaks[k + 1]] for k in range(0, len(lengths), len(lengths) // 9 | 1)
    )
    counts = [re.sub(rb'"[^"]*"', b"", line).count(mark.encode()) for line in sample if line]
    width = min(mode(counts or [0]), 3 * len(text) // len(lengths)) + 1
    table, ragged = read_csv(text, mark, width, place)

    spans = np.ones(len(table) + len(ragged), np.int32)
    regular = np.delete(np.arange(len(spans)), [row.number - 1 for row in ragged])
    if len(spans) < len(lengths):
        spans[regular] += sum(
            pc.count_substring(column, "\n").to_numpy() for column in table.columns
        )
        for row in ragged:
            spans[row.number - 1] += row.text.count("\n")
    before = spans.cumsum() - spans
    is_padded = b" " in text or b"\t" in text or not text.isascii() or len(spans) < len(lengths)

    def batch(table: Any, widths: Indices, rows: Indices) -> RowBatch:
        # Given a ChunkedArray as a chunk, Arrow would copy it cell by cell through Python.
        columns = [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns]
        if mark != separator:
            columns = [pc.replace_substring(column, mark, separator) for column in columns]
        columns = list(map(pc.utf8_trim_whitespace, columns)) if is_padded else columns
        return RowBatch(columns, widths, before[rows] + 1)

    kept = np.flatnonzero((lengths[before[regular]] > 0) & (regular < len(spans) - 1))
    is_run = len(kept) == 0 or kept[-1] == len(kept) - 1
    table = table[: len(kept)] if is_run else table.take(kept)
    batches = [batch(table, np.full(len(kept), width, np.int32), regular[kept])]
    # Ragged rows of similar widths are padded to one width, and parsed together.
    ragged = sorted((r for r in ragged if r.number < len(spans)), key=lambda r: r.actual_columns)
    for _, group in groupby(ragged, lambda row: row.actual_columns.bit_length()):
        _, widths, numbers, texts = zip(*group, strict=True)
        padded = "".join(
            t + mark * (widths[-1] - w) + "\n" for t, w in zip(texts, widths, strict=True)
        )
        table = read_csv(padded.encode(), mark, widths[-1], place)[0]
        batches.append(batch(table, np.array(widths), np.array(numbers) - 1))
    return batches, before


def row_batches(chunks: Iterable[bytes], separator: str, place: str) -> Iterator[RowBatch]:
    """Parse each chunk. A row that a chunk leaves unfinished is parsed again with the next."""

    def unclosed(line: int) -> ValueError:
        cause = "a quotation mark opens and never closes. Close it, or remove it."
        return ValueError(f"{place}, line {line}: {cause}")

    done, rest = 0, b""
    for chunk in chunks:
        batches, before = parse(text := rest + chunk, separator, place)
        lines = text.split(b"\n") if b'"' in text else []
        if rest and not before[-1]:
            raise unclosed(done + 1)
        for k in np.flatnonzero(np.diff(before) > LONGEST_ROW_LINES):
            if not is_notice(lines[before[k] : before[k + 1]], separator.encode()):
                raise unclosed(done + before[k] + 1)
        is_abrupt = not text.endswith(b"\n")
        yield from (b._replace(lines=b.lines + done, ends_abruptly=is_abrupt) for b in batches)
        done, rest = done + int(before[-1]), b"\n".join(lines[before[-1] :])
        check_size(place, done, MAX_CELLS, "lines or more")
    if b"\n" in rest[:-1]:
        raise unclosed(done + 1)
    if rest:  # a quotation left open on the last line hides no other row
        batches, _ = parse(rest.rstrip(b"\n") + b'"', separator, place)
        yield from (batch._replace(lines=batch.lines + done) for batch in batches)


def is_notice(lines: list[bytes], separator: bytes) -> bool:
    """Whether a row of many lines is one quoted paragraph, not data after a stray quote."""
    is_one_cell = re.fullmatch(rb'"(?:[^"]|"")*+"', b"\n".join(lines).strip(separator + b" "))
    # In prose, a space follows a comma or a semicolon.
    tabular = sum(bool(re.search(re.escape(separator) + rb"\S", line)) for line in lines[1:-1])
    return bool(is_one_cell) and 2 * tabular < len(lines) - 2
