"""Checks from their values that columns are prices of different assets, in any language.

A few rows prove little, and adjacent stocks can have similar prices by chance. So some evidence
counts only under a heading that is a word rather than a ticker, and only if it flags a large enough
share of the columns.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from blocktau._cash import is_cash
from blocktau._types import Floats
from blocktau.prices._layout import headings
from blocktau.prices._layout.names import is_symbol

SAMPLE_DAYS, SOME_DAYS, MANY_DAYS = 400, 10, 20
MIN_FLAGGED_SHARE, SHARED_DAYS = 0.1, 0.6
# Thresholds on the median absolute daily log change: few stocks exceed CALM, and few trading
# volumes stay below JUMPY.
CALM, JUMPY = 0.08, 0.15
# The largest log ratios of a day's high to its low, and of two quotes of one asset.
WIDEST_RANGE, WIDEST_SPREAD = 0.2, 0.03
EXCEL_1970 = 25569


class Evidence(NamedTuple):
    """Evidence that some columns are not asset prices. `what` says what they look like instead."""

    columns: tuple[int, ...]
    what: str
    is_decisive: bool


def non_asset_evidence(
    values: Floats, dates: NDArray[np.datetime64], names: list[str]
) -> Evidence | None:
    """Return the first evidence that a column is not an asset's prices, or None.

    `values` has a row for each date.
    """
    latest = np.unique(dates, return_index=True)[1][-SAMPLE_DAYS:]
    values, dates = values[latest], dates[latest]
    is_word = word_headings(names)
    with np.errstate(all="ignore"):
        logs = np.log(np.where(values > 0, values, np.nan))
        found = [
            *quotes_of_one_asset(logs, is_word),
            *numbers_other_than_prices(values, dates, names, is_word),
        ]
    marked = {column for one in found for column in one.columns}
    are_many = len(marked) >= MIN_FLAGGED_SHARE * len(names)
    return next((one for one in found if one.is_decisive or are_many), None)


def word_headings(names: list[str]) -> list[bool]:
    """Flag the headings that are words and not tickers.

    Sets such as O, H, L, C and AA_HAUT, AA_BAS count as words.
    """
    are_letters = {"o", "h", "l", "c"} <= {name.lower() for name in names} and len(names) < 8
    owners = Counter(name.split("_")[0] for name in names)
    return [
        are_letters
        or not is_symbol(name)
        or headings.field(name) in headings.FIELDS
        or (owners[name.split("_")[0]] > 1 and re.search(r"_[^\W\d_]{3,}$", name) is not None)
        for name in names
    ]


def median_move(values: Floats) -> float:
    logs = np.log(values[values > 0])
    return float(np.median(np.abs(np.diff(logs)))) if len(logs) > 1 else 0.0


def move_together(one: Floats, other: Floats) -> bool:
    """Whether the difference of two log prices varies far less than the first price does."""
    return len(one) > 2 and bool(np.diff(one - other).std() < 0.25 * np.diff(one).std())


def gap_reverts(one: Floats, other: Floats) -> bool:
    """Whether the spread of two log prices is mean-reverting.

    The spread of two different assets drifts further with time.
    """
    gap = one - other
    most = min(1.5, 0.8 + len(gap) / 200) * np.diff(gap).std()
    return move_together(one, other) or bool(0 < gap.std() < most)


def quotes_of_one_asset(logs: Floats, is_word: list[bool]) -> Iterator[Evidence]:
    """Find adjacent columns that are quotes of one asset.

    They are either a high and a low with a price between them, or two quotes such as bid and ask.
    """
    gaps = np.abs(np.diff(logs, axis=1))
    near = 2 * (gaps < WIDEST_RANGE).sum(axis=0) > np.isfinite(gaps).sum(axis=0)
    # The fields of one asset are present on the same days, whereas an asset that was listed late
    # shares only a few days with the next column.
    either = np.isfinite(logs[:, :-1]) | np.isfinite(logs[:, 1:])
    near &= np.isfinite(gaps).sum(axis=0) > SHARED_DAYS * either.sum(axis=0)
    for k in np.flatnonzero(near).tolist():
        rows = logs[np.isfinite(gaps[:, k]), max(0, k - 3) : k + 5].T
        around = dict(enumerate(rows, max(0, k - 3)))
        low, high = sorted((around.pop(k), around.pop(k + 1)), key=np.sum)
        is_long, has_words = len(low) >= MANY_DAYS, is_word[k] and is_word[k + 1]
        inner = {j: x for j, x in around.items() if ((low <= x) & (x <= high)).mean() >= 0.95}
        is_tight = len(low) > 1 and np.abs(high - low).max() < WIDEST_SPREAD / 10
        if inner and (high > low).any():
            columns = tuple(sorted({k, k + 1, *inner}))
            together = gap_reverts if is_long else move_together
            is_shown = all(together(x, y) for x in inner.values() for y in (low, high))
            # Two assets that lie within a few days' moves of a third would soon cross it.
            is_narrow = len(low) >= SOME_DAYS and np.median(high - low) < 3 * np.diff(low).std()
            is_hinted = is_narrow or any(is_word[j] for j in columns)
            is_decisive = is_shown and (is_long or is_tight or len(inner) > 1)
            if is_decisive or (is_hinted and not is_long):
                yield Evidence(columns, "one asset's open, high, low and close", False)
        elif has_words and np.median(np.abs(high - low)) < WIDEST_SPREAD:
            are_quotes = gap_reverts(low, high) if is_long else move_together(low, high) or is_tight
            if are_quotes:
                yield Evidence((k, k + 1), "two prices of one asset, such as bid and ask", False)


def numbers_other_than_prices(
    values: Floats, dates: NDArray[np.datetime64], names: list[str], is_word: list[bool]
) -> Iterator[Evidence]:
    present = ~np.isnan(values)
    whole = ((values == np.round(values)) | ~present).all(axis=0)
    large = np.fmax.reduce(values, axis=0) > 10_000
    some_are_calm = any(median_move(column) < CALM for column in values.T[:MANY_DAYS])
    for k in np.flatnonzero(present.any(axis=0) & (whole | large)).tolist():
        x, days = values[present[:, k], k], dates[present[:, k]]
        is_plain = len(x) >= SOME_DAYS or np.median(x) > 10_000
        if are_dates(x, days):
            yield Evidence((k,), "dates", True)
        elif are_counts(x, is_word[k]) and (
            is_word[k] or (whole[k] and is_plain and some_are_calm)
        ):
            yield Evidence((k,), "counts, such as a volume", False)
        elif whole[k] and len(names) > 1 and is_code(x, is_word[k]) and not is_cash(names[k]):
            yield Evidence((k,), "a constant code", False)
        elif whole[k] and not whole.all() and is_counter(x, days, is_word[k]):
            yield Evidence((k,), "a count of rows, or a part of the dates", False)


def are_counts(x: Floats, is_word: bool) -> bool:
    least = JUMPY if len(x) >= SOME_DAYS and not is_word else CALM
    return median_move(x) > least and bool(np.median(x) >= 100)


def is_code(x: Floats, is_word: bool) -> bool:
    """Whether a column is nearly constant, like an identifier or a number of shares.

    A constant price of 1, or of 100 under a ticker, is taken as cash instead.
    """
    is_still = len(x) > 1 and (np.diff(x) != 0).mean() < 0.1
    return bool(is_still and x[0] != 1 and (is_word or (x[0] > 1000 and np.log10(x[0]) % 1 != 0)))


def are_dates(x: Floats, dates: NDArray[np.datetime64]) -> bool:
    """Whether numbers are Excel serial dates, Unix times or yyyymmdd that track the rows' dates."""
    own, steps = dates.astype(np.int64), np.diff(x)
    packed = (x // 10_000 - 1970) * 365.25 + (x // 100 % 100 - 1) * 30.4 + x % 100
    for days in (x - EXCEL_1970, packed, x / 86_400, x / 86_400_000):
        if np.abs(days - own).max() < 5:
            return True
        if len(x) > 1 and (steps > 0).all():
            is_near = np.abs(days - own).max() < 400 and np.median(np.diff(days)) < 35
            is_daily = len(x) > 2 and 0 < days[0] < 40_000 and 0.9 < np.median(np.diff(days)) < 4
            if (is_near or is_daily) and (x % 1 == x[0] % 1).all():
                return True
    return False


def is_counter(x: Floats, dates: NDArray[np.datetime64], is_word: bool) -> bool:
    if len(x) < 3:
        return False
    steps, calendar = np.diff(x), pd.DatetimeIndex(dates)
    weekday = calendar.day_of_week
    parts = (calendar.year, calendar.month, calendar.day, weekday, weekday + 1)
    if is_word or len(x) >= SOME_DAYS:
        is_row_number = (np.abs(steps) == 1).all() and x.min() <= 1
        if is_row_number or any((x == part).all() for part in parts):
            return True
    return bool(is_word and x.min() >= 100 and steps.min() == steps.max() != 0)
