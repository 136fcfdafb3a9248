"""Alerts about the part of a book, or of its history, that a forecast does not cover."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from blocktau._types import Indices
from blocktau.risk._alerts.fault import Fault
from blocktau.risk._backtests.scoring import BASEL_DAYS, LEAST_EXPECTED
from blocktau.risk._book.alert import Alert, Code, Severity, some
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.protocol import RiskDecomposition
from blocktau.risk._forecasters.tails import TAIL_DAYS
from blocktau.risk._returns.dates import day_text
from blocktau.risk._returns.universe import RECENT_DAYS

NEARLY_WHOLE = 0.9


def left_out(history: History, decomposition: RiskDecomposition) -> dict[Any, str]:
    """Each asset that the forecast does not cover, with the reason."""
    counts, reasons = (~np.isnan(history.returns)).sum(axis=0), {}
    for place in np.argsort(-np.abs(history.held[-1]), kind="stable"):
        asset = history.assets[place]
        if history.is_covered[-1, place]:
            if asset in decomposition.left_out:
                reasons[asset] = f"at the last fit, {decomposition.left_out[asset]}"
        elif history.waiting[-1, place] >= RECENT_DAYS:
            reasons[asset] = f"no price in the last {RECENT_DAYS} days"
        else:
            reasons[asset] = f"{counts[place]} returns, too few"
    return reasons


def uncovered(history: History, decomposition: RiskDecomposition) -> Iterator[Fault]:
    reasons = left_out(history, decomposition)
    for place, name in enumerate(history.assets):
        if name in reasons and history.held[-1, place]:
            words = f"{name} ({reasons[name]})"
            if len(priced := history.days[history.waiting[:, place] == 0]):
                words += f", whose prices run from {day_text(priced[0])} to {day_text(priced[-1])}"
            yield Fault(Code.LEFT_OUT, name, None, words, [place], unseen=1)


def not_weighted(holdings: Holdings, decomposition: RiskDecomposition) -> Iterator[Alert]:
    """Name the assets that equal weights do not hold, since they cannot be forecast."""
    history, dismissed = holdings.history, holdings.inputs.dismissed
    reasons = left_out(history, decomposition) if holdings.inputs.sizing.reading == "equal" else {}
    unheld = [name for name in history.assets[history.held[-1] == 0] if name in reasons]
    if unheld := [name for name in unheld if not dismissed.covers(Code.LEFT_OUT, name)]:
        named = some(f"{name} ({reasons[name]})" for name in unheld)
        yield Alert(Code.LEFT_OUT, Severity.WARNING, f"The equal weights leave out {named}.")


def young_positions(holdings: Holdings, first: int) -> Iterator[Fault]:
    """Yield the positions that have moved for under a year, and for under half of the history."""
    history = holdings.history
    moves = np.abs(history.returns) > 0
    starts = moves.argmax(axis=0)
    is_young = moves.any(axis=0) & (len(history) - starts < min(BASEL_DAYS, len(history) / 2))
    # Equal weights hold an asset only once it is covered, so they miss none of its history.
    for place in np.flatnonzero(is_young & (history.amounts * history.held[0] != 0)).tolist():
        name, start = history.assets[place], starts[place]
        words = f"{name} ({len(history) - start} returns) since {day_text(history.days[start])}"
        rows = np.arange(first, start)
        yield Fault(Code.SHORT_HISTORY, name, None, words, [place], rows, if_harmless=Severity.INFO)


def short_history(history: History, least_alpha: float) -> Iterator[Alert]:
    if (days := min(len(history), TAIL_DAYS)) * least_alpha < LEAST_EXPECTED:
        yield Alert(
            Code.SHORT_HISTORY,
            Severity.WARNING,
            f"{days:,} days of returns are too few to show a loss as rare as "
            f"{100 * least_alpha:g}%, so that figure is a rough one.",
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
