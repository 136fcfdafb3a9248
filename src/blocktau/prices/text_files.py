"""Delimited text, in any common encoding and with any common separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from blocktau.prices.sheet import MAX_CELLS, Row, Sheet, check_size, name_of

# On a tie the earlier wins: a comma may be a decimal mark, but a tab is never one.
SEPARATORS = "\t;|,"
MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
DECIMAL_COMMA = re.compile(r"[-+]?[\d.]*\d,\d\d?[%A-Z]?")
SAMPLE_LINES, LONGEST_RECORD_LINES = 200, 5


def decode(content: bytes, path: Path) -> str:
    encodings = [encoding for mark, encoding in MARKS if content.startswith(mark)][:1]
    head = content[:2000]
    if not encodings and head.count(0) > len(head) / 4:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252", "latin-1"]:
        with suppress(UnicodeDecodeError):
            text = content.decode(encoding).rstrip("\0\x1a")
            if "\0" not in text:
                return text
    raise ValueError(f"{path} is not text, Excel or Parquet. If it is compressed, unpack it.")


def records(lines: Iterator[str] | list[str], separator: str) -> Iterator[tuple[int, int, Row]]:
    """Each row that is not blank, with its first and last line."""
    reader, last = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    for cells in reader:
        first, last = last + 1, reader.line_num
        if any(row := tuple(map(str.strip, cells))):
            yield first, last, row


def read_text(path: Path, is_data: Callable[[Row], bool]) -> Sheet:
    """The separator is the one under which most of the first lines look like data."""
    text = decode(path.read_bytes(), path)
    stream = io.StringIO(text, newline=None)
    sample = [stream.readline() for _ in range(SAMPLE_LINES)]
    stream.seek(0)

    def score(separator: str) -> int:
        return sum(len(row) > 1 and is_data(row) for *_, row in records(sample, separator))

    rows, lines, end = [], [], 0
    try:
        stated = re.fullmatch(r'"?sep=(.)"?\n', sample[0])
        separator = stated[1] if stated else max(SEPARATORS, key=score)
        check_size(path, text.count(separator), MAX_CELLS, "cells")
        for line, end, row in records(stream, separator):
            if end - line >= LONGEST_RECORD_LINES:
                raise ValueError(f"{path}, line {line}: a quotation mark opens and never closes.")
            if not (stated and line == 1):
                rows.append(row)
                lines.append(line)
    except csv.Error as error:
        raise ValueError(
            f"{path}, line {end + 1}: {error}. Is a quotation mark unclosed?"
        ) from None
    commas = any(DECIMAL_COMMA.fullmatch(cell) for row in rows[:SAMPLE_LINES] for cell in row)
    dots_are_decimal = separator == "," and not commas
    return Sheet(str(path), name_of(path), rows, lines, dots_are_decimal, text[-1:] not in "\r\n")
