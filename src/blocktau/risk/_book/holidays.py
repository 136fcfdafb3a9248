"""Tells a holiday from a gap. An asset's exchange is not stated, so its prices must show it."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from blocktau._types import Flags
from blocktau.risk._returns.dates import days_of
from blocktau.risk._returns.windows import ESTIMATION_DAYS

# By their market identifier codes. Most smaller exchanges close when a neighbour in this list does.
EXCHANGES = (
    *("XNYS", "XTSE", "BVMF", "XMEX", "XLON", "XETR", "XPAR", "XSWX", "XSTO", "XOSL", "XCSE"),
    *("XMIL", "XWAR", "XIST", "XJSE", "XTAE", "XSAU", "XBOM", "XSHG", "XHKG", "XTAI", "XKRX"),
    *("XTKS", "XASX", "XSES", "XIDX", "XBKK", "XKLS", "XPHS", "XNZE", "XBUE", "XSGO"),
)
# These stand in for prices that show the holidays of no exchange.
LARGEST = ("XNYS", "XLON", "XETR")
LONGEST_CLOSURE = 10
# A calendar may have an error, and a vendor may publish a price on a holiday.
STRAY_SHARE = 0.1


@cache
def holidays_of(exchange: str) -> NDArray[np.datetime64]:
    """Return the weekdays on which an exchange is closed, in all the years that are known."""
    import exchange_calendars

    # The span limits the table of sessions, which takes long to make, but not the holidays.
    calendar = exchange_calendars.get_calendar(exchange, start="2024-01-01", end="2024-02-01")
    days = np.array(calendar.day.holidays, "datetime64[D]")
    return days[np.is_busday(days)]


def plain_days(index: Any) -> NDArray[np.datetime64]:
    return np.asarray(days_of(pd.DatetimeIndex(index)), "datetime64[D]")


def holidays_fitting(traded: pd.Index) -> list[NDArray[np.datetime64]]:
    """Return the holidays of each exchange on which an asset may trade.

    `traded` holds the days on which its price moved. In its last two years, the exchange has had
    holidays, and the price has not moved on them.
    """
    recent, fitting = plain_days(traded[-ESTIMATION_DAYS:]), []
    for holidays in map(holidays_of, EXCHANGES):
        within = holidays[(recent[0] <= holidays) & (holidays <= recent[-1])]
        if len(within) and np.isin(within, recent).mean() <= STRAY_SHARE:
            fitting.append(holidays)
    return fitting


def are_holidays(days: Any, traded: Any) -> Flags:
    """Flag those of some `days` in a row on which the exchange of an asset may have been closed."""
    if not isinstance(traded, pd.DatetimeIndex) or traded.empty:
        return np.zeros(len(days), bool)
    is_weekend = ~pd.DatetimeIndex(days).day_of_week.isin(traded[-ESTIMATION_DAYS:].day_of_week)
    if not 0 < (~is_weekend).sum() <= LONGEST_CLOSURE:
        return is_weekend
    possible = holidays_fitting(traded) or list(map(holidays_of, LARGEST))
    return is_weekend | np.isin(plain_days(days), np.concatenate(possible))


def sessions_between(first: pd.Timestamp, last: pd.Timestamp, traded: Any) -> int:
    """Count the weekdays after `first` and before `last` that were no holidays."""
    start, end = plain_days([first, last])
    days = np.arange(start + 1, end)
    return int((~are_holidays(days[np.is_busday(days)], traded)).sum())
