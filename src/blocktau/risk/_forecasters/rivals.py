"""The benchmark methods, which use only the portfolio's own past losses."""

import numpy as np
import scipy

from blocktau._types import Floats
from blocktau.risk._book.history import History
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.tails import from_past, normal
from blocktau.risk._forecasters.volatility import FIRST_DAYS
from blocktau.risk._returns.windows import ESTIMATION_DAYS

RISKMETRICS_DECAY = 0.94


def sample_decomposition(past: History, decay: float) -> RiskDecomposition:
    """Decompose the risk by the exponentially weighted second moments of recent returns.

    Each day has `decay` times the weight of the following day.
    """
    returns = np.expm1(np.nan_to_num(past.returns[-ESTIMATION_DAYS:]))
    weights = decay ** np.arange(len(returns))[::-1]
    sd, correlation = split_covariance((returns.T * weights) @ returns / weights.sum())
    return RiskDecomposition(past.amounts * sd, correlation)


def split_covariance(covariance: Floats) -> tuple[Floats, Floats]:
    sd = np.sqrt(covariance.diagonal())
    divisor = np.where(sd > 0, sd, 1)
    correlation = np.clip(covariance / divisor / divisor[:, None], -1, 1)
    np.fill_diagonal(correlation, 1)
    return sd, correlation


class Historical:
    """Historical simulation: the empirical distribution of the last two years' losses."""

    refit = "daily"

    def start_over(self) -> None:
        """Nothing is kept from one day to the next."""

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        return LossDistribution.empirical(past.losses[-ESTIMATION_DAYS:], horizon**0.5)

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        return sample_decomposition(past, 1.0)


class Ewma:
    """The RiskMetrics EWMA variance with a normal tail.

    If `filtered`, the tail is that of the past standardised losses, which is filtered historical
    simulation.
    """

    refit = "daily"

    def __init__(self, filtered: bool) -> None:
        self.filtered = filtered
        self.start_over()

    def start_over(self) -> None:
        # The variance is a weighted sum of squares over the sum of the weights.
        self.shocks, self.sums, self.age = np.empty(0), np.zeros((2, 1)), 0

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        if len(losses := past.losses[len(self.shocks) :]):
            self.observe(losses)
        squares, weight = self.sums[:, 0]
        tail = from_past(self.shocks) if self.filtered else normal
        return LossDistribution(float(horizon * squares / max(1, weight)) ** 0.5, tail)

    def observe(self, losses: Floats) -> None:
        running = np.logical_or.accumulate(losses != 0) | (self.age > 0)
        decay = RISKMETRICS_DECAY
        sums = scipy.signal.lfilter([1], [1, -decay], [losses**2, running], zi=decay * self.sums)[0]
        squares, weights = np.hstack([self.sums, sums[:, :-1]])
        known = (self.age + running.cumsum() - running >= FIRST_DAYS) & (squares > 0)
        shocks = losses * np.sqrt(weights / np.where(known, squares, np.nan))
        self.shocks, self.sums = np.concatenate([self.shocks, shocks]), sums[:, -1:]
        self.age += int(running.sum())

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        return sample_decomposition(past, RISKMETRICS_DECAY)
