"""What is held on each day, and what it lost."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats, Indices
from blocktau.risk._book.prices import log_returns
from blocktau.risk._book.universe import RECENT_DAYS
from blocktau.risk._book.windows import LEAST_WINDOW_DAYS


@dataclass(frozen=True)
class History:
    """The assets held, over n days of returns. The amounts are the same at the start of each day.

    Attributes:
        days: The date of each price: that before the first return, and then those of the returns.
        returns: Log returns, n x p.
        waiting: Going into each day and the one after, how many days an asset has had no price.
        held: The amounts going into each day and the one after: (n + 1) x p.
        covered: The part of `held` with enough recent prices for a forecast.
        losses: Amounts times simple returns. An asset with no price neither gains nor loses.
    """

    assets: pd.Index
    _calendar: pd.Index
    returns: Floats
    waiting: Indices
    held: Floats
    covered: Floats
    losses: Floats
    least_days: int

    @classmethod
    def of(cls, prices: pd.DataFrame, amounts: Floats | float, least_days: int) -> "History":
        """One number for `amounts` is spread evenly over the assets that are covered that day."""
        prices = prices.dropna(how="all")
        if len(prices) <= LEAST_WINDOW_DAYS:
            raise ValueError(
                f"A forecast needs {LEAST_WINDOW_DAYS + 1} days with prices of the assets held, "
                f"and there are {len(prices)}."
            )
        returns, priced = log_returns(prices).to_numpy(), prices.notna().to_numpy()
        day = np.arange(len(prices))[:, None]
        waiting = day - np.maximum.accumulate(np.where(priced, day, -RECENT_DAYS))
        enough = priced.cumsum(axis=0) > np.minimum(least_days, day // 2)
        is_covered = enough & (waiting < RECENT_DAYS)
        if isinstance(amounts, np.ndarray):
            held = np.broadcast_to(amounts, priced.shape)
        else:
            held = amounts * is_covered / np.maximum(1, is_covered.sum(axis=1, keepdims=True))
        losses = -(held[:-1] * np.expm1(np.nan_to_num(returns))).sum(axis=1)
        covered = held * is_covered
        for values in (returns, waiting, held, covered, losses):
            values.flags.writeable = False  # every method sees the same arrays
        return cls(
            prices.columns, prices.index, returns, waiting, held, covered, losses, least_days
        )

    def __len__(self) -> int:
        return len(self.returns)

    def before(self, day: int) -> "History":
        """All that is known going into that day."""
        known = slice(day + 1)
        return History(
            self.assets,
            self._calendar,
            self.returns[:day],
            self.waiting[known],
            self.held[known],
            self.covered[known],
            self.losses[:day],
            self.least_days,
        )

    @property
    def days(self) -> pd.Index:
        """The n + 1 dates: the day before the first return, and then those of the returns."""
        return self._calendar[: len(self) + 1]

    @property
    def as_of(self) -> Any:
        return self._calendar[len(self)]

    def loss_over(self, day: int, horizon: int) -> float:
        """Of that day's amounts, left alone for so many days."""
        if horizon == 1:
            return float(self.losses[day])
        return float(-self.held[day] @ np.expm1(np.nansum(self.returns[day : day + horizon], 0)))

    def window(self, length: int) -> pd.DataFrame:
        """The last returns."""
        first = max(0, len(self) - length)
        return pd.DataFrame(self.returns[first:], self.days[first + 1 :], self.assets)
