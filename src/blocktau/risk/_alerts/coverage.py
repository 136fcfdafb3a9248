"""Alerts about the part of a book, or of its history, that a forecast does not cover."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Indices
from blocktau.risk._alerts.jumps import OTHER_UNIT
from blocktau.risk._alerts.weight import (
    by_share,
    gross_share,
    largest_first,
    share_text,
    undismissed,
)
from blocktau.risk._backtests.scoring import BASEL_DAYS, LEAST_EXPECTED
from blocktau.risk._book.alert import Alert, Code, Severity, some
from blocktau.risk._book.currencies import currency_named_by
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.protocol import RiskDecomposition
from blocktau.risk._forecasters.tails import TAIL_DAYS
from blocktau.risk._returns.dates import as_day, day_text, days_of
from blocktau.risk._returns.universe import RECENT_DAYS

LONGEST_WEEKEND = pd.Timedelta(days=4)
# An exchange is seldom closed for this many days on which others trade.
LONG_WAIT = 5
NEARLY_WHOLE = 0.9


def left_out(history: History, decomposition: RiskDecomposition) -> dict[Any, str]:
    """Each asset that the forecast does not cover, with the reason."""
    counts, reasons = (~np.isnan(history.returns)).sum(axis=0), {}
    for place in largest_first(history, np.ones(len(counts), bool)):
        asset = history.assets[place]
        if history.is_covered[-1, place]:
            if asset in decomposition.left_out:
                reasons[asset] = f"at the last fit, {decomposition.left_out[asset]}"
        elif history.waiting[-1, place] >= RECENT_DAYS:
            reasons[asset] = f"no price in the last {RECENT_DAYS} days"
        else:
            reasons[asset] = f"{counts[place]} returns, too few"
    return reasons


def of_method(holdings: Holdings, decomposition: RiskDecomposition) -> Iterator[Alert]:
    history, reasons = holdings.history, left_out(holdings.history, decomposition)
    places = undismissed(holdings, Code.LEFT_OUT, history.assets.isin(list(reasons)))
    held = [place for place in places if history.held[-1, place]]
    named = some(f"{asset} ({reasons[asset]})" for asset in history.assets[held or places])
    if held:
        message = f"These figures leave out {share_text(history, held)}: {named}."
        yield Alert(Code.LEFT_OUT, by_share(history, held), message)
    elif places and holdings.inputs.sizing.reading == "equal":
        yield Alert(Code.LEFT_OUT, Severity.WARNING, f"The equal weights leave out {named}.")
    yield from (Alert(Code.METHOD, Severity.WARNING, said) for said in decomposition.warnings)


def old_prices(holdings: Holdings) -> Iterator[Alert]:
    history, rows, as_of = holdings.history, holdings.prices.index, holdings.inputs.as_of
    covered, waiting = history.amounts != 0, history.waiting[-1]
    if places := undismissed(holdings, Code.NO_NEW_PRICE, covered & (waiting > 0)):
        since = (
            f"{history.assets[k]} since {day_text(history.days[-1 - waiting[k]])}" for k in places
        )
        yield Alert(
            Code.NO_NEW_PRICE,
            by_share(history, [k for k in places if waiting[k] >= LONG_WAIT]),
            f"There is no new price for {share_text(history, places)}: {some(since)}. A price "
            "that resumes makes the moves of all those days at once, which these figures omit.",
        )
    last = days_of(history.days)[-1]
    asked = days_of(rows)[-1] if as_of is None else as_day(as_of, rows, "as_of")
    is_dated = isinstance(last, pd.Timestamp)
    is_old = asked - last > LONGEST_WEEKEND if is_dated else False
    has_missed_a_day = is_dated and np.busday_count(last.date(), asked.date()) > 1
    if last != days_of(rows)[-1] or is_old or has_missed_a_day:
        yield Alert(
            Code.OLD_PRICES,
            Severity.SERIOUS if is_old else Severity.WARNING,
            f"The prices of {some(history.assets[largest_first(history, covered)])} end on "
            f"{day_text(last)}, so this is a forecast as of that day, not of {day_text(asked)}.",
        )


def short_history(history: History, least_alpha: float) -> Iterator[Alert]:
    counts = (~np.isnan(history.returns[-TAIL_DAYS:])).sum(axis=0)
    young = largest_first(
        history, (history.amounts != 0) & (counts < min(BASEL_DAYS, len(history) / 2))
    )
    if (days := min(len(history), TAIL_DAYS)) * least_alpha < LEAST_EXPECTED:
        yield Alert(
            Code.SHORT_HISTORY,
            Severity.WARNING,
            f"{days:,} days of returns are too few to show a loss as rare as "
            f"{100 * least_alpha:g}%, so that figure is a rough one.",
        )
    elif gross_share(history, young) > 0.5:
        named = some(f"{history.assets[k]} ({counts[k]} returns)" for k in young)
        yield Alert(
            Code.SHORT_HISTORY,
            Severity.WARNING,
            f"The prices of {share_text(history, young)} have a short history, so these figures "
            f"are rough ones: {named}.",
        )


def cash(holdings: Holdings) -> Iterator[Alert]:
    for name in holdings.cash:
        yield Alert(
            Code.CASH, Severity.INFO, f"{name} has no prices, and is taken as cash without risk."
        )
    if len(codes := {currency_named_by(name) for name in holdings.cash} - {None}) > 1:
        yield Alert(
            Code.ASSUMED_CURRENCY,
            Severity.WARNING,
            f"There is cash in {some(sorted(map(str, codes)))}, but no exchange rates, so these "
            "figures omit its exchange risk.",
        )


def value_mismatch(holdings: Holdings) -> Iterator[Alert]:
    """Compare quantity times price with the stated value, which may be in either currency."""
    book, history = holdings.origin or holdings, holdings.history
    if not (stated := book.inputs.sizing.stated_values):
        return
    values = np.array([stated.get(asset) or np.nan for asset in history.assets])
    quantities = book.positions.on(history.as_of)
    local = holdings.prices.ffill().iloc[-1].to_numpy() * [
        quantities.get(k, np.nan) for k in history.assets
    ]
    in_main_unit = local * [holdings.exchange.units[asset][1] for asset in history.assets]
    with np.errstate(divide="ignore"):
        misses = np.abs(np.log(np.abs([local, in_main_unit, history.held[-1]] / values))).min(
            axis=0
        )
    if places := undismissed(
        holdings, Code.VALUE_MISMATCH, np.isfinite(misses) & (misses > np.log(OTHER_UNIT))
    ):
        named = some(
            f"{history.assets[k]} ({in_main_unit[k]:,.0f} and {values[k]:,.0f})" for k in places
        )
        yield Alert(
            Code.VALUE_MISMATCH,
            Severity.SERIOUS,
            "Quantity times price is far from the value in the statement. Are the prices in pence, "
            f"or is a contract for many shares? {named}.",
        )


def days_tested(history: History, wanted: range, tested: Indices) -> Iterator[Alert]:
    """Say on which of the wanted days the book existed, if not on all and in full."""
    dates = history.days[1:]
    if len(tested) < len(wanted):
        span = (
            f", from {day_text(dates[tested[0]])} to {day_text(dates[tested[-1]])}"
            if len(tested)
            else ""
        )
        was_held = history.held[wanted].any(axis=1).sum() == len(tested)
        yield Alert(
            Code.BOOK_EXISTED,
            Severity.INFO if was_held else Severity.WARNING,
            f"The backtest covers only the {len(tested):,} days on which the book existed{span}. "
            + (
                "Nothing was held on the others."
                if was_held
                else "On the others, half of it or more had too few prices for a forecast."
            ),
        )
    if len(partial := tested[history.covered_shares[tested] < NEARLY_WHOLE]):
        yield Alert(
            Code.BOOK_EXISTED,
            Severity.INFO,
            f"On {len(partial):,} of the days tested, up to {day_text(dates[partial[-1]])}, as "
            f"much as {1 - history.covered_shares[partial].min():.0%} of the gross exposure had "
            "too few prices for a forecast.",
        )
