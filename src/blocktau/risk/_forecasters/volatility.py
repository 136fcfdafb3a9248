"""One-day variance forecasts for several series, from a mixture of GJR-GARCH recursions.

No single set of coefficients is chosen. Each recursion is weighted by its likelihood on the days so
far.
"""

from itertools import product

import numpy as np

from blocktau._types import Floats
from blocktau.risk._forecasters.tails import FREEDOM, MOST_SQUARED

# This grid spans the published estimates for daily returns. With an asymmetry of 0.8, a fall raises
# the variance nine times as much as a rise does. A short portfolio's asymmetry is negative.
REACTIONS, PERSISTENCES, ASYMMETRIES = (0.03, 0.06, 0.12), (0.94, 0.98, 0.995), (-0.8, 0, 0.4, 0.8)
CONSTANT = (0.0, 0.0, 0.0)
REACTION, PERSISTENCE, ASYMMETRY = np.array(
    [CONSTANT, *product(REACTIONS, PERSISTENCES, ASYMMETRIES)]
).T[..., None]
# The long-run variance, to which each recursion reverts, has a half-life of two years.
SLOW_DECAY = 0.5 ** (1 / 504)
# A series gets a variance after FIRST_DAYS days, and its recursions start after WARM_DAYS.
FIRST_DAYS, WARM_DAYS = 5, 20
SHARES = np.linspace(0, 1, 11)


class Volatility:
    """Tracks the variances of `count` series.

    Each series starts at its first nonzero return, so an initially constant price does not count as
    low variance.
    """

    def __init__(self, count: int) -> None:
        self.variance, self.slow, self.weight, self.age = np.zeros((4, count))
        self.recursions = np.zeros((len(REACTION), count))
        self.evidence = np.zeros(len(REACTION))
        self.mixture = np.full(len(REACTION), 1 / len(REACTION))

    def observe(self, returns: Floats) -> Floats:
        """Update the variances with a day's returns, and return those returns standardised.

        NaN marks a missing return.
        """
        known = (self.age >= FIRST_DAYS) & (self.variance > 0)
        variance = np.where(known, self.variance, np.inf)
        standardised = np.where(known, returns / np.sqrt(variance), np.nan)
        squares, signs = np.minimum(returns**2, MOST_SQUARED * variance), np.sign(returns)

        # Impute a missing return from the other series' volatility.
        if (gaps := np.isnan(returns)).any():
            seen = known & ~gaps
            level = np.mean(squares[seen] / variance[seen]) if seen.any() else 1
            squares[gaps], signs[gaps] = level * self.variance[gaps], np.sign(signs[seen].sum())
        if (judged := known & ~gaps & (squares > 0)).any():
            self.weigh(
                self.recursions if judged.all() else self.recursions[:, judged], squares[judged]
            )

        running = np.where(gaps, known, (self.age > 0) | (squares > 0))
        self.age += running
        self.weight = np.where(running, SLOW_DECAY * self.weight + 1, self.weight)
        self.slow += running * (squares - self.slow) / np.maximum(1, self.weight)
        self.recursions *= PERSISTENCE - REACTION
        self.recursions += (1 - PERSISTENCE) * self.slow + REACTION * (
            1 - ASYMMETRY * signs
        ) * squares
        if (young := self.age < WARM_DAYS).any():
            self.recursions[:, young] = self.slow[young]
        self.variance = self.mixture @ self.recursions
        return standardised

    def weigh(self, variances: Floats, squares: Floats) -> None:
        """Update the mixture's weights by Student's t likelihood.

        The series are dependent, so their log-likelihoods are averaged and a day counts as one
        observation.
        """
        surprise = np.log(variances) + (FREEDOM + 1) * np.log1p(squares / (FREEDOM - 2) / variances)
        self.evidence -= surprise.sum(axis=1) / (2 * len(squares))
        weights = np.exp(self.evidence - self.evidence.max())
        self.mixture = weights / weights.sum()

    @property
    def persistence(self) -> float:
        return float(self.mixture @ PERSISTENCE[:, 0])


def variance_over(horizon: int, variance: float, slow: float, persistence: float) -> float:
    """Return the variance of the sum of `horizon` days, as the variance reverts to `slow`."""
    if persistence >= 1:
        return horizon * variance
    return horizon * slow + (variance - slow) * (1 - persistence**horizon) / (1 - persistence)


def trust_in_second(losses: Floats, first: Floats, second: Floats) -> float:
    """Estimate the weight, from 0 to 1, of the second series of log scales against the first.

    It is the posterior mean under a Laplace likelihood for the losses. The overall scale factor is
    profiled out, because the empirical tail supplies it.
    """
    known = np.isfinite(losses + first + second) & (losses != 0)
    if not known.any():
        return 0.5
    logs = first[known] + SHARES[:, None] * (second - first)[known]
    sizes = np.abs(losses[known]) * np.exp(-logs)
    sizes = np.minimum(sizes, MOST_SQUARED**0.5 * np.median(sizes, axis=1, keepdims=True))
    evidence = -logs.sum(axis=1) - known.sum() * np.log(sizes.mean(axis=1))
    return float(np.average(SHARES, weights=np.exp(evidence - evidence.max())))
