"""The one entry that a caller's prices, positions and groups pass, for every VaR method."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from blocktau._inputs import Table, require_memory
from blocktau._types import Flags
from blocktau.risk._arguments import groups_among
from blocktau.risk._book.alert import Alert, Code, Dismissed
from blocktau.risk._book.currencies import Exchange
from blocktau.risk._book.history import History
from blocktau.risk._book.positions import Positions
from blocktau.risk._book.sizing import PositionSizing
from blocktau.risk._book.valuation import Valuation
from blocktau.risk._returns.dates import by_date, day_text, days_of, up_to
from blocktau.risk._returns.prices import checked_prices

LEAST_DAYS = 30
MOST_ASSETS = 5000


@dataclass(frozen=True, eq=False)
class Inputs:
    """What a caller gave. A trade or an earlier day is a changed copy, which is checked anew."""

    prices: Any
    sizing: PositionSizing
    groups: Any = "auto"
    as_of: Any = None
    least_days: int = LEAST_DAYS
    dismissed: Dismissed = field(default_factory=Dismissed)


@dataclass(frozen=True, eq=False)
class Holdings:
    """A caller's prices, positions and groups, validated and aligned.

    Attributes:
        listed: All assets with prices, including those not held, and then any foreign cash.
        prices: The prices of the book's assets, each in its own currency, on every day listed.
        rates: The exchange rates that convert them.
        history: The returns in the book's currency, and the amounts held on each day.
        positions: The weights or quantities.
        cash: The amount of each cash position that has no prices and no exchange risk.
        changes: Whether the amounts differ from day to day, other than by equal weighting.
        alerts: What the entry found in settling the calendars, currencies and positions.
        origin: The changing book of which this is the last day, if any.
    """

    inputs: Inputs
    listed: pd.Index
    prices: pd.DataFrame
    rates: pd.DataFrame
    history: History
    groups: Any
    positions: Positions
    cash: dict[Any, float]
    exchange: Exchange
    changes: bool
    alerts: tuple[Alert, ...]
    origin: "Holdings | None" = None

    @classmethod
    def of(cls, inputs: Inputs) -> "Holdings":
        sizing, frame = inputs.sizing, checked_table(inputs)
        table = Table(frame, "prices")
        in_shares = sizing.quantities is not None
        given = sizing.quantities if in_shares else sizing.by_name
        positions = Positions.of(given, table, "quantities" if in_shares else "weights")
        kept = positions.named[: table.p]
        require_room(int(kept.sum()), len(frame))
        exchange = Exchange.of(
            [*frame.columns[kept]],
            positions.cash,
            currencies_in(inputs),
            sizing.fx,
            sizing.currency,
        )
        own = checked_prices(frame.loc[:, kept]) if kept.any() else frame.iloc[:, :0]
        valuation = Valuation.of(own, positions.cash, exchange)
        converted, foreign_cash = valuation.converted, valuation.local.columns[own.shape[1] :]

        rows = positions.rows_for(converted.index, inputs.as_of)
        changes = in_shares or positions.dates is not None
        amounts = positions.sizes[converted.columns].to_numpy()
        if changes:
            amounts = amounts[rows] * (rows >= 0)[:, None]
        if in_shares:
            amounts = amounts * valuation.share_prices(amounts)
        elif sizing.weights_as == "local":
            amounts = amounts * valuation.factors.bfill().to_numpy()[-len(amounts) :]
        last = positions.in_row(rows[-1])
        later = positions.alerts(rows[-1], converted.index[-1]) if inputs.as_of is None else ()
        return cls(
            inputs=inputs,
            listed=frame.columns.append(foreign_cash) if len(foreign_cash) else frame.columns,
            prices=valuation.local,
            rates=valuation.rates,
            history=History.of(
                converted, sizing.factor if given is None else amounts, inputs.least_days
            ),
            groups=groups_of_held(inputs.groups, table, kept, own, len(foreign_cash)),
            positions=positions,
            cash={k: last[k] for k in positions.cash if k in last and k not in foreign_cash},
            exchange=exchange,
            changes=changes,
            alerts=(*valuation.alerts, *later),
        )

    @cached_property
    def latest(self) -> "Holdings":
        """The last day's amounts as a fixed book. A forecast depends on nothing held earlier."""
        if not self.changes:
            return self
        if not self.history.held[-1].any():
            raise ValueError(f"Nothing with a price is held on {day_text(self.history.as_of)}.")
        fixed = self.with_sizes(weights=self.amounts)
        later = [alert for alert in self.alerts if alert.code == Code.LATER_POSITIONS]
        return replace(fixed, alerts=(*later, *fixed.alerts), origin=self)

    @property
    def amounts(self) -> dict[Any, float]:
        """The last day's amounts in the book's currency, by name, with the cash."""
        held = zip(self.history.assets, self.history.held[-1].tolist(), strict=True)
        return {name: amount for name, amount in held if amount} | self.cash

    def with_sizes(self, as_of: Any = None, **sizes: Any) -> "Holdings":
        """Check and align other weights or quantities, on the same prices and rates."""
        given, as_of = self.inputs.sizing, self.inputs.as_of if as_of is None else as_of
        sizing = PositionSizing(
            currencies=currencies_in(self.inputs),
            fx=given.fx,
            currency=self.exchange.currency,
            **sizes,
        )
        return Holdings.of(replace(self.inputs, sizing=sizing, as_of=as_of))

    def day_before(self) -> list["Holdings"]:
        """Return the previous day's positions as of that day and as of the last, if it had any."""
        book, day = self.origin or self, days_of(self.history.days).unique()[-2]
        if not book.changes:
            return [Holdings.of(replace(book.inputs, as_of=day)), book]
        sizes, reading = book.positions.on(day), book.inputs.sizing.reading
        given: dict[str, Any] = {"quantities" if reading == "quantities" else "weights": sizes}
        given["weights_as"] = "local" if reading == "local" else None
        is_held = book.history.assets.isin([*sizes]).any()
        return [book.with_sizes(day, **given), book.with_sizes(**given)] if is_held else []

    def traded(self, trades: Any) -> dict[Any, float]:
        """Return the amounts by name that are added by `trades`, which are given like weights."""
        table = Table(pd.DataFrame(np.zeros((2, len(self.listed))), columns=self.listed), "prices")
        return Positions.of(trades, table, "trades", may_be_zero=True).in_row(-1)


def currencies_in(inputs: Inputs) -> Any:
    """Return the currencies given. Shares are otherwise in those that `read_prices` found."""
    sizing = inputs.sizing
    if sizing.currencies is not None or (sizing.quantities is None and sizing.fx is None):
        return sizing.currencies
    return getattr(inputs.prices, "attrs", {}).get("currencies")


def checked_table(inputs: Inputs) -> pd.DataFrame:
    frame = up_to(by_date(inputs.prices), inputs.as_of)
    if not frame.columns.is_unique:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise ValueError(f"prices has two columns named {twice!r}.")
    given = (inputs.sizing.weights, inputs.sizing.quantities, inputs.groups)
    labels = [one.index for one in given if isinstance(one, pd.Series)]
    if not hasattr(inputs.prices, "columns") and not all(i.isin(frame).all() for i in labels):
        raise ValueError("weights or groups is labelled, but prices has no names to match.")
    return frame


def require_room(assets: int, days: int) -> None:
    if assets > MOST_ASSETS:
        raise ValueError(f"A book may hold {MOST_ASSETS:,} assets, and this one has {assets:,}.")
    require_memory(12 * assets * (assets + days), "This book", "Use fewer assets or days.")


def groups_of_held(groups: Any, table: Table, kept: Flags, held: pd.DataFrame, cash: int) -> Any:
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
    named = ["cash" if lacks else label for label, lacks in zip(labels, missing, strict=True)]
    return named + ["cash"] * cash
