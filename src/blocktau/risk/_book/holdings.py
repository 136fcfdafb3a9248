"""Validates and aligns a caller's prices, weights and groups, for every VaR method."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau._cash import is_cash
from blocktau._engine import Table, require_memory
from blocktau.risk._book.arguments import amounts_held, groups_among
from blocktau.risk._book.dates import by_date, up_to
from blocktau.risk._book.history import History
from blocktau.risk._book.prices import checked_prices

LEAST_DAYS = 30

MOST_ASSETS = 5000


@dataclass(frozen=True)
class Holdings:
    """A caller's prices, weights and groups, validated and aligned.

    `listed` names all assets with prices, including those not held. `cash` names the cash positions
    that have no prices.
    """

    listed: pd.Index
    prices: pd.DataFrame
    history: History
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
        history = History.of(held, value if weights is None else amounts[kept], least_days)
        return cls(frame.columns, held, history, groups_of_held(groups, table, kept, held), cash)


def without_cash(weights: Any, priced: pd.Index) -> tuple[Any, tuple[str, ...]]:
    """Return the weights without the cash positions that have no prices, and those names."""
    named = weights.items() if hasattr(weights, "items") else ()
    if not (cash := tuple(k for k, size in named if is_cash(k) and k not in priced and size)):
        return weights, cash
    if isinstance(weights, pd.Series):
        return weights.drop(list(cash)), cash
    return {name: size for name, size in weights.items() if name not in cash}, cash


def groups_of_held(groups: Any, table: Table, kept: Any, held: pd.DataFrame) -> Any:
    """Return the group of each asset held. A constant-price asset defaults to the group "cash"."""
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
