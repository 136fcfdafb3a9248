"""One-day variance forecasts for several series, from a mixture of GJR-GARCH recursions.

No single set of coefficients is chosen. Each recursion is weighted by its likelihood on the days so
far.
"""

from itertools import product

import numpy as np

from blocktau._types import Flags, Floats
from blocktau.risk._forecasters.tails import FREEDOM, MOST_SQUARED

# This grid spans the published estimates for daily returns. With an asymmetry of 0.8, a fall raises
# the variance nine times as much as a rise does. A short portfolio's asymmetry is negative.
REACTIONS, PERSISTENCES, ASYMMETRIES = (0.03, 0.06, 0.12), (0.94, 0.98, 0.995), (-0.8, 0, 0.4, 0.8)
CONSTANT = (0.0, 0.0, 0.0)
REACTION, PERSISTENCE, ASYMMETRY = np.array(
    [CONSTANT, *product(REACTIONS, PERSISTENCES, ASYMMETRIES)]
).T[..., None]
LOADINGS = np.hstack([1 - PERSISTENCE, REACTION, -REACTION * ASYMMETRY])
# The long-run variance, to which each recursion reverts, has a half-life of two years.
SLOW_DECAY = 0.5 ** (1 / 504)
# A series gets a variance after FIRST_DAYS days, and its recursions start after WARM_DAYS.
FIRST_DAYS, WARM_DAYS = 5, 20
SHARES = np.linspace(0, 1, 11)


class Volatility:
    """Tracks the variances of `count` series.

    Each series starts at its first nonzero return, so an initially constant price does not count as
    low variance. If `pooled`, the series are the assets of one market, and share the weights of the
    mixture. Otherwise each is tracked as if it were alone.
    """

    def __init__(self, count: int, pooled: bool = True) -> None:
        self.pooled = pooled
        self.variance, self.slow, self.weight, self.age = np.zeros((4, count))
        self.recursions = np.zeros((len(REACTION), count))
        self.mixture = np.full((len(REACTION), 1 if pooled else count), 1 / len(REACTION))

    def drop_first(self) -> None:
        """Stop tracking the first of series that are not pooled."""
        for name in ("variance", "slow", "weight", "age", "recursions", "mixture"):
            setattr(self, name, getattr(self, name)[..., 1:].copy())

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
            seen = known & ~gaps & self.pooled
            level = np.mean(squares[seen] / variance[seen]) if seen.any() else 1
            squares[gaps], signs[gaps] = level * self.variance[gaps], np.sign(signs[seen].sum())
        if (judged := known & ~gaps & (squares > 0)).any():
            self.weigh(squares, slice(None) if judged.all() else judged)

        running = np.where(gaps, known, (self.age > 0) | (squares > 0))
        self.age += running
        self.weight = np.where(running, SLOW_DECAY * self.weight + 1, self.weight)
        self.slow += running * (squares - self.slow) / np.maximum(1, self.weight)
        self.recursions *= PERSISTENCE - REACTION
        self.recursions += LOADINGS @ np.array([self.slow, squares, signs * squares])
        if (young := self.age < WARM_DAYS).any():
            self.recursions[:, young] = self.slow[young]
        self.variance = np.einsum("kn,kn->n", self.mixture, self.recursions)
        return standardised

    def weigh(self, squares: Floats, judged: Flags | slice) -> None:
        """Update the mixture's weights by Student's t likelihood.

        Pooled series are dependent, so their log-likelihoods are averaged and a day counts as one
        observation.
        """
        variances = self.recursions[:, judged]
        # The likelihood is (v / (v + x^2 / (nu - 2)))^((nu + 1) / 2) / sqrt(v), with nu = 5.
        shrunk = variances + squares[judged] / (FREEDOM - 2)
        np.divide(variances, shrunk, out=shrunk)
        likelihood = np.sqrt(variances)
        np.divide(shrunk, likelihood, out=likelihood)
        for _ in range((FREEDOM - 1) // 2):
            likelihood *= shrunk
        if self.pooled:
            self.mixture *= np.exp(np.log(likelihood).mean(axis=1, keepdims=True))
        else:
            self.mixture[:, judged] *= likelihood
        self.mixture *= 1 / self.mixture.sum(axis=0)

    @property
    def persistence(self) -> Floats:
        return PERSISTENCE[:, 0] @ self.mixture


def variance_over(horizon: int, slow: Floats, persistence: Floats) -> Floats:
    """Return the variance of the sum of `horizon` days, as a variance of 1 reverts to `slow`."""
    return horizon * slow + (1 - slow) * (1 - persistence**horizon) / (1 - persistence)


def trust_in_second(losses: Floats, first: Floats, second: Floats) -> float:
    """Estimate the weight, from 0 to 1, of the second series of log scales against the first.

    It is the posterior mean under a Laplace likelihood for the losses. The overall scale factor is
    profiled out, because the empirical tail supplies it.
    """
    known = np.isfinite(losses + first + second) & (losses != 0)
    if not known.any():
        return 0.5
    first, gaps = first[known], (second - first)[known]
    sizes, step = np.empty((len(SHARES), len(first))), np.exp(-SHARES[1] * gaps)
    sizes[0] = np.abs(losses[known]) * np.exp(-first)
    for row in range(1, len(SHARES)):
        np.multiply(sizes[row - 1], step, out=sizes[row])
    sizes.sort(axis=1)
    medians = (sizes[:, (len(first) - 1) // 2] + sizes[:, len(first) // 2]) / 2
    means = np.minimum(sizes, MOST_SQUARED**0.5 * medians[:, None]).mean(axis=1)
    evidence = -SHARES * gaps.sum() - len(first) * np.log(means)
    weights = np.exp(evidence - evidence.max())
    return float(SHARES @ weights / weights.sum())
