"""Tomorrow's variance of each of some series, from a mixture of GJR recursions.

No coefficient is fixed. Each recursion counts by how likely it found the days so far.
"""

from itertools import product

import numpy as np

from blocktau._types import Floats
from blocktau.risk._forecasters.tails import FREEDOM, MOST_SQUARED

# These span the published estimates for daily returns. With an asymmetry of 0.8, a fall raises the
# variance nine times as much as a rise does; a short book's is negative.
REACTIONS, PERSISTENCES, ASYMMETRIES = (0.03, 0.06, 0.12), (0.94, 0.98, 0.995), (-0.8, 0, 0.4, 0.8)
CONSTANT = (0.0, 0.0, 0.0)
REACTION, PERSISTENCE, ASYMMETRY = np.array(
    [CONSTANT, *product(REACTIONS, PERSISTENCES, ASYMMETRIES)]
).T[..., None]
# The slow average, to which each recursion returns, has a half-life of two years.
SLOW_DECAY = 0.5 ** (1 / 504)
# A series has a variance after its first days, and the recursions start after a month.
FIRST_DAYS, WARM_DAYS = 5, 20
SHARES = np.linspace(0, 1, 11)


class Volatility:
    """A series' clock starts at its first move, so a price that lies still gives no variance."""

    def __init__(self, count: int) -> None:
        self.variance, self.slow, self.weight, self.age = np.zeros((4, count))
        self.recursions = np.zeros((len(REACTION), count))
        self.evidence = np.zeros(len(REACTION))
        self.mixture = np.full(len(REACTION), 1 / len(REACTION))

    def observe(self, returns: Floats) -> Floats:
        """Take in a day, and give it in standard deviations. NaN is a gap."""
        known = (self.age >= FIRST_DAYS) & (self.variance > 0)
        variance = np.where(known, self.variance, np.inf)
        standardised = np.where(known, returns / np.sqrt(variance), np.nan)
        squares, signs = np.minimum(returns**2, MOST_SQUARED * variance), np.sign(returns)

        if (gaps := np.isnan(returns)).any():  # a day without a price was as rough as for the rest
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
        """By Student's likelihood. Series move together, so a day counts once for all of them."""
        surprise = np.log(variances) + (FREEDOM + 1) * np.log1p(squares / (FREEDOM - 2) / variances)
        self.evidence -= surprise.sum(axis=1) / (2 * len(squares))
        weights = np.exp(self.evidence - self.evidence.max())
        self.mixture = weights / weights.sum()

    @property
    def persistence(self) -> float:
        return float(self.mixture @ PERSISTENCE[:, 0])


def variance_over(horizon: int, variance: float, slow: float, persistence: float) -> float:
    """Of the sum of the next days, as the variance returns to its slow average."""
    if persistence >= 1:
        return horizon * variance
    return horizon * slow + (variance - slow) * (1 - persistence**horizon) / (1 - persistence)


def trust_in_second(losses: Floats, first: Floats, second: Floats) -> float:
    """How far from the first series of log scales to the second the losses were most likely.

    It is the posterior mean under Laplace's law, whose size is left free: the tail supplies that.
    """
    known = np.isfinite(losses + first + second) & (losses != 0)
    if not known.any():
        return 0.5
    logs = first[known] + SHARES[:, None] * (second - first)[known]
    sizes = np.abs(losses[known]) * np.exp(-logs)
    sizes = np.minimum(sizes, MOST_SQUARED**0.5 * np.median(sizes, axis=1, keepdims=True))
    evidence = -logs.sum(axis=1) - known.sum() * np.log(sizes.mean(axis=1))
    return float(np.average(SHARES, weights=np.exp(evidence - evidence.max())))
