"""Whether a tau matrix departs from a partition by more than sampling noise."""

from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from blocktau._types import Floats, Indices
from blocktau.estimators.discovery.partitions import between_groups, block_means
from blocktau.estimators.matrix import plain_matrix
from blocktau.kernels import Settings

REPLICAS = 8
LEVEL = 0.001


class Misfit(NamedTuple):
    """Sums of squares about the block means: the matrix's, and what noise alone would give."""

    observed: float
    noise: float
    pvalue: float

    @property
    def ratio(self) -> float:
        return self.observed / max(self.noise, 1e-300)

    @property
    def is_noise(self) -> bool:
        return self.pvalue > LEVEL


def noise_replicas(columns: Floats, settings: Settings, count: int = REPLICAS) -> Floats:
    """Half the difference between the matrices of two random halves of the rows.

    It has the covariance of the full matrix's error, and none of its signal. It is NaN for a pair
    that has no tau in one of the halves. `columns` has one to a row.
    """
    p, n = columns.shape
    rng, replicas = np.random.default_rng(0), np.empty((count, p, p))
    for replica in replicas:
        halves = np.array_split(rng.permutation(n), 2)
        one, other = (plain_matrix(columns[:, rows], settings) for rows in halves)
        replica[:] = (one - other) / 2
    return replicas


def misfit(matrices: Floats, labels: Indices) -> Misfit:
    """Over the blocks between groups; or, for one group, over all pairs.

    `matrices` is the tau matrix followed by its noise replicas, with zeros on their diagonals.
    """
    rows, columns = np.nonzero(np.triu(between_groups(labels) | (labels.max() == 0), 1))
    means, (count, p, _) = block_means(matrices, labels), matrices.shape
    residuals = matrices.reshape(count, -1).take(rows * p + columns, axis=1)
    residuals -= means.reshape(count, -1).take(labels[rows] * means.shape[1] + labels[columns], 1)
    return against_noise(residuals)


def against_noise(residuals: Floats) -> Misfit:
    """`residuals` has the matrix's in its first row, and each replica's in another."""
    products = residuals @ residuals.T
    observed, noise = float(products[0, 0]), float(products.diagonal()[1:].mean())
    if noise < 1e-20:
        return Misfit(observed, noise, float(observed < 1e-20))
    # Satterthwaite's degrees of freedom: the squared trace of the covariance over that of its
    # square.
    freedom = max(1, noise**2 / np.mean(products[1:, 1:][np.triu_indices(REPLICAS, 1)] ** 2))
    return Misfit(observed, noise, float(fdtrc(freedom, REPLICAS * freedom, observed / noise)))
