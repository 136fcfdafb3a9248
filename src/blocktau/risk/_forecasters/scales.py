"""The dynamic method's two scales on each day, for several books at once."""

import numpy as np

from blocktau._types import Floats
from blocktau.risk._book.history import History
from blocktau.risk._forecasters.protocol import LossDistribution
from blocktau.risk._forecasters.tails import TAIL_DAYS, from_past
from blocktau.risk._forecasters.volatility import (
    FIRST_DAYS,
    Volatility,
    trust_in_second,
    variance_over,
)

MONTH = 21
# The books that are taken together have at most this many days between them, at 40 bytes a day.
MOST_BOOK_DAYS = 6_500_000
PANEL = 64


class BookScales:
    """Records the scales and losses of the books that a history holds from the day `first` on.

    If `first` is None, the history is of one book. A book is dropped after its last day.
    """

    def __init__(self, history: History, first: int | None) -> None:
        self.history, n = history, len(history)
        self.last_days, self.amounts = np.array([n]), None
        if first is not None:
            ends = first + np.flatnonzero(np.diff(history.held[first:], axis=0).any(axis=1))
            ends = np.r_[ends, n]
            self.last_days = ends[np.arange(len(ends)) * (ends + 1) <= MOST_BOOK_DAYS]
            self.amounts = history.held[self.last_days]
        self.own = Volatility(len(self.last_days), pooled=False)
        # For each book and day: the loss, the logarithms of both scales, and the variance's mean
        # reversion (the ratio of long-run to current variance, and the persistence).
        self.series = np.empty((len(self.last_days), self.last_days[-1] + 1, 5))
        self.days = self.dropped = 0
        self.trust: tuple[tuple[int, int], float] | None = None

    def held(self, day: int) -> Floats:
        return (
            self.history.held[day, None] if self.amounts is None else self.amounts[self.dropped :]
        )

    def observe(self, day: int, correlation: Floats) -> None:
        losses = self.whole_losses(day, correlation)
        self.series[self.dropped :, day, 0] = np.where(self.own.age >= FIRST_DAYS, losses, np.nan)
        self.own.observe(-losses)
        if day == self.last_days[self.dropped]:
            self.dropped += 1
            self.own.drop_first()

    def record(self, volatilities: Floats, correlation: Floats) -> None:
        """Record the scales that are forecast for the next day."""
        self.volatilities = volatilities * self.history.is_covered[self.days]
        self.together = scales_of(self.held(self.days), self.volatilities, correlation)
        own = np.sqrt(self.own.variance)
        first = np.where(self.together, self.together, np.where(own, own, np.nan))
        second = np.where(own, own, first)
        slow = np.where(own, self.own.slow / second**2, 1)
        recorded = np.log(first), np.log(second), slow, self.own.persistence
        self.series[self.dropped :, self.days, 1:] = np.transpose(recorded)
        self.days += 1

    def whole_losses(self, day: int, correlation: Floats) -> Floats:
        """Return each book's loss on a day.

        If prices are missing, the loss of the priced assets is rescaled to one day of the whole
        portfolio.
        """
        returns, waited = self.history.returns[day], self.history.waiting[day]
        held, gaps = self.held(day), np.isnan(returns)
        losses = held @ -np.expm1(np.where(gaps | ~self.history.is_covered[day], 0, returns))
        is_broken = (gaps | (waited > 0)) & (self.volatilities > 0)
        if not is_broken.any():
            return losses
        is_partial = held[:, is_broken].any(axis=1) & (self.together > 0)
        held, priced = held[is_partial], np.where(gaps, 0, self.volatilities)
        late = np.flatnonzero(priced * waited)
        earlier_days = correlation[np.ix_(late, late)] * np.minimum.outer(*[waited[late]] * 2)
        seen = np.hypot(
            scales_of(held, priced, correlation),
            scales_of(held[:, late], priced[late], earlier_days),
        )
        losses[is_partial] *= self.together[is_partial] / np.where(seen, seen, np.nan)
        return losses

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        """Forecast the loss of the book that is held on the last day recorded."""
        n = len(past)
        losses, by_assets, by_book, slow, persistence = self.series[self.dropped, : n + 1].T
        if self.trust is None or self.trust[0] != (self.dropped, n // MONTH):
            known = slice(max(0, n - n % MONTH - TAIL_DAYS), n - n % MONTH)
            weight = trust_in_second(losses[known], by_assets[known], by_book[known])
            self.trust = (self.dropped, n // MONTH), weight
        count = max(0, n - horizon + 1)
        start = max(0, count - TAIL_DAYS)
        scales = np.exp(by_assets[start:] + self.trust[1] * (by_book - by_assets)[start:])
        if horizon > 1:
            losses = past.losses_over(horizon)
            scales *= variance_over(horizon, slow[start:], persistence[start:]) ** 0.5
        tail = from_past(losses[start:count] / scales[: count - start], horizon)
        return LossDistribution(float(np.nan_to_num(scales[-1])), tail)


def scales_of(amounts: Floats, volatilities: Floats, correlation: Floats) -> Floats:
    """Return sqrt(e' C e) for each row of amounts, where e is the row times the volatilities."""
    if len(amounts) < PANEL:
        exposures = amounts * volatilities
        return np.sqrt(np.maximum(0, np.vecdot(exposures @ correlation, exposures)))
    # The matrix is symmetric, so the part above the diagonal counts twice and the rest is skipped.
    variances = np.zeros(len(amounts))
    for start in range(0, len(volatilities), PANEL):
        own, end = slice(start, start + PANEL), start + PANEL
        covariance = correlation[:end, own] * np.outer(volatilities[:end], volatilities[own])
        covariance[:start] *= 2
        variances += np.einsum("kn,kn->k", amounts[:, :end] @ covariance, amounts[:, own])
    return np.sqrt(np.maximum(0, variances))
