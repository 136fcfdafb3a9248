"""Settles a book's calendar, by removing the days that would count as days without risk."""

import calendar
from itertools import compress

import numpy as np
import pandas as pd

from blocktau._types import Flags, Floats
from blocktau.risk._book.alert import Alert, Code, Severity, some
from blocktau.risk._book.history import History
from blocktau.risk._book.holidays import holidays_fitting, plain_days
from blocktau.risk._book.repeats import has_moved, on_a_line, stuck_runs
from blocktau.risk._returns.dates import SATURDAY

# A weekday counts as filled in only if so many of the asset's true moves would have been due on it.
LEAST_MOVES_DUE = 6
# An exchange's holidays count as filled in only if a price repeats on so many of them.
LEAST_HOLIDAYS = 3
# Most holidays return after a year: on the same date, or on the same weekday.
A_YEAR_LATER = np.array([364, 365, 366, 371])
RECENT_DAYS = 63


def without_filled_days(prices: pd.DataFrame) -> tuple[pd.DataFrame, list[Alert]]:
    """Remove an asset's prices on each weekday on which all are copied or interpolated.

    Such prices, as of filled weekends, would count as days without risk.
    """
    if not isinstance(prices.index, pd.DatetimeIndex) or len(prices) < 3:
        return prices, []
    values, weekdays = prices.to_numpy(), np.asarray(prices.index.day_of_week)
    steps = np.diff(prices.ffill().to_numpy(), axis=0, prepend=np.nan)
    is_judged, is_interpolated = ~np.isnan(values + steps), on_a_line(prices)
    is_new = is_judged & (steps != 0) & ~is_interpolated
    is_new[-1] &= ~is_interpolated[-2]  # the last row has no later one to show an interpolation
    on_weekday = (weekdays == np.arange(7)[:, None]).astype(np.float32)
    priced, moved = on_weekday @ is_judged, on_weekday @ is_new
    busiest = (moved / np.maximum(1, priced)).max(axis=0)
    is_filled = (moved == 0) & (busiest * priced >= LEAST_MOVES_DUE) & (busiest > 0.5)
    if not is_filled.any():
        return prices, []
    kept = prices.mask(is_filled[weekdays])
    # Cash alone must not keep a day in the calendar.
    kept = kept[kept.loc[:, busiest > 0].notna().any(axis=1)]
    *others, last = (f"{day}s" for day in compress(calendar.day_name, is_filled.any(axis=1)))
    message = (
        f"The prices on {', '.join(others) + ' and ' if others else ''}{last} are filled in from "
        f"other days, and were left out: {some(prices.columns[is_filled.any(axis=0)])}."
    )
    return kept, [Alert(Code.FILLED_DAYS, Severity.INFO, message)]


def filled_holidays(prices: Floats, index: pd.DatetimeIndex) -> Flags:
    """Flag the prices that repeat the one before on a holiday of the asset's exchange."""
    moved = has_moved(prices)
    repeats = np.flatnonzero(~np.isnan(prices) & ~moved & (moved.cumsum() > 0))
    is_filled = np.zeros(len(prices), bool)
    if len(repeats) < LEAST_HOLIDAYS:
        return is_filled
    days = plain_days(index[repeats])
    # The calendars take seconds to load, so first look for what rounding would not do.
    recurring = np.isin(days[:, None] + A_YEAR_LATER, days).any(axis=1).mean() > 0.25
    if recurring or any(len(run) >= LEAST_HOLIDAYS for run in stuck_runs(prices)):
        matches = [np.isin(days, holidays) for holidays in holidays_fitting(index[moved])]
        if matches and (best := max(matches, key=np.count_nonzero)).sum() >= LEAST_HOLIDAYS:
            is_filled[repeats[best]] = True
    return is_filled


def without_filled_holidays(prices: pd.DataFrame) -> tuple[pd.DataFrame, list[Alert]]:
    """Remove filled holidays, on which one side of a hedge would seem to stand still."""
    if not isinstance(prices.index, pd.DatetimeIndex):
        return prices, []
    is_filled = np.zeros(prices.shape, bool)
    for place, column in enumerate(prices.to_numpy().T):
        is_filled[:, place] = filled_holidays(column, prices.index)
    if not is_filled.any():
        return prices, []
    kept = prices.mask(is_filled)
    kept = kept[kept.loc[:, prices.nunique() > 1].notna().any(axis=1)]  # cash keeps no day
    named = some(compress(prices.columns, np.asarray(is_filled.any(axis=0))))
    message = f"The prices on holidays are filled in, and were left out: {named}."
    return kept, [Alert(Code.FILLED_DAYS, Severity.INFO, message)]


def minor_weekend_traders(history: History) -> pd.Index:
    """Return the assets that add weekends to the calendar, if they carry under half of the risk."""
    days = history.days[1:][-RECENT_DAYS:]
    if not isinstance(days, pd.DatetimeIndex) or days.day_of_week.nunique() < 7:
        return history.assets[:0]
    returns = np.nan_to_num(history.returns[-len(days) :])
    places = np.flatnonzero(returns[days.day_of_week >= SATURDAY].any(axis=0))
    risks = np.abs(history.held[-1]) * returns.std(axis=0)
    return history.assets[places if 2 * risks[places].sum() < risks.sum() else places[:0]]
