"""Validates prices and converts them to log returns."""

from typing import Any, overload

import numpy as np
import pandas as pd

from blocktau._inputs import Table
from blocktau._types import Array, Floats, Frame
from blocktau.risk._returns.dates import by_date, up_to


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


def checked_prices(prices: pd.DataFrame, name: str = "prices") -> pd.DataFrame:
    table = Table(prices, name)
    values = table.floats(name)
    if (wrong := (values <= 0) | np.isinf(values)).any():
        row, column = np.argwhere(wrong)[0]
        hint = " Are these returns?" if wrong.mean() > 0.1 else " Leave a gap as NaN."
        what = "A price" if name == "prices" else f"A rate in {name}"
        raise ValueError(
            f"{what} must be above zero and finite, but "
            f"{table.describe([column])} has "
            f"{values[row, column]:g} at {prices.index[row]}.{hint}"
        )
    return pd.DataFrame(values, prices.index, prices.columns)
