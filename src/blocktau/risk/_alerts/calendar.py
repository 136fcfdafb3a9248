"""Alerts about the dates of the rows: their order, their time zone, and the steps between them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from blocktau.risk._alerts.fault import Fault, weight_of
from blocktau.risk._book.alert import Alert, Code, Severity, refusal, some
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._book.holidays import LONGEST_CLOSURE, plain_days, sessions_between
from blocktau.risk._forecasters.tails import TAIL_DAYS
from blocktau.risk._returns.dates import (
    LOCAL_DATES,
    SATURDAY,
    SUNDAY,
    as_day,
    day_text,
    days_of,
    shifted_days,
)

# A hole is this many weekdays in a row without any price, holidays apart.
HOLE = 3


def doubtful_dates(holdings: Holdings) -> Iterator[Alert]:
    index, inputs = holdings.prices.index, holdings.inputs
    if not isinstance(index, pd.DatetimeIndex):
        if not index.is_monotonic_increasing:
            yield refusal(
                Code.ROW_ORDER,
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


def traded_days(history: History) -> pd.Index:
    return history.days[1:][np.flatnonzero((np.abs(history.returns) > 0).any(axis=1))]


def step_in_days(history: History) -> float:
    """Return the usual step between rows. Rows without dates are taken as daily."""
    if not isinstance(dates := history.days[-TAIL_DAYS - 1 :], pd.DatetimeIndex):
        return 1
    return float(pd.Series(dates).diff().median() / pd.Timedelta(days=1))


def is_daily(history: History) -> bool:
    return 0.9 < step_in_days(history) < 1.1


def uneven_steps(history: History) -> Iterator[Alert]:
    if not is_daily(history):
        yield refusal(
            Code.NOT_DAILY,
            f"These are not daily prices. A step is usually {step_in_days(history):.3g} days, so "
            "the VaR would be that of such a step. Supply daily prices.",
        )


def holes(history: History, first: int) -> Iterator[Fault]:
    """Yield the runs of weekdays without a row, from the return `first` on."""
    if not (isinstance(history.days, pd.DatetimeIndex) and is_daily(history)):
        return
    days, traded = plain_days(history.days), traded_days(history)
    weekdays = np.busday_count(days[:-1] + 1, days[1:])
    for row in (first + np.flatnonzero(weekdays[first:] >= HOLE)).tolist():
        before, after = history.days[row], history.days[row + 1]
        if (count := sessions_between(before, after, traded)) >= HOLE:
            yield Fault(
                Code.MISSING_DAYS,
                None,
                after,
                f"{count} weekdays before {day_text(after)}",
                list(range(len(history.assets))),
                np.array([row]),
                weight_of(len(history) - row + np.arange(count)),
                if_harmless=Severity.WARNING if count > LONGEST_CLOSURE else Severity.INFO,
            )


def old_prices(holdings: Holdings) -> Iterator[Alert]:
    """Compare the last prices with `as_of`, or else with the newest price or position of all."""
    history, rows, as_of = holdings.history, holdings.prices.index, holdings.inputs.as_of
    last, newest = days_of(history.days)[-1], days_of(rows)[-1]
    if as_of is not None:
        asked = as_day(as_of, rows, "as_of")
    elif (dates := (holdings.origin or holdings).positions.dates) is not None:
        asked = max(newest, dates[-1])
    else:
        asked = newest
    if last == asked:
        return
    if isinstance(last, pd.Timestamp):
        has_missed_a_day = sessions_between(last, asked, traded_days(history)) >= round(
            step_in_days(history)
        )
    else:
        has_missed_a_day = (rows > last).sum() > 1
    message = (
        f"The prices of {some(history.assets[history.amounts != 0])} end on {day_text(last)}, so "
        f"this is a forecast as of that day, not of {day_text(asked)}."
    )
    if has_missed_a_day:
        yield refusal(Code.OLD_PRICES, f"{message} Supply the later prices.")
    elif last != newest:
        yield Alert(Code.OLD_PRICES, Severity.INFO, message)
