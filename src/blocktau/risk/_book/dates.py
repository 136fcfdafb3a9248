"""Settles the dates of a table of prices."""

from typing import Any

import numpy as np
import pandas as pd

from blocktau._engine import as_pandas


def by_date(prices: Any) -> pd.DataFrame:
    """Return the prices as a DataFrame sorted by date. A column of dates becomes the index."""
    frame = pd.DataFrame(as_pandas(prices, "prices"))
    dated = [place for place, dtype in enumerate(frame.dtypes) if dtype.kind == "M"]
    if len(dated) == 1 and not isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.set_index(frame.columns[dated[0]])
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    elif frame.index.inferred_type in ("string", "date", "datetime"):
        try:
            frame = frame.set_axis(pd.to_datetime(frame.index, format="ISO8601"))
        except ValueError:
            raise ValueError(
                f"The index of prices holds {frame.index[0]!r}, and must hold dates. `read_prices` "
                "reads them in any form."
            ) from None
    if not isinstance(frame.index, pd.DatetimeIndex):
        return frame
    if frame.index.hasnans:
        raise ValueError("prices has a row without a date.")
    if frame.index.has_duplicates:
        raise ValueError(f"prices has two rows for {frame.index[frame.index.duplicated()][0]}.")
    return frame.sort_index()


def up_to(prices: pd.DataFrame, as_of: Any) -> pd.DataFrame:
    """Return the rows up to and including the day `as_of`, or all rows if it is None."""
    if as_of is None:
        return prices
    kept = prices[days_of(prices.index) <= as_day(as_of, prices.index, "as_of")]
    if kept.empty and len(prices):
        raise ValueError(
            f"as_of is {as_of}, before the first price, of {days_of(prices.index)[0]}."
        )
    return kept


def days_of(index: pd.Index) -> pd.Index:
    return index.tz_localize(None).normalize() if isinstance(index, pd.DatetimeIndex) else index


def as_day(day: Any, index: pd.Index, name: str) -> Any:
    """Convert a day to a value comparable with `days_of(index)`.

    Text must be an ISO date, since 03/04 is ambiguous.
    """
    if not isinstance(index, pd.DatetimeIndex):
        if isinstance(day, int | np.integer):
            return day
        raise ValueError(f"prices has no dates, so {name} must be a row's label, not {day!r}.")
    try:
        stamp = pd.to_datetime(str(day), format="ISO8601")
    except ValueError:
        stamp = None
    if not isinstance(stamp, pd.Timestamp) or len(str(day)) < len("20200313"):
        raise ValueError(f"{name} must be a date such as 2020-03-13, not {day!r}.")
    return stamp.tz_localize(None).normalize()
