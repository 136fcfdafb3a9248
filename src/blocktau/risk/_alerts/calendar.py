"""Alerts about the dates of the rows: their order, their time zone, and the steps between them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from blocktau.risk._alerts.weight import gross_share
from blocktau.risk._book.alert import Alert, Code, Severity, some
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.tails import TAIL_DAYS
from blocktau.risk._returns.dates import (
    LOCAL_DATES,
    SATURDAY,
    SUNDAY,
    day_text,
    days_of,
    shifted_days,
)
from blocktau.risk._returns.windows import ESTIMATION_DAYS

# Few markets close for SHORT_HOLE weekdays in a row, and the longest holidays, in China and Japan,
# are shorter than LONG_HOLE.
SHORT_HOLE, LONG_HOLE = 3, 8
RECENT = 21


def doubtful_dates(holdings: Holdings) -> Iterator[Alert]:
    index, inputs = holdings.prices.index, holdings.inputs
    if not isinstance(index, pd.DatetimeIndex):
        if not index.is_monotonic_increasing:
            yield Alert(
                Code.ROW_ORDER,
                Severity.SERIOUS,
                "The rows have no dates, so they are taken in the order given, oldest first. But "
                "their labels do not rise. Index the rows by date, or call "
                ".reset_index(drop=True).",
            )
    elif shifted := shifted_days(index):
        yield Alert(Code.TIME_ZONE, Severity.WARNING, shifted)
    elif inputs.as_of is not None or holdings.rates.size:
        # With prices on every day of the week, no weekday shows that the dates have moved.
        is_late = (index.hour >= 11) & (index.minute % 15 == 0)
        if is_late.all() and {SATURDAY, SUNDAY} <= {*index.day_of_week}:
            message = (
                f"The price of {index[-1]} counts as that day's close. If the time is midnight"
            )
            yield Alert(
                Code.TIME_ZONE,
                Severity.INFO,
                f"{message} in another time zone, it is the next day's. {LOCAL_DATES}",
            )


def mixed_calendars(holdings: Holdings) -> Iterator[Alert]:
    history = holdings.history
    if not isinstance(days := history.days[1:][-RECENT * 3 :], pd.DatetimeIndex):
        return
    is_weekend = days.day_of_week >= SATURDAY
    is_open = np.flatnonzero(~np.isnan(history.returns[-len(days) :][is_weekend]).all(axis=0))
    if len({*days.day_of_week}) == 7 and gross_share(history, is_open) < 0.5:
        yield Alert(
            Code.MIXED_CALENDARS,
            Severity.WARNING,
            f"Most of the book has no prices on weekends, but {some(history.assets[is_open])} has. "
            "A day is then a calendar day, which lowers the VaR. Remove the weekends' rows.",
        )


def uneven_steps(holdings: Holdings) -> Iterator[Alert]:
    dates = holdings.history.days[-TAIL_DAYS - 1 :]
    if not isinstance(dates, pd.DatetimeIndex):
        return
    step = pd.Series(dates).diff().median() / pd.Timedelta(days=1)
    if not 0.9 < step < 1.1:
        yield Alert(
            Code.NOT_DAILY,
            Severity.SERIOUS,
            f"These are not daily prices. A step is usually {step:.3g} days, and a day means that "
            "step throughout.",
        )
        return
    days = np.asarray(days_of(dates), "datetime64[D]")
    missing, ages = np.busday_count(days[:-1] + 1, days[1:]), np.arange(len(days) - 1)[::-1]
    holes = [
        k
        for k in np.flatnonzero(
            (missing >= SHORT_HOLE) & ((missing >= LONG_HOLE) | (ages < ESTIMATION_DAYS))
        ).tolist()
        if not holdings.inputs.dismissed.covers(Code.MISSING_DAYS, day=dates[k + 1])
    ]
    if holes:
        holes.sort(key=lambda k: (-missing[k], ages[k]))
        is_long = missing[holes] >= LONG_HOLE
        is_grave = (is_long & (ages[holes] < ESTIMATION_DAYS)).any()
        is_notable = is_long.any() or ages[holes].min() < RECENT
        named = some(f"{missing[k]} weekdays before {day_text(dates[k + 1])}" for k in holes)
        yield Alert(
            Code.MISSING_DAYS,
            Severity.SERIOUS if is_grave else Severity.WARNING if is_notable else Severity.INFO,
            "Days are missing, and the move over each hole counts as one day's, which overstates "
            f"the risk unless the market was closed: {named}.",
        )
