"""Parses numbers in international formats. All cells of a grid share one decimal mark."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from blocktau._cash import CURRENCY_CODES
from blocktau._types import Flags, Floats
from blocktau.prices._files.grid import Cells

ErrorAt = Callable[[int, str], ValueError]

MISSING = {
    *("", "na", "n/a", "n.a.", "n.a", "nan", "<na>", "null", "none", "nil", "nd", "n/d", "\\n"),
    *(
        "-",
        "--",
        "\u2013",
        "\u2014",
        ".",
        "..",
        "…",
        "#n/a",
        "#n/a n/a",
        "#na",
        "#nv",
        "#n/d",
        "#n/b",
    ),
}
# Ł is what £ becomes when a Western European file is wrongly detected as Central European.
CURRENCY = rf"(?:(?:US|HK|[RCAS])?\$|[€£Ł¥₹₩]|{'|'.join(CURRENCY_CODES)}|GBX|kr\.?)"
SIGNS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "Ł": "GBP", "¥": "JPY", "₹": "INR"}
SIGNS |= {"₩": "KRW", "R$": "BRL", "C$": "CAD", "A$": "AUD", "HK$": "HKD", "S$": "SGD"}
SPACES = "[ '\u2019\u00a0\u202f\u2009]"


def pattern(decimal: str) -> str:
    mark, other = re.escape(decimal), re.escape(",."[decimal == ","])
    thousands = rf"[1-9][0-9]{{0,2}}(?:{other}[0-9]{{3}})+"
    lakhs = rf"[1-9][0-9]?(?:{other}[0-9]{{2}})+{other}[0-9]{{3}}"
    whole = rf"(?:[0-9]+|{thousands}|{lakhs})"
    return rf"[-+]?(?:{whole}(?:{mark}[0-9]*)?|{mark}[0-9]+)(?:[eE][-+]?[0-9]{{1,2}})?"


def bare(cells: pd.Series) -> pd.Series:
    """Strip currency signs and spaces between thousands, and rewrite (1.5) as -1.5."""
    cells = cells.str.replace("\u2212", "-").str.replace(r'^="(.*)"$|^\'(.*)$', r"\1\2", regex=True)
    cells = cells.str.replace(r"^\((.*)\)$", r"-\1", regex=True)
    cells = cells.str.replace(rf"^([-+]?){CURRENCY}{SPACES}*", r"\1", regex=True)
    cells = cells.str.replace(rf"{SPACES}*{CURRENCY}$", "", regex=True)
    return cells.str.replace(rf"{SPACES}([0-9]{{3}})", r"\1", regex=True)


def looks_numeric(cell: str) -> bool:
    return bool(
        re.fullmatch(
            rf"[-+(\u2212]?{CURRENCY}?\s*[-+]?[.,]?\d[\d.,'\u2019\s]*(?:[eE][-+]?\d+)?\s*(?:{CURRENCY}|%)?\)?",
            cell,
        )
    )


def bytes_of(cells: Cells) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """The offset at which each cell starts, and the bytes of all cells."""
    _, starts, content = cells.buffers()
    offsets = np.frombuffer(starts or bytes(4), np.int32, len(cells) + 1)
    return offsets, np.frombuffer(content or b"", np.uint8, offsets[-1])


def as_series(cells: Cells) -> pd.Series:
    return pd.Series(pd.arrays.ArrowStringArray(cells.cast(pa.large_string())))


def refuse(wrong: pd.Series, cells: pd.Series, cause: str, error_at: ErrorAt) -> None:
    if wrong.any():
        place = int(wrong.index[int(wrong.argmax())])
        raise error_at(place, f'"{cells[place][:60]}" {cause}')


def readings(cells: pd.Series, error_at: ErrorAt) -> tuple[pd.Series, dict[str, pd.Series]]:
    """Return the non-missing cells, stripped by `bare`, and a mask for each decimal mark.

    A mask flags the cells that are numbers only under that mark.
    """
    decorated = ~cells.str.fullmatch("[0-9.,]*")
    text = cells.mask(decorated, bare(cells[decorated])) if decorated.any() else cells
    text = text[~text.str.lower().isin(MISSING)]
    dot, comma = (text.str.fullmatch(pattern(mark)) for mark in ".,")
    if (unread := ~(dot | comma)).any():
        percent = unread & text.str.endswith("%")
        refuse(percent, cells, "is a percentage. Are these returns? Give prices.", error_at)
        refuse(unread, cells, "is not a number. Correct it, or leave the cell empty.", error_at)
    return text, {".": dot & ~comma, ",": comma & ~dot}


def with_errors(parts: Iterable[Cells], error_at: ErrorAt) -> Iterator[tuple[Cells, ErrorAt]]:
    done = 0
    for cells in parts:
        yield cells, lambda place, cause, first=done: error_at(first + place, cause)  # type: ignore[misc]
        done += len(cells)


def find_decimal(parts: Iterable[Cells], dots_are_decimal: bool, error_at: ErrorAt) -> str:
    """Find the decimal mark that most cells require, in the first batch that gives evidence."""
    doubt = None
    for cells, error_in_batch in with_errors(parts, error_at):
        content = bytes_of(cells)[1].tobytes()
        if b"." not in content and b"," not in content:
            continue
        written = as_series(cells)
        text, only = readings(written, error_in_batch)
        if only[decimal := max(only, key=lambda mark: only[mark].sum())].any():
            return decimal
        if (doubtful := text.str.contains("," if dots_are_decimal else "[.,]")).any():
            doubt = doubt or (doubtful, written, error_in_batch)
        elif doubt is None and text.str.contains(".", regex=False).any():
            break
    if doubt is not None:
        cause = "could hold a decimal mark or a thousands mark. Set decimal to '.' or ','."
        refuse(*doubt[:2], cause, doubt[2])
    return "."


def plain_numbers(cells: Cells, decimal: str) -> tuple[Floats, Flags]:
    """Parse the cells that hold only digits and the decimal mark, as most do.

    Return the numbers, and a mask of the cells that remain to be parsed.
    """
    offsets, content = bytes_of(cells)
    marks = content == ord(decimal)
    others = np.flatnonzero((content - np.uint8(ord("0")) > 9) & ~marks)
    left = np.zeros(len(cells), bool)
    left[offsets.searchsorted(others.astype(np.int32), "right") - 1] = True
    if decimal == ",":
        content = np.where(marks, np.uint8(ord(".")), content)
    present = np.packbits(~left & (np.diff(offsets) > 0), bitorder="little")
    buffers = map(pa.py_buffer, (offsets, content, present))
    with suppress(pa.ArrowInvalid):  # such as 1.234.567
        numbers = pc.cast(pa.StringArray.from_buffers(len(cells), *buffers), pa.float64())
        return numbers.to_numpy(zero_copy_only=False, writable=True), left
    return np.full(len(cells), np.nan), np.ones(len(cells), bool)


def parse_numbers(
    batches: Callable[[], Iterable[Cells]],
    stored: Floats | None,
    size: int,
    decimal: str | None,
    dots_are_decimal: bool,
    error_at: ErrorAt,
) -> Floats:
    """Read `size` cells as numbers, with NaN for a missing value.

    `batches` gives the text of the cells. `stored` has those that the file stores as numbers,
    which are taken as they are. `error_at` makes the error for a cell, from its index and a cause.
    """
    has_fractions = stored is not None and bool((np.modf(stored)[0] > 0).any())
    decimal = decimal or find_decimal(batches(), dots_are_decimal or has_fractions, error_at)
    values, done, other = np.empty(size), 0, ",."[decimal == ","]
    for cells, error_in_batch in with_errors(batches(), error_at):
        numbers, left = plain_numbers(cells, decimal)
        if left.any():
            left &= ~pc.is_in(pc.ascii_lower(cells), pa.array(MISSING)).to_numpy(False)
        if left.any():
            written = as_series(cells)[left]
            text, only = readings(written, error_in_batch)
            advice = "Use one mark throughout, or set decimal."
            cause = f"does not fit the decimal mark '{decimal}'. {advice}"
            refuse(only[other], written, cause, error_in_batch)
            text = text.str.replace(other, "").str.replace(",", ".").str.removeprefix("+")
            numbers[text.index] = text.astype("float64[pyarrow]").to_numpy(np.float64)
        if stored is not None:
            own = stored[done : done + len(cells)]
            numbers = np.where(np.isnan(own), numbers, own)
        if np.isinf(numbers).any():
            raise error_in_batch(int(np.isinf(numbers).argmax()), "the number is too large.")
        values[done : (done := done + len(cells))] = numbers
    return values
