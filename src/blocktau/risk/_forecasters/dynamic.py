"""The dynamic method: asset volatilities, time-weighted block taus, and an empirical tail.

The time-weighted tau is the paper's conditional estimator, with the date as the covariate.
"""

from typing import Any

import numpy as np

from blocktau._engine import (
    Columns,
    Decay,
    Selection,
    average_in_place,
    checked_settings,
    select_for_matrix,
)
from blocktau._types import Floats, Indices
from blocktau.kernels import RunningTaus
from blocktau.risk._book.history import History
from blocktau.risk._elliptical.scale import averaged_if_it_fits, scale_of
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.record import Record
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.tails import TAIL_DAYS, from_past
from blocktau.risk._forecasters.volatility import (
    FIRST_DAYS,
    Volatility,
    trust_in_second,
    variance_over,
)

# The half-life is about a quarter, which gives an effective sample size of 173 days.
HALFLIFE = 60
EFFECTIVE_DAYS = 2 * HALFLIFE / np.log(2)
# Each day is compared only with about the year before it. Older days could change a tau by at most
# this much.
TOLERANCE = 2e-3
# With that half-life the matrix hardly changes in a week, and its sine transform is the most
# expensive step.
REFRESH_DAYS = 5
LEAST_OVERLAP, MONTH = 5, 21


class Dynamic:
    """Forecasts the scale of the loss as a weighted geometric mean of two estimates.

    The first comes from the assets' volatilities and correlations, and reflects each position. The
    second is the volatility of the portfolio's own losses, and reacts at once when correlations
    rise.
    """

    refit = "daily"

    def __init__(self, count: int, regrouping: Regrouping) -> None:
        self.regrouping = regrouping
        self.assets, self.own = Volatility(count), Volatility(1)
        settings = checked_settings("b", LEAST_OVERLAP, 1)
        self.taus = RunningTaus(count, *Decay.of_halflife(HALFLIFE), settings, TOLERANCE)
        self.groups: list[Any] | None = None
        self.blocks: Selection | None = None
        self.pending: list[Floats] = []
        self.plain = self.averaged = self.correlation = np.eye(count)
        # For each day so far: the logarithms of both scales, and the variance's mean reversion (the
        # ratio of long-run to current variance, and the persistence).
        self.by_assets, self.by_book = Record(), Record()
        self.reversion: list[tuple[float, float]] = []
        # For each horizon: the past losses, rescaled to one day.
        self.losses = {1: Record()}
        self.trust = 0.5

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        self.catch_up(past)
        losses = self.losses.setdefault(horizon, Record())
        for day in range(losses.count, len(past) - horizon + 1):
            losses.append(past.loss_over(day, horizon) / self.growth(day, horizon))
        days = slice(max(0, losses.count - TAIL_DAYS), losses.count)
        tail = from_past(losses.values[days] / self.scales(days), horizon)
        scale = np.nan_to_num(self.scales(slice(-1, None))[0]) * self.growth(len(past), horizon)
        return LossDistribution(float(scale), tail)

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        self.catch_up(past)
        # The empirical tail corrects the VaR if averaging biases the scale, but it does not
        # correct each asset's contribution.
        tau = averaged_if_it_fits(self.exposures, self.averaged, self.plain, EFFECTIVE_DAYS)
        return RiskDecomposition(self.exposures, np.sin(np.pi / 2 * tau))

    def scales(self, days: slice) -> Floats:
        by_assets, by_book = self.by_assets.values[days], self.by_book.values[days]
        return np.exp(by_assets + self.trust * (by_book - by_assets))

    def growth(self, day: int, horizon: int) -> float:
        return variance_over(horizon, 1, *self.reversion[day]) ** 0.5

    def catch_up(self, past: History) -> None:
        for day in range(self.by_book.count, len(past) + 1):
            if day:
                self.observe(past, day - 1)
                if day % REFRESH_DAYS == 0:
                    self.refresh(past.before(day))
                if day % MONTH == 0:
                    records = self.losses[1], self.by_assets, self.by_book
                    self.trust = trust_in_second(*(r.values[-TAIL_DAYS:] for r in records))
            self.exposures = past.covered[day] * np.sqrt(self.assets.variance)
            self.together = scale_of(self.exposures, self.correlation)
            own = float(self.own.variance[0]) ** 0.5
            self.by_assets.append(np.log(self.together or own or np.nan))
            self.by_book.append(np.log(own or self.together or np.nan))
            slow = float(self.own.slow[0]) / own**2 if own else 1.0
            self.reversion.append((slow, self.own.persistence))

    def observe(self, past: History, day: int) -> None:
        returns, waited = past.returns[day], past.waiting[day]
        loss = self.whole_loss(past.covered[day], returns, waited)
        self.losses[1].append(loss if self.own.age[0] >= FIRST_DAYS else np.nan)
        self.own.observe(np.array([-loss]))
        standardised = self.assets.observe(returns / np.sqrt(1 + waited))
        self.pending.append(np.where(waited, np.nan, standardised))

    def whole_loss(self, amounts: Floats, returns: Floats, waited: Indices) -> float:
        """Return a day's loss.

        If prices are missing, the loss of the priced assets is rescaled to one day of the whole
        portfolio.
        """
        gaps = np.isnan(returns)
        loss = -float(amounts @ np.expm1(np.where(gaps, 0, returns)))
        if not (self.together and self.exposures[gaps | (waited > 0)].any()):
            return loss
        priced = np.where(gaps, 0, self.exposures)
        late = np.flatnonzero(priced * waited)
        earlier_days = self.correlation[np.ix_(late, late)] * np.minimum.outer(*[waited[late]] * 2)
        seen = np.hypot(scale_of(priced, self.correlation), scale_of(priced[late], earlier_days))
        return loss * self.together / seen if seen else np.nan

    def refresh(self, past: History) -> None:
        self.taus.add(np.array(self.pending).T)
        self.pending = []
        self.taus.write(plain := np.empty_like(self.plain))
        if (groups := self.regrouping.on(past)) is not self.groups:
            self.groups = groups
            self.blocks = select_for_matrix(Columns(len(plain)), groups, "block", None, None, None)
        averaged = plain.copy()
        if self.blocks:
            average_in_place(averaged[None], self.blocks)
        self.plain, self.averaged = completed(plain), completed(averaged)
        self.correlation = np.sin(np.pi / 2 * self.averaged)


def completed(tau: Floats) -> Floats:
    """Replace each undefined tau by the mean of the defined off-diagonal taus."""
    if (undefined := np.isnan(tau)).any():
        known = ~undefined & ~np.eye(len(tau), dtype=bool)
        tau = np.where(undefined, tau[known].mean() if known.any() else 0, tau)
    np.fill_diagonal(tau, 1)
    return tau
