"""Says how two versions of a table of results differ."""

import re
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

# Processors and libraries add in different orders, and some results magnify that.
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-6, 1e-9
# Where the search for a GARCH fit stops depends on the last bits of its input. That moves its VaR a
# little, and through that any count, p-value or rank.
OPTIMISER, STEADY_UNDER_GARCH = 0.02, ("var", "es", "mean_var", "quantile_loss", "days", "alpha")
# Of the study's 100,000 estimates, one differs by this many standard errors in 1 of 5,000 runs.
MOST_STANDARD_ERRORS = 6
# If ties are broken otherwise, a number may move by this share of the largest in its column.
OTHER_TIES = 0.02
NUMBER = re.compile(r"([-\u2212]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?)")
DECIDED = {"reproduced", "refuted"}


class Kind(Enum):
    """The kinds of difference, each with the words that follow a number of tables."""

    IDENTICAL = "identical"
    ROUNDING = "equal up to rounding"
    TIES = "equal up to the ties among returns, which this processor breaks otherwise"
    MONTE_CARLO = "equal up to Monte Carlo error"
    TIMINGS = "measured times, which are not compared"
    NOT_JUDGED = "different, with no standard errors to judge that by"
    CHANGED = "changed"
    MISSING = "missing"


class Difference(NamedTuple):
    kind: Kind
    detail: str = ""


def cell(table: pd.DataFrame, other: pd.DataFrame, row: int, column: Any) -> str:
    ours, theirs = table[column].iloc[row], other[column].iloc[row]
    place = f"line {row + 2}, {column}"
    if isinstance(ours, str) or isinstance(theirs, str) or pd.isna(ours) or pd.isna(theirs):
        return f'{place} is "{str(ours)[:200]}", and should be "{str(theirs)[:200]}"'
    share = f" ({(ours - theirs) / abs(theirs):+.2g} of it)" if theirs else ""
    return f"{place} is {ours:.9g}, and should be {theirs:.9g}{share}"


def is_rounding(
    ours: "pd.Series[Any]", theirs: "pd.Series[Any]", relative: float = RELATIVE_ROUNDING
) -> Any:
    if is_numeric_dtype(ours) and is_numeric_dtype(theirs):
        return np.isclose(ours, theirs, relative, ABSOLUTE_ROUNDING, equal_nan=True)
    return np.array([*map(same_words, ours.tolist(), theirs.tolist())], bool)


def same_words(ours: Any, theirs: Any) -> bool:
    """Whether two sentences differ only in numbers that are rounding errors themselves."""
    first, second = (NUMBER.split(str(text)) for text in (ours, theirs))
    if first == second or first[::2] != second[::2]:
        return first == second
    one, other = (
        [float(x.replace(",", "").replace("\u2212", "-")) for x in t[1::2]] for t in (first, second)
    )
    return bool(np.allclose(one, other, RELATIVE_ROUNDING, ABSOLUTE_ROUNDING))


def with_same_samples(ours: pd.DataFrame, theirs: pd.DataFrame) -> Difference:
    if len(ours) != len(theirs):
        rows = f"it has {len(ours):,} rows, and should have {len(theirs):,}"
        return Difference(Kind.CHANGED, rows)
    if unmatched := sorted(map(str, set(ours) ^ set(theirs))):
        return Difference(Kind.CHANGED, f"only one has the column {unmatched[0]}")
    is_garch = theirs.isin(["garch"]).any(axis=1).to_numpy()
    wrong = pd.DataFrame({name: ~is_rounding(ours[name], theirs[name]) for name in theirs})
    if wrong[is_garch].any(axis=None):
        wrong.loc[is_garch] = False
        wrong = wrong.drop(columns="rank", errors="ignore")
        for name in wrong.columns.intersection([*STEADY_UNDER_GARCH]):
            wrong[name] |= is_garch & ~is_rounding(ours[name], theirs[name], OPTIMISER)
    if not len(places := np.argwhere(wrong.to_numpy())):
        return Difference(Kind.ROUNDING)
    count = f"{len(places):,} values differ. The first: " if len(places) > 1 else ""
    return Difference(
        Kind.CHANGED, count + cell(ours, theirs, places[0, 0], wrong.columns[places[0, 1]])
    )


def with_other_ties(ours: pd.DataFrame, theirs: pd.DataFrame) -> Difference:
    """Allow a number to move a little, and a count by one, and then its tests by any amount."""
    exact = with_same_samples(ours, theirs)
    if exact.kind is Kind.ROUNDING or [*ours] != [*theirs] or len(ours) != len(theirs):
        return exact
    counts, numbers = (theirs.select_dtypes(kind).columns for kind in ("integer", "number"))
    gaps = (ours[numbers].apply(pd.to_numeric, errors="coerce") - theirs[numbers]).abs()
    is_close = (gaps <= OTHER_TIES * theirs[numbers].abs().max()).reindex(
        columns=theirs.columns, fill_value=False
    )
    is_close.loc[gaps[counts].max(axis=1) == 1] = True
    rest = with_same_samples(ours.mask(is_close, theirs), theirs)
    return Difference(Kind.TIES) if rest.kind is Kind.ROUNDING else rest


def with_other_samples(ours: pd.DataFrame, theirs: pd.DataFrame) -> Difference:
    """Judge the estimates that have a standard error, and let the rest be."""
    if (exact := with_same_samples(ours, theirs)).kind is Kind.ROUNDING or [*ours] != [*theirs]:
        return exact
    if "verdict" in theirs and "claim" in theirs and len(ours) == len(theirs):
        flipped = [
            {a, b} == DECIDED for a, b in zip(ours["verdict"], theirs["verdict"], strict=True)
        ]
        if any(flipped):
            return Difference(Kind.CHANGED, cell(ours, theirs, flipped.index(True), "verdict"))
        moved = (ours["verdict"] != theirs["verdict"]).sum()
        detail = f"only one of the runs decides {moved} of the claims" if moved else ""
        return Difference(Kind.MONTE_CARLO, detail)
    if not (estimates := [name for name in theirs if f"{name}_se" in theirs]):
        return Difference(Kind.NOT_JUDGED)
    if len(ours) != len(theirs):
        return exact
    for name in estimates:
        errors = np.hypot(ours[f"{name}_se"], theirs[f"{name}_se"])
        gaps = (ours[name] - theirs[name]).abs().mask(is_rounding(ours[name], theirs[name]), 0)
        if (scores := (gaps / errors).fillna(0).to_numpy()).max(initial=0) > MOST_STANDARD_ERRORS:
            where = cell(ours, theirs, int(scores.argmax()), name)
            return Difference(Kind.CHANGED, f"{where}, which is {scores.max():.3g} standard errors")
    return Difference(Kind.MONTE_CARLO)
