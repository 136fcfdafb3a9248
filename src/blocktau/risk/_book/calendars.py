"""Settles each asset's calendar, by removing the prices of weekdays on which it never trades."""

import calendar
from itertools import compress

import numpy as np
import pandas as pd

from blocktau.risk._book.alert import Alert, Code, Severity, some

# A weekday counts as filled in only if so many of the asset's true moves would have been due on it.
LEAST_MOVES_DUE = 6


def without_filled_days(prices: pd.DataFrame) -> tuple[pd.DataFrame, list[Alert]]:
    """Remove an asset's prices on each weekday on which all are copied or interpolated.

    Such prices, as of filled weekends, would count as days without risk.
    """
    if not isinstance(prices.index, pd.DatetimeIndex) or len(prices) < 3:
        return prices, []
    values, weekdays = prices.to_numpy(), np.asarray(prices.index.day_of_week)
    steps = np.diff(prices.ffill().to_numpy(), axis=0, prepend=np.nan, append=np.nan)
    before, after = steps[:-1], steps[1:]
    is_judged = ~np.isnan(values + before)
    is_interpolated = np.abs(after - before) <= 0.01 * np.abs(before)
    is_new = is_judged & (before != 0) & ~is_interpolated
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
