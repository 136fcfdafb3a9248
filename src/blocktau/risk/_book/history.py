"""The history of a portfolio: its daily positions, returns and losses."""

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
    """All that is known about a portfolio at the time of a forecast.

    It covers n days of returns of the p assets held, and `len(history)` is n. Its arrays are
    read-only. The portfolio is rebalanced to the same amounts at the start of each day.

    Attributes:
        assets: The names of the assets.
        returns: The n x p log returns, with NaN where a price is missing.
        waiting: For the start of each day, and of the day to forecast: the number of days for which
            each asset has had no price. Its shape is (n + 1, p).
        held: The amounts held at the start of each day, of shape (n + 1, p). The last row is the
            portfolio whose loss is to be forecast.
        covered: The same, with zero for an asset that has too few recent prices for a forecast.
        losses: The portfolio's loss on each of the n days: minus the amounts times the simple
            returns. An asset without a price neither gains nor loses.
        least_days: The least number of returns that an asset needs to be covered.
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
        """Make the history of fixed amounts.

        Args:
            prices: The prices of the assets held, oldest first.
            amounts: An amount for each asset; or one number, to be spread evenly over the assets
                that are covered on each day.
            least_days: The least number of returns that an asset needs to be covered.

        Returns:
            The history.

        Raises:
            ValueError: If there are fewer than 11 days with prices.
        """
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
        """Cut the history short.

        Args:
            day: The position of a day among the returns, from 0.

        Returns:
            All that was known at the start of that day.
        """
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
        """The date of the last price."""
        return self._calendar[len(self)]

    def loss_over(self, day: int, horizon: int) -> float:
        """Compute a past loss over several days, of amounts that were not rebalanced.

        Args:
            day: The position of the first day among the returns, from 0.
            horizon: The number of days.

        Returns:
            The loss.
        """
        if horizon == 1:
            return float(self.losses[day])
        return float(-self.held[day] @ np.expm1(np.nansum(self.returns[day : day + horizon], 0)))

    def window(self, length: int) -> pd.DataFrame:
        """Take the latest returns as a table.

        Args:
            length: The largest number of days to take.

        Returns:
            A DataFrame of log returns, labelled by date and asset.
        """
        first = max(0, len(self) - length)
        return pd.DataFrame(self.returns[first:], self.days[first + 1 :], self.assets)
