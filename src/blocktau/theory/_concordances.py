"""One variance formula for every set of pairs (the paper's section 2.4)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats, Indices


class Estimate(NamedTuple):
    """A number that may have been found by simulation.

    Attributes:
        value: The number.
        se: Its Monte Carlo standard error, which is 0 if it is exact.
    """

    value: float
    se: float

    @classmethod
    def from_batches(cls, values: Floats) -> "Estimate":
        """Average independent estimates.

        Args:
            values: One estimate from each batch.

        Returns:
            Their mean, with its standard error.
        """
        se = values.std(ddof=1) / np.sqrt(len(values)) if len(values) > 1 else 0
        return cls(float(values.mean()), float(se))


class Concordances(NamedTuple):
    """The probabilities that two pairs of columns, (a, b) and (c, d), are both concordant.

    Each is an array of shape (batches, quadruples). Exact values have one batch.

    Attributes:
        P: The probability when both pairs are compared on the same two observations.
        Q: The probability when the two comparisons have one observation in common.
        S: The probability when they have none in common.
    """

    P: Floats
    Q: Floats
    S: Floats

    @classmethod
    def from_signs(
        cls, taus: Floats, same: Floats, shared: Floats, apart: Floats
    ) -> "Concordances":
        """Compute the probabilities from the means of the product of the four signs.

        Args:
            taus: The sum of the two pairs' taus.
            same: The mean product when the comparisons use the same two observations.
            shared: The mean product when they have one in common.
            apart: The mean product when they have none in common.

        Returns:
            The probabilities.
        """
        return cls((1 + taus + same) / 4, (1 + taus + shared) / 4, (1 + taus + apart) / 4)

    def zetas(self, shares: Floats | None) -> tuple[Floats, Floats]:
        """Compute Hoeffding's variance components of the averaged U-statistic.

        Args:
            shares: The weight of each quadruple, or None for equal weights.

        Returns:
            The arrays zeta_1 and zeta_2, with a value for each batch.
        """
        shares = np.ones(self.S.shape[1]) if shares is None else shares
        weights = 4 * shares / shares.sum()
        return (self.Q - self.S) @ weights, (self.P - self.S) @ weights


def quadruples(pairs: ArrayLike) -> Indices:
    """List every ordered pair of some pairs of columns.

    Args:
        pairs: N pairs of column numbers.

    Returns:
        An integer array with N^2 rows (a, b, c, d).

    Raises:
        ValueError: If a row does not hold two different column numbers.

    Examples:
        >>> import blocktau as bt
        >>> bt.theory.quadruples([(0, 2), (1, 3)])
        array([[0, 2, 0, 2],
               [0, 2, 1, 3],
               [1, 3, 0, 2],
               [1, 3, 1, 3]])
    """
    listed = np.asarray(pairs)
    if listed.ndim != 2 or listed.shape[1] != 2 or listed.dtype.kind not in "iu":
        raise ValueError("pairs must have a row of two column numbers for each pair.")
    if (listed[:, 0] == listed[:, 1]).any():
        raise ValueError("A pair must hold two different columns.")
    return np.hstack([np.repeat(listed, len(listed), axis=0), np.tile(listed, (len(listed), 1))])


def variance(concordances: Concordances, n: int, shares: Floats | None = None) -> Estimate:
    """Compute the variance of a mean of sample taus, for continuous data.

    It is 2 (2 (n - 2) zeta_1 + zeta_2) / (n (n - 1)), where zeta_1 is the mean of 4 (Q - S) over
    the quadruples and zeta_2 is that of 4 (P - S).

    Args:
        concordances: The probabilities P, Q and S of each quadruple.
        n: The number of observations.
        shares: The weight of each quadruple. By default all count alike.

    Returns:
        An `Estimate`.

    Raises:
        ValueError: If `n` is not a whole number of at least 2.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> independent = bt.theory.gaussian_concordances(np.eye(2), bt.theory.quadruples([(0, 1)]))
        >>> round(bt.theory.variance(independent, n=10).value, 5)
        0.06173
    """
    if not (n >= 2 and n == int(n)):
        raise ValueError(f"n must be a whole number of at least 2, not {n!r}.")
    zeta_1, zeta_2 = concordances.zetas(shares)
    return Estimate.from_batches(2 * (2 * (n - 2.0) * zeta_1 + zeta_2) / (n * (n - 1.0)))


def asymptotic_variance(concordances: Concordances, shares: Floats | None = None) -> Estimate:
    """Compute the limit V of n times the variance of a mean of sample taus.

    It is the mean of 16 (Q - S) over the quadruples.

    Args:
        concordances: The probabilities P, Q and S of each quadruple.
        shares: The weight of each quadruple. By default all count alike.

    Returns:
        An `Estimate`.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> independent = bt.theory.gaussian_concordances(np.eye(2), bt.theory.quadruples([(0, 1)]))
        >>> round(bt.theory.asymptotic_variance(independent).value, 5)
        0.44444
    """
    return Estimate.from_batches(4 * concordances.zetas(shares)[0])
