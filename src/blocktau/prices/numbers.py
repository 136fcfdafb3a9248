"""Numbers as they are written around the world. One sheet has one decimal mark."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from blocktau._types import Floats

Blame = Callable[[int, str], ValueError]

MISSING = {
    *("", "na", "n/a", "n.a.", "n.a", "nan", "<na>", "null", "none", "nil", "nd", "n/d", "\\n"),
    *("-", "--", "\u2013", "\u2014", ".", "..", "#n/a", "#n/a n/a", "#na", "#nv", "#n/d", "#n/b"),
}
CURRENCY = r"(?:US\$|R\$|[$€£¥₹₩]|USD|EUR|GBP|GBX|CHF|JPY|CAD|AUD|NOK|SEK|DKK|kr\.?)"
SPACES = "[ '\u2019\u00a0\u202f\u2009]"
PLAIN = r"-?(?:[0-9]{1,3}\.(?:[0-9]{1,2}|[0-9]{4,})|[0-9]{4,}\.[0-9]+|0\.[0-9]+)"


def pattern(decimal: str) -> str:
    mark, other = re.escape(decimal), re.escape(",."[decimal == ","])
    thousands = rf"[1-9][0-9]{{0,2}}(?:{other}[0-9]{{3}})+"
    lakhs = rf"[1-9][0-9]?(?:{other}[0-9]{{2}})+{other}[0-9]{{3}}"
    whole = rf"(?:[0-9]+|{thousands}|{lakhs})"
    return rf"[-+]?(?:{whole}(?:{mark}[0-9]*)?|{mark}[0-9]+)(?:[eE][-+]?[0-9]{{1,2}})?"


def bare(cells: pd.Series) -> pd.Series:
    """Without currency signs, spaces between thousands, and accountants' minus signs."""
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


def check_decimal(decimal: str | None) -> None:
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}.")


def parse_numbers(
    cells: list[str], decimal: str | None, dots_are_decimal: bool, blame: Blame
) -> Floats:
    """NaN for a missing value. `blame` makes the error for a cell, given its place and a cause."""
    text = pd.Series(cells, dtype="string[pyarrow]")
    # Most cells of most files are plain, and need none of the slower steps.
    plain = text.str.fullmatch(PLAIN)
    rest = text[~plain]
    decorated = ~rest.str.fullmatch("[0-9.,]*")
    rest = rest.mask(decorated, bare(rest[decorated]))
    rest = rest[~rest.str.lower().isin(MISSING)]
    fits = {
        mark: rest.str.fullmatch(pattern(mark)).reindex(text.index, fill_value=False)
        for mark in ".,"
    }
    fits["."] |= plain

    def refuse(wrong: pd.Series, cause: str) -> None:
        if wrong.any():
            place = int(wrong.index[int(wrong.argmax())])
            raise blame(place, f'"{cells[place]}" {cause}')

    unread = ~(fits["."] | fits[","])[rest.index]
    refuse(unread & rest.str.endswith("%"), "is a percentage. Are these returns? Give prices.")
    refuse(unread, "is not a number. Correct it, or leave the cell empty.")
    only = {".": fits["."] & ~fits[","], ",": fits[","] & ~fits["."]}
    if decimal is None:
        decimal = max(only, key=lambda mark: only[mark].sum())
        if not only[decimal].any():
            doubtful = rest.str.contains("," if dots_are_decimal else "[.,]")
            refuse(
                doubtful,
                "could hold a decimal mark or a thousands mark. Set decimal to '.' or ','.",
            )
    other = ",."[decimal == ","]
    refuse(
        only[other],
        f"does not fit the decimal mark '{decimal}'. Use one mark throughout, or set decimal.",
    )

    values = np.full(len(cells), np.nan)
    for part in (
        text[plain],
        rest.str.replace(other, "").str.replace(",", ".").str.removeprefix("+"),
    ):
        values[part.index] = part.astype("float64[pyarrow]").to_numpy(np.float64)
    return values
