"""Validates prices and converts them to log returns."""

from typing import Any, overload

import numpy as np
import pandas as pd

from blocktau._engine import Table, as_pandas
from blocktau._types import Array, Floats, Frame


@overload
def log_returns(prices: "pd.Series[Any]", *, as_of: Any = None) -> "pd.Series[float]": ...  # type: ignore[overload-overlap]
@overload
def log_returns(prices: Frame, *, as_of: Any = None) -> pd.DataFrame: ...
@overload
def log_returns(prices: Array, *, as_of: Any = None) -> Floats: ...
def log_returns(prices: Any, *, as_of: Any = None) -> Any:
    """Compute daily log returns from prices.

    A day without a price has no return, and the next return spans the gap. The first day is left
    out, and so is a day on which no asset has a price.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        as_of: The last day whose prices are used, such as "2020-03-13". By default, the last of
            all.

    Returns:
        The returns, oldest first. They are a DataFrame or Series for a labelled input, and an array
        otherwise.

    Raises:
        ValueError: If a price is not positive and finite, or if a date is repeated.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.risk.log_returns([[1, 1], [np.nan, 1], [np.e, 1]])
        array([[nan,  0.],
               [ 1.,  0.]])
    """
    logs: Any = np.log(checked_prices(up_to(by_date(prices), as_of)).dropna(how="all"))
    returns = (logs - logs.ffill().shift()).iloc[1:]
    returns = returns.iloc[:, 0] if len(np.shape(prices)) == 1 else returns
    return (
        returns if isinstance(prices, pd.Series) or hasattr(prices, "columns") else returns.values
    )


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


def checked_prices(prices: pd.DataFrame) -> pd.DataFrame:
    table = Table(prices, "prices")
    values = table.floats("prices")
    if (wrong := (values <= 0) | np.isinf(values)).any():
        row, column = np.argwhere(wrong)[0]
        hint = " Are these returns?" if wrong.mean() > 0.1 else " Leave a gap as NaN."
        raise ValueError(
            f"A price must be above zero and finite, but {table.describe([column])} has "
            f"{values[row, column]:g} at {prices.index[row]}.{hint}"
        )
    return pd.DataFrame(values, prices.index, prices.columns)
