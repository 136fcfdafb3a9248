"""The history of a portfolio: its daily positions, returns and losses."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Flags, Floats, Indices
from blocktau.risk._returns.prices import log_returns
from blocktau.risk._returns.universe import RECENT_DAYS
from blocktau.risk._returns.windows import LEAST_WINDOW_DAYS


@dataclass(frozen=True)
class History:
    """All that is known about a portfolio at the time of a forecast.

    It covers n days of returns of the p assets held, and `len(history)` is n. Its arrays are
    read-only. A method always sees the history of the amounts whose loss it is to forecast, as if
    the portfolio had been rebalanced to them at the start of each day.

    Attributes:
        assets: The names of the assets.
        returns: The n x p log returns, with NaN where a price is missing.
        waiting: For the start of each day, and of the day to forecast: the number of days for which
            each asset has had no price. Its shape is (n + 1, p).
        held: The amounts held at the start of each day, of shape (n + 1, p). The last row is the
            portfolio whose loss is to be forecast.
        least_days: The least number of returns that an asset needs to be covered.
        is_covered: For the same n + 1 days, whether each asset has enough recent prices for a
            forecast.
    """

    assets: pd.Index
    _calendar: pd.Index
    returns: Floats
    waiting: Indices
    held: Floats
    least_days: int
    is_covered: Flags
    # The simple returns over a given horizon. All histories of these prices share them.
    _gains_over: Callable[[int], Floats]
    # The history that this one is the start of, which computes what both need only once.
    _longer: "History | None" = None
    _is_revalued: bool = False
    _losses: dict[int, Floats] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, prices: pd.DataFrame, amounts: Floats | float, least_days: int) -> "History":
        """Make a history from prices.

        Args:
            prices: The prices of the assets held, oldest first.
            amounts: An amount for each asset; a row of them for each day with prices; or one
                number, to be spread evenly over the assets that are covered on each day.
            least_days: The least number of returns that an asset needs to be covered.

        Returns:
            The history.

        Raises:
            ValueError: If there are fewer than 11 days with prices.
        """
        prices = prices.dropna(how="all")
        require_days(len(prices))
        returns, priced = log_returns(prices).to_numpy(), prices.notna().to_numpy()
        day = np.arange(len(prices))[:, None]
        waiting = day - np.maximum.accumulate(np.where(priced, day, -RECENT_DAYS))
        enough = priced.cumsum(axis=0) > np.minimum(least_days, day // 2)
        is_covered = enough & (waiting < RECENT_DAYS)
        if isinstance(amounts, np.ndarray):
            held = np.broadcast_to(amounts, priced.shape)
        else:
            held = amounts * is_covered / np.maximum(1, is_covered.sum(axis=1, keepdims=True))
        for values in (returns, waiting, held, is_covered):
            values.flags.writeable = False  # every method sees the same arrays
        gains = cache(partial(simple_returns, returns))
        return cls(
            prices.columns, prices.index, returns, waiting, held, least_days, is_covered, gains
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
            self.least_days,
            self.is_covered[known],
            self._gains_over,
            self if self._longer is None else self._longer,
        )

    def holding(self, amounts: Floats) -> "History":
        """Revalue the history for other amounts.

        Args:
            amounts: The amount of each asset, which is held on every day.

        Returns:
            The history of those amounts, on the same prices.
        """
        return replace(
            self, held=np.broadcast_to(amounts, self.held.shape), _longer=None, _is_revalued=True
        )

    @property
    def amounts(self) -> Floats:
        """The amounts whose loss is to be forecast: the last row of `covered`."""
        return self.held[-1] * self.is_covered[-1]

    @cached_property
    def covered(self) -> Floats:
        """`held`, with zero where an asset has too few recent prices for a forecast."""
        if self._longer is not None:
            return self._longer.covered[: len(self) + 1]
        return read_only(self.held * self.is_covered)

    @cached_property
    def covered_shares(self) -> Floats:
        """For each of the n + 1 days, the share of the gross exposure that is covered, or 0."""
        gross = np.abs(self.held).sum(axis=1)
        return np.abs(self.covered).sum(axis=1) / np.where(gross, gross, 1)

    @property
    def losses(self) -> Floats:
        """The portfolio's loss on each of the n days: minus the amounts times the simple returns.

        An asset without a price neither gains nor loses.
        """
        return self.losses_over(1)

    @property
    def days(self) -> pd.Index:
        """The n + 1 dates: the day before the first return, and then those of the returns."""
        return self._calendar[: len(self) + 1]

    @property
    def as_of(self) -> Any:
        """The date of the last price."""
        return self._calendar[len(self)]

    def losses_over(self, horizon: int) -> Floats:
        """Compute the past losses over several days, of amounts that were not rebalanced.

        Args:
            horizon: The number of days.

        Returns:
            The n - horizon + 1 losses, which overlap, in the order of their first days.
        """
        count = max(0, len(self) - horizon + 1)
        if self._longer is not None:
            return self._longer.losses_over(horizon)[:count]
        if horizon not in self._losses:
            gains, held = self._gains_over(horizon)[:count], self.held[:count]
            # A GARCH fit magnifies the last bits of the losses, which a matrix product would let
            # depend on the processor. Only a book that is revalued daily needs its speed.
            gained = gains @ self.held[0] if self._is_revalued else (held * gains).sum(axis=1)
            self._losses[horizon] = read_only(-gained)
        return self._losses[horizon]

    def window(self, length: int) -> pd.DataFrame:
        """Take the latest returns as a table.

        Args:
            length: The largest number of days to take.

        Returns:
            A DataFrame of log returns, labelled by date and asset.
        """
        first = max(0, len(self) - length)
        return pd.DataFrame(self.returns[first:], self.days[first + 1 :], self.assets)


def require_days(count: int) -> None:
    if count <= LEAST_WINDOW_DAYS:
        raise ValueError(
            f"A forecast needs {LEAST_WINDOW_DAYS + 1} days with prices of the assets held, "
            f"and there are {count}."
        )


def simple_returns(log_returns: Floats, horizon: int) -> Floats:
    """Return the simple returns over each `horizon` consecutive days. A gap counts as zero."""
    sums = np.nan_to_num(log_returns)
    if horizon > 1:
        sums = np.vstack([np.zeros_like(sums[:1]), sums.cumsum(axis=0)])
        sums = sums[horizon:] - sums[:-horizon]
    return np.expm1(sums)


def read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values
