"""The dynamic method: asset volatilities, time-weighted block taus, and an empirical tail.

The time-weighted tau is the paper's conditional estimator, with the date as the covariate.
"""

from functools import partial
from typing import Any

import numpy as np

from blocktau._inputs import Decay
from blocktau._types import Floats
from blocktau.correlation import shrunk_from_tau
from blocktau.kernels import BatchedTaus
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._elliptical.scale import shrunk_as_far_as_it_fits
from blocktau.risk._forecasters.block_matrix import BlockLayout
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.scales import BookScales
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.volatility import Volatility

# The half-life is about a quarter, which gives an effective sample size of 173 days.
HALFLIFE = 60
EFFECTIVE_DAYS = 2 * HALFLIFE / np.log(2)
# Each day is compared only with about the year before it. Older days could change a tau by at most
# this much.
TOLERANCE = 2e-3
# With that half-life the matrix hardly changes in a week, and a week's days are taken in at once.
REFRESH_DAYS = 5
LEAST_OVERLAP = 5


class MarketState:
    """The assets' volatilities and correlations, which do not depend on the amounts held."""

    def __init__(self, count: int, regrouping: Regrouping) -> None:
        self.regrouping, self.volatility = regrouping, Volatility(count)
        self.taus = BatchedTaus(count, *Decay.of_halflife(HALFLIFE), LEAST_OVERLAP, TOLERANCE)
        self.groups: list[Any] | None = None
        self.layout = BlockLayout(count, None)
        self.pending: list[Floats] = []
        self.tau, self.correlation = np.eye(count), np.eye(count)

    def observe(self, past: History, day: int) -> None:
        waited = past.waiting[day]
        standardised = self.volatility.observe(past.returns[day] / np.sqrt(1 + waited))
        self.pending.append(np.where(waited, np.nan, standardised))
        if (day + 1) % REFRESH_DAYS == 0:
            self.refresh(past.before(day + 1))

    def refresh(self, past: History) -> None:
        self.taus.add(np.array(self.pending).T)
        self.pending = []
        self.taus.write(self.tau)
        if (groups := self.regrouping.on(past)) is not self.groups:
            self.groups, self.layout = groups, BlockLayout(len(self.tau), groups)
        self.correlation = self.layout.correlations(self.tau)

    def shrunk_correlation(self) -> Floats:
        """A pair without a tau has the mean of the others, which counts for almost no days."""
        overlap = self.taus.overlap  # above the diagonal only
        days = np.clip(np.maximum(overlap, overlap.T), 2, EFFECTIVE_DAYS)
        tau = BlockLayout(len(self.tau), None).taus(self.tau)
        return shrunk_from_tau(tau, np.where(np.isnan(self.tau), 2, days), self.groups)


class Dynamic:
    """Forecasts the scale of the loss as a weighted geometric mean of two estimates.

    The first comes from the assets' volatilities and correlations, and reflects each position. The
    second is the volatility of the portfolio's own losses, and reacts at once when correlations
    rise.

    Each book needs both on every earlier day. So if the amounts change, all the books that
    are held later are taken through the days together.
    """

    refit = "daily"

    def __init__(self, holdings: Holdings, regrouping: Regrouping) -> None:
        self.history, self.changes, self.regrouping = holdings.history, holdings.changes, regrouping
        self.books: BookScales | None = None

    def start_over(self) -> None:
        """The next book is already among `books`, or `catch_up` starts again with it."""

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        return self.catch_up(past).loss_distribution(past, horizon)

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        self.catch_up(past)
        exposures = past.amounts * np.sqrt(self.market.volatility.variance)
        # The empirical tail corrects the VaR if averaging biases the scale, but it corrects
        # neither an asset's contribution nor the effect of a trade.
        shrunk = self.market.shrunk_correlation()
        plain = np.where(np.isnan(self.market.tau), shrunk, np.sin(np.pi / 2 * self.market.tau))
        fitting = partial(shrunk_as_far_as_it_fits, shrunk=shrunk, plain=plain, days=EFFECTIVE_DAYS)
        return RiskDecomposition(exposures, fitting(exposures), _correlation_for=fitting)

    def catch_up(self, past: History) -> BookScales:
        if self.books is None or len(past) > self.books.last_days[-1]:
            self.market = MarketState(len(past.assets), self.regrouping)
            self.books = BookScales(self.history, len(past) if self.changes else None)
        for day in range(self.books.days, len(past) + 1):
            if day:
                self.books.observe(day - 1, self.market.correlation)
                self.market.observe(past, day - 1)
            self.books.record(np.sqrt(self.market.volatility.variance), self.market.correlation)
        return self.books
