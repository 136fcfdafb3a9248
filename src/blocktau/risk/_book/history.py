"""What is held on each day, and what it lost."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau._cash import is_cash
from blocktau._types import Floats, Indices
from blocktau.inputs import Table, require_memory
from blocktau.risk._book.arguments import amounts_held, groups_among
from blocktau.risk._book.prices import by_date, checked_prices, up_to
from blocktau.risk._book.prices import log_returns as log_returns
from blocktau.risk._book.universe import RECENT_DAYS
from blocktau.risk._book.windows import LEAST_WINDOW_DAYS

LEAST_DAYS = 30
MOST_ASSETS = 5000


@dataclass(frozen=True)
class Book:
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
    days: pd.Index
    returns: Floats
    waiting: Indices
    held: Floats
    covered: Floats
    losses: Floats
    least_days: int

    @classmethod
    def of(cls, prices: pd.DataFrame, amounts: Floats | float, least_days: int) -> "Book":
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
        return cls(
            prices.columns, prices.index, returns, waiting, held, covered, losses, least_days
        )

    def __len__(self) -> int:
        return len(self.returns)

    def before(self, day: int) -> "Book":
        """All that is known going into that day."""
        known = slice(day + 1)
        return Book(
            self.assets,
            self.days,
            self.returns[:day],
            self.waiting[known],
            self.held[known],
            self.covered[known],
            self.losses[:day],
            self.least_days,
        )

    @property
    def as_of(self) -> Any:
        return self.days[len(self)]

    def loss_over(self, day: int, horizon: int) -> float:
        """Of that day's amounts, left alone for so many days."""
        if horizon == 1:
            return float(self.losses[day])
        return float(-self.held[day] @ np.expm1(np.nansum(self.returns[day : day + horizon], 0)))

    def window(self, length: int) -> pd.DataFrame:
        """The last returns."""
        first = max(0, len(self) - length)
        return pd.DataFrame(self.returns[first:], self.days[first + 1 : len(self) + 1], self.assets)


@dataclass(frozen=True)
class Holdings:
    """A caller's arguments, checked and aligned.

    `listed` has the unheld assets too. `cash` names the positions that have no prices, as cash may.
    """

    listed: pd.Index
    prices: pd.DataFrame
    book: Book
    groups: Any
    cash: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        prices: Any,
        weights: Any,
        groups: Any,
        as_of: Any = None,
        least_days: int = LEAST_DAYS,
        value: float = 1.0,
    ) -> "Holdings":
        frame = up_to(by_date(prices), as_of)
        table = Table(frame, "prices")
        if not frame.columns.is_unique:
            twice = frame.columns[frame.columns.duplicated()][0]
            raise ValueError(f"prices has two columns named {twice!r}.")
        labelled = [given.index for given in (weights, groups) if isinstance(given, pd.Series)]
        if not hasattr(prices, "columns") and not all(i.isin(frame).all() for i in labelled):
            raise ValueError("weights or groups is labelled, but prices has no names to match.")
        weights, cash = without_cash(weights, frame.columns)
        amounts = amounts_held(weights, table)
        if not (kept := amounts != 0).any():
            raise ValueError("Every weight is zero.")
        if (count := int(kept.sum())) > MOST_ASSETS:
            raise ValueError(f"A book may hold {MOST_ASSETS:,} assets, and this one has {count:,}.")
        require_memory(12 * count * (count + len(frame)), "This book", "Use fewer assets or days.")
        held = checked_prices(frame.loc[:, kept])
        book = Book.of(held, value if weights is None else amounts[kept], least_days)
        return cls(frame.columns, held, book, groups_of_held(groups, table, kept, held), cash)


def without_cash(weights: Any, priced: pd.Index) -> tuple[Any, tuple[str, ...]]:
    """The other weights, and the names of the cash that has no prices."""
    named = weights.items() if hasattr(weights, "items") else ()
    if not (cash := tuple(k for k, size in named if is_cash(k) and k not in priced and size)):
        return weights, cash
    if isinstance(weights, pd.Series):
        return weights.drop(list(cash)), cash
    return {name: size for name, size in weights.items() if name not in cash}, cash


def groups_of_held(groups: Any, table: Table, kept: Any, held: pd.DataFrame) -> Any:
    """A label for each asset held. Cash needs none."""
    if isinstance(groups, str) and groups != "auto":
        raise ValueError(f'groups must be "auto", None or a label for each asset, not {groups!r}.')
    if groups is None or isinstance(groups, str):
        return groups
    moving = (held.max() > held.min()).to_numpy()
    labels = groups_among(groups, table, kept)
    missing = pd.isna(pd.Series(labels, dtype=object)).to_numpy()
    if (missing & moving).any():
        where = table.describe(np.flatnonzero(kept)[missing & moving])
        raise ValueError(f"groups has no entry for {where}.")
    return ["cash" if lacks else label for label, lacks in zip(labels, missing, strict=True)]
