"""Settles each asset's calendar, by removing the prices of weekdays on which it never trades."""

import calendar
from itertools import compress

import numpy as np
import pandas as pd

from blocktau._types import Flags
from blocktau.risk._book.alert import Alert, Code, Severity, some

# A weekday counts as filled in only if so many of the asset's true moves would have been due on it.
LEAST_MOVES_DUE = 6


def on_a_line(prices: pd.DataFrame) -> Flags:
    """Flag the prices that lie halfway between two different neighbours, up to their rounding."""
    values = prices.to_numpy()
    steps = np.diff(values, axis=0, prepend=np.nan, append=np.nan)
    sample, tick = np.nan_to_num(values[-100:]), np.zeros(values.shape[1])
    for unit in (1e-4, 1e-3, 1e-2, 0.1, 1):
        tick[(np.abs(sample / unit - np.round(sample / unit)) < 1e-4).all(axis=0)] = unit
    # Where a move is a few ticks, true prices too would often lie on a line.
    is_fine = pd.DataFrame(np.abs(steps[-100:])).median().to_numpy() >= 10 * tick
    slack = np.maximum(0.01 * np.abs(steps[:-1]), 1.5 * tick * is_fine)
    return (np.abs(np.diff(steps, axis=0)) <= slack) & (steps[:-1] != 0)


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
