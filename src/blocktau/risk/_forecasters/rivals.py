"""The benchmark methods, which use only the portfolio's own past losses."""

import numpy as np

from blocktau._types import Floats
from blocktau.risk._book.history import History
from blocktau.risk._book.windows import ESTIMATION_DAYS
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.record import Record
from blocktau.risk._forecasters.tails import from_past, normal
from blocktau.risk._forecasters.volatility import FIRST_DAYS

RISKMETRICS_DECAY = 0.94


def sample_decomposition(past: History, decay: float) -> RiskDecomposition:
    """Decompose the risk by the exponentially weighted second moments of recent returns.

    Each day has `decay` times the weight of the following day.
    """
    returns = np.expm1(np.nan_to_num(past.returns[-ESTIMATION_DAYS:]))
    weights = decay ** np.arange(len(returns))[::-1]
    sd, correlation = split_covariance((returns.T * weights) @ returns / weights.sum())
    return RiskDecomposition(past.covered[-1] * sd, correlation)


def split_covariance(covariance: Floats) -> tuple[Floats, Floats]:
    sd = np.sqrt(covariance.diagonal())
    divisor = np.where(sd > 0, sd, 1)
    correlation = np.clip(covariance / divisor / divisor[:, None], -1, 1)
    np.fill_diagonal(correlation, 1)
    return sd, correlation


class Historical:
    """Historical simulation: the empirical distribution of the last two years' losses."""

    refit = "daily"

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
        self.filtered, self.shocks = filtered, Record()
        self.variance = self.weight = 0.0
        self.age = 0

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        for loss in past.losses[self.shocks.count :].tolist():
            known = self.age >= FIRST_DAYS and self.variance > 0
            self.shocks.append(loss / self.variance**0.5 if known else np.nan)
            if self.age or loss:
                self.age, self.weight = self.age + 1, RISKMETRICS_DECAY * self.weight + 1
                self.variance += (loss**2 - self.variance) / self.weight
        tail = from_past(self.shocks.values) if self.filtered else normal
        return LossDistribution((horizon * self.variance) ** 0.5, tail)

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        return sample_decomposition(past, RISKMETRICS_DECAY)
