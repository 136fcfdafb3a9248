"""Says how two versions of a table of results differ."""

import re
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from verification.allowances import NOT_COMPARED, Circumstances, allowances

# Processors and libraries add in different orders, and some results magnify that.
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-6, 1e-9
NUMBER = re.compile(r"([-\u2212]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?)")
# Where these cannot be compared, they may also be empty: few exceedances leave no shortfall to
# test, and only a refuted claim has a kind.
MAY_BE_EMPTY = ("shortfall_ratio", "shortfall_p", "kind")


class Kind(Enum):
    """The kinds of difference, each with the words that follow a number of tables."""

    IDENTICAL = "identical"
    WITHIN_ERROR = "equal within the error that the manual states"
    IN_PART = "equal within that error, apart from the columns named below"
    CHANGED = "changed"
    MISSING = "missing"


class Difference(NamedTuple):
    """`detail` shows the first change, or names what could not be compared."""

    kind: Kind
    detail: str = ""


def cell(table: pd.DataFrame, other: pd.DataFrame, row: int, column: Any) -> str:
    ours, theirs = table[column].iloc[row], other[column].iloc[row]
    place = f"line {row + 2}, {column}"
    if isinstance(ours, str) or isinstance(theirs, str) or pd.isna(ours) or pd.isna(theirs):
        return f'{place} is "{str(ours)[:200]}", and should be "{str(theirs)[:200]}"'
    share = (
        f" ({100 * (float(ours) - theirs) / abs(theirs):+.3g}%)" if 0 < abs(theirs) < np.inf else ""
    )
    return f"{place} is {ours:.9g}, and should be {theirs:.9g}{share}"


def same_words(ours: Any, theirs: Any) -> bool:
    """Whether two sentences differ only in numbers that are rounding errors themselves."""
    first, second = (NUMBER.split(str(text)) for text in (ours, theirs))
    if first == second or first[::2] != second[::2]:
        return first == second
    one, other = (
        [float(x.replace(",", "").replace("\u2212", "-")) for x in t[1::2]] for t in (first, second)
    )
    return bool(np.allclose(one, other, RELATIVE_ROUNDING, ABSOLUTE_ROUNDING))


def matches(ours: "pd.Series[Any]", theirs: "pd.Series[Any]", allowed: Any) -> Any:
    """Say of each cell whether it is within its allowance, and as finite or empty as the other."""
    is_free = allowed == NOT_COMPARED
    if not is_numeric_dtype(theirs) or (theirs.name in MAY_BE_EMPTY and theirs.isna().all()):
        is_same = np.array(list(map(same_words, ours.tolist(), theirs.tolist())), bool)
        found = is_same | (is_free & (ours.isna() == theirs.isna()))
    else:
        one, other = pd.to_numeric(ours, errors="coerce").astype(float), theirs.astype(float)
        tolerance = ABSOLUTE_ROUNDING + RELATIVE_ROUNDING * other.abs() + allowed
        is_close = np.isfinite(one) & np.isfinite(other) & ((one - other).abs() <= tolerance)
        found = is_close | (one == other) | (ours.isna() & theirs.isna())
    return found | (is_free & (ours.isna() | theirs.isna()) & (theirs.name in MAY_BE_EMPTY))


def optional_rows(name: str, table: pd.DataFrame, other: pd.DataFrame, known: Circumstances) -> Any:
    """Mark the rows that the other of two honest runs may lack, and does."""
    if name.startswith("timings/") and "code" in table:  # wdm has no wheel for some machines
        return (table["code"] == "wdm") & ~table["code"].isin(other["code"])
    if name.endswith("/draw_contrasts.csv") and known.other_samples:
        return ~table["p"].isin(other["p"])  # too few stocks may have been listed on the days drawn
    return pd.Series(False, table.index)


def difference(
    name: str, ours: pd.DataFrame, theirs: pd.DataFrame, known: Circumstances
) -> Difference:
    if unmatched := sorted(map(str, set(ours) ^ set(theirs))):
        return Difference(Kind.CHANGED, f"only one has the column {unmatched[0]}")
    extra = optional_rows(name, ours, theirs, known)
    lacking = optional_rows(name, theirs, ours, known)
    ours = ours.loc[~extra, theirs.columns].reset_index(drop=True)
    theirs = theirs[~lacking].reset_index(drop=True)
    if len(ours) != len(theirs) or (lacking.any() and theirs.empty):
        rows = f"it has {len(extra):,} rows, and should have {len(lacking):,}"
        return Difference(Kind.CHANGED, rows)
    allowed = allowances(name, ours, theirs, known)
    wrong = pd.DataFrame({c: ~matches(ours[c], theirs[c], allowed[c]) for c in theirs})
    if len(places := np.argwhere(wrong.to_numpy())):
        count = f"{len(places):,} values differ. The first: " if len(places) > 1 else ""
        first = cell(ours, theirs, places[0, 0], wrong.columns[places[0, 1]])
        return Difference(Kind.CHANGED, count + first)
    differs = (ours != theirs) & (ours.notna() | theirs.notna())
    left_out = list(theirs.columns[(differs & (allowed == NOT_COMPARED)).any()])
    if extra.any() or lacking.any():
        left_out.append("rows that only one run has")
    return Difference(Kind.IN_PART if left_out else Kind.WITHIN_ERROR, ", ".join(left_out))
