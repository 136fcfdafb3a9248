"""The one entry that a caller's prices, positions and groups pass, for every VaR method."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from blocktau._inputs import Table
from blocktau._limits import require_memory
from blocktau._types import Flags
from blocktau.risk._arguments import groups_among
from blocktau.risk._book.alert import Alert, Code, Dismissed, Severity, some
from blocktau.risk._book.calendars import minor_weekend_traders
from blocktau.risk._book.currencies import Exchange
from blocktau.risk._book.history import History
from blocktau.risk._book.positions import Positions
from blocktau.risk._book.sizing import PositionSizing
from blocktau.risk._book.valuation import Valuation
from blocktau.risk._returns.dates import SATURDAY, by_date, day_text, days_of, up_to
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
    strict: bool = False
    # Whether the quantities count the shares that the prices are adjusted to.
    in_adjusted_shares: bool = False


@dataclass(frozen=True, eq=False)
class Holdings:
    """A caller's prices, positions and groups, validated and aligned.

    Attributes:
        listed: All assets with prices, including those not held, and then any foreign cash.
        market: The caller's table of prices, with the assets that are not held.
        prices: The prices of the book's assets, each in its own currency, on every day listed.
        rates: The exchange rates that convert them.
        history: The returns in the book's currency, and the amounts held on each day.
        positions: The weights or quantities.
        cash: The amount of each cash position that has no prices and no exchange risk.
        changes: Whether the amounts differ from day to day, other than by equal weighting.
        alerts: What was corrected in the calendar.
        origin: The changing book of which this is the last day, if any.
    """

    inputs: Inputs
    listed: pd.Index
    market: pd.DataFrame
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
        frame = checked_table(inputs)
        holdings = cls.on_days(inputs, frame)
        if (traders := minor_weekend_traders(holdings.history)).empty:
            return holdings
        others = holdings.prices.drop(columns=traders)
        days = others.loc[:, others.nunique() > 1].dropna(how="all").index
        message = (
            f"Most of the book has no prices on weekends, but {some(traders)} has. The days on "
            "which nothing else trades were left out, so their moves count as the next day's."
        )
        # Later weekdays stay, so that prices that have ended are still found to be missing.
        is_later = (frame.index > days[-1]) & (pd.DatetimeIndex(frame.index).day_of_week < SATURDAY)
        holdings = cls.on_days(inputs, frame[frame.index.isin(days) | is_later])
        alert = Alert(Code.MIXED_CALENDARS, Severity.INFO, message)
        return replace(holdings, alerts=(*holdings.alerts, alert))

    @classmethod
    def on_days(cls, inputs: Inputs, frame: pd.DataFrame) -> "Holdings":
        """`frame` holds the rows of the prices that count."""
        sizing, table = inputs.sizing, Table(frame, "prices")
        in_shares = sizing.quantities is not None
        given = sizing.quantities if in_shares else sizing.by_name
        positions = Positions.of(given, table, "quantities" if in_shares else "weights")
        if in_shares and not inputs.in_adjusted_shares:
            splits = getattr(inputs.prices, "attrs", {}).get("splits", {})
            positions = positions.after_splits(splits, days_of(frame.index)[-1])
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
        return cls(
            inputs=inputs,
            listed=frame.columns.append(foreign_cash) if len(foreign_cash) else frame.columns,
            market=frame,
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
            alerts=tuple(valuation.alerts),
        )

    @cached_property
    def latest(self) -> "Holdings":
        """The last day's amounts as a fixed book. A forecast depends on nothing held earlier."""
        if not self.changes:
            return self
        if not self.history.held[-1].any():
            raise ValueError(f"Nothing with a price is held on {day_text(self.history.as_of)}.")
        return replace(self.with_sizes(weights=self.amounts), origin=self)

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
        return Holdings.of(
            replace(self.inputs, sizing=sizing, as_of=as_of, in_adjusted_shares=True)
        )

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
