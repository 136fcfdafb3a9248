"""One variance formula for every set of pairs (the paper's section 2.4)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats, Indices


class Estimate(NamedTuple):
    """A value and its Monte Carlo standard error, which is 0 for an exact one."""

    value: float
    se: float

    @classmethod
    def from_batches(cls, values: Floats) -> "Estimate":
        se = values.std(ddof=1) / np.sqrt(len(values)) if len(values) > 1 else 0
        return cls(float(values.mean()), float(se))


class Concordances(NamedTuple):
    """The chance that two pairs of columns, (a, b) and (c, d), are both concordant.

    P takes both on the same two observations, Q on two with one in common, and S on four. Each is
    (batches, quadruples). Exact values have one batch.
    """

    P: Floats
    Q: Floats
    S: Floats

    @classmethod
    def from_signs(
        cls, taus: Floats, same: Floats, shared: Floats, apart: Floats
    ) -> "Concordances":
        """From tau_ab + tau_cd, and the three means of the product of four signs."""
        return cls((1 + taus + same) / 4, (1 + taus + shared) / 4, (1 + taus + apart) / 4)

    def zetas(self, shares: Floats | None) -> tuple[Floats, Floats]:
        """Hoeffding's zeta_1 and zeta_2 of the averaged kernel, for each batch."""
        shares = np.ones(self.S.shape[1]) if shares is None else shares
        weights = 4 * shares / shares.sum()
        return (self.Q - self.S) @ weights, (self.P - self.S) @ weights


def quadruples(pairs: ArrayLike) -> Indices:
    """All N^2 ordered pairs of N pairs of columns, as rows (a, b, c, d)."""
    listed = np.asarray(pairs)
    if listed.ndim != 2 or listed.shape[1] != 2 or listed.dtype.kind not in "iu":
        raise ValueError("pairs must have a row of two column numbers for each pair.")
    if (listed[:, 0] == listed[:, 1]).any():
        raise ValueError("A pair must hold two different columns.")
    return np.hstack([np.repeat(listed, len(listed), axis=0), np.tile(listed, (len(listed), 1))])


def variance(concordances: Concordances, n: int, shares: Floats | None = None) -> Estimate:
    """The variance of a mean of sample taus, for n observations without ties.

    `shares` weighs the quadruples; by default they count alike.
    """
    if not (n >= 2 and n == int(n)):
        raise ValueError(f"n must be a whole number of at least 2, not {n!r}.")
    zeta_1, zeta_2 = concordances.zetas(shares)
    return Estimate.from_batches(2 * (2 * (n - 2.0) * zeta_1 + zeta_2) / (n * (n - 1.0)))


def asymptotic_variance(concordances: Concordances, shares: Floats | None = None) -> Estimate:
    """The paper's V: the limit of n times the variance."""
    return Estimate.from_batches(4 * concordances.zetas(shares)[0])
