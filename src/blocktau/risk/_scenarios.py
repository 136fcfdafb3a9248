"""What today's amounts would have lost in a past period, and how a trade changes a forecast."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Flags, Floats
from blocktau.risk._book.alert import some
from blocktau.risk._book.history import History
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.tails import student
from blocktau.risk._returns.dates import as_day, day_text, days_of
from blocktau.risk._returns.universe import RECENT_DAYS

LONGEST_HOLIDAY = pd.Timedelta(days=11)


def is_priced(history: History, opening: int, closing: int) -> Flags:
    """Flag the assets with prices at two closes. One that moves only later was filled back."""
    moves = np.abs(history.returns) > 0
    is_filled_back = moves.argmax(axis=0) > opening + RECENT_DAYS
    return (history.waiting[[opening, closing]] < RECENT_DAYS).all(axis=0) & ~is_filled_back


def replayed(history: History, first: Any, last: Any, skip_unpriced: bool) -> tuple[float, float]:
    """Return the loss between two closes, and the share of the gross exposure that had prices."""
    days, amounts = days_of(history.days), history.held[-1]
    start, end = (
        as_day(day, history.days, name) for day, name in ((first, "first"), (last, "last"))
    )
    # The last close still stands on the weekend after it.
    latest = days[-1] + pd.offsets.BDay() if isinstance(end, pd.Timestamp) else days[-1] + 1
    if not days[0] <= start < end < latest:
        raise ValueError(
            f"A period must run forward within the prices, from {day_text(days[0])} to "
            f"{day_text(days[-1])}, and this one is from {day_text(start)} to {day_text(end)}."
        )
    opening, closing = (int((days <= day).sum()) - 1 for day in (start, end))
    for day, row in ((start, opening), (end, closing)):
        if isinstance(day, pd.Timestamp) and day - days[row] > LONGEST_HOLIDAY:
            raise ValueError(f"There are no prices from {day_text(days[row])} to {day_text(day)}.")
    unpriced = ~is_priced(history, opening, closing) & (amounts != 0)
    if unpriced.any() and not skip_unpriced:
        raise ValueError(
            f"{some(history.assets[unpriced])} had no price on {day_text(start)} or on "
            f"{day_text(end)}. To replay the rest of the book, set skip_unpriced=True."
        )
    gains = np.expm1(np.nansum(history.returns[opening:closing], axis=0))
    priced = np.abs(amounts[~unpriced]).sum() / np.abs(amounts).sum()
    return -float(amounts[~unpriced] @ gains[~unpriced]), float(priced)


def worst_periods(history: History, days: int, count: int) -> pd.DataFrame:
    amounts, rows = history.held[-1], list[Any]()
    losses = history.holding(amounts).losses_over(days).copy()
    while len(rows) < count and (losses > 0).any():
        k = int(losses.argmax())
        priced = is_priced(history, k, k + days)
        share = np.abs(amounts[priced]).sum() / np.abs(amounts).sum()
        rows.append((history.days[k], history.days[k + days], losses[k], share))
        losses[max(0, k - days + 1) : k + days] = 0
    return pd.DataFrame(rows, columns=["first", "last", "loss", "priced"])


def scaled_by(parts: RiskDecomposition, factors: Floats) -> RiskDecomposition:
    """Return the decomposition after multiplying each amount by its factor."""
    exposures, correlation = parts.exposures * factors, parts.correlation
    if parts._correlation_for is not None:
        correlation = parts._correlation_for(exposures)
    return replace(
        parts, exposures=exposures, correlation=correlation, drifts=parts.drifts * factors
    )


def rescaled(
    distribution: LossDistribution,
    before: RiskDecomposition,
    after: RiskDecomposition,
    horizon: int,
) -> LossDistribution:
    """Move a distribution's scale and centre as the decomposition's moved, and keep its tail."""
    if min(before.scale, distribution.scale) <= 1e-6 * np.abs(before.exposures).sum():
        # A perfect hedge has no losses from which to estimate a tail, so Student's t is used.
        return LossDistribution(horizon**0.5 * after.scale, student)
    ratio = after.scale / before.scale
    # What a method's centre holds beyond the assets' drifts shrinks and grows with the book.
    rest = distribution.centre - horizon * float(np.sum(before.drifts))
    centre = horizon * float(np.sum(after.drifts)) + rest * ratio
    return LossDistribution(distribution.scale * ratio, distribution.tail, centre)
