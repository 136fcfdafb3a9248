"""Whether a tau matrix departs from a partition by more than sampling noise."""

from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from blocktau._types import Floats, Indices
from blocktau.structure._discovery.sums import GroupSums, in_parts

REPLICAS = 8
LEVEL = 0.001


class Misfit(NamedTuple):
    """The sum of squares about the block means, its expectation under noise, and a p-value."""

    observed: float
    noise: float
    pvalue: float

    @property
    def ratio(self) -> float:
        return self.observed / max(self.noise, 1e-300)

    @property
    def is_noise(self) -> bool:
        return self.pvalue > LEVEL


class Misfits:
    """Measures the lack of fit of successive partitions, updating its sums from one to the next.

    `matrices` is the tau matrix followed by its noise replicas, with zeros on their diagonals.
    """

    def __init__(self, matrices: Floats) -> None:
        count, p, _ = matrices.shape
        self.totals, self.between = GroupSums.of_one_group(matrices), np.zeros((count, count))
        self.of_all = products_of(matrices)
        total = self.totals.blocks.ravel()
        self.of_one_group = self.judge(self.of_all - np.outer(total, total) / (p * (p - 1)))

    def judge(self, products: Floats) -> Misfit:
        """Test sums of products that count each pair twice. Rounding errors are set to zero."""
        scale = np.sqrt(self.of_all.diagonal())
        return against_noise(products * (np.abs(products) > 1e-12 * np.outer(scale, scale)) / 2)

    def of(self, labels: Indices) -> Misfit:
        """Return the lack of fit of the blocks between the groups of this partition."""
        before, self.totals = self.totals.labels, self.totals.regrouped(labels)
        matrices, p = self.totals.matrices, len(labels)
        orders = np.full(p, 2, np.int8)
        orders[self.totals.moved] = 1  # the pair comes again in the other column's row
        for rows in in_parts(self.totals.moved, len(matrices) * p):
            was, is_now = (own[rows, None] != own for own in (before, labels))
            row, column = np.nonzero(was != is_now)
            values = matrices.reshape(-1, p * p).take(rows[row] * p + column, 1).astype(np.float64)
            change = np.where(is_now[row, column], 1, -1) * orders[column]
            self.between += values * change @ values.T
        sizes = np.bincount(labels)
        apart = (1 - np.eye(len(sizes))) / np.sqrt(np.outer(sizes, sizes))
        return self.judge(self.between - products_of(self.totals.blocks * apart))


def products_of(matrices: Floats) -> Floats:
    """The sum of the products of the entries, for each two matrices."""
    count, height, width = matrices.shape
    products = np.zeros((count, count))
    for rows in in_parts(np.arange(height), count * width):
        values = matrices[:, rows].reshape(count, -1).astype(np.float64)
        products += values @ values.T
    return products


def against_noise(products: Floats) -> Misfit:
    """Apply an F test to the inner products of the residuals, the tau matrix's coming first."""
    observed, noise = float(products[0, 0]), float(products.diagonal()[1:].mean())
    if noise < 1e-20:
        return Misfit(observed, noise, float(observed < 1e-20))
    # Satterthwaite's degrees of freedom: the squared trace of the covariance over that of its
    # square.
    freedom = max(1, noise**2 / np.mean(products[1:, 1:][np.triu_indices(REPLICAS, 1)] ** 2))
    return Misfit(observed, noise, float(fdtrc(freedom, REPLICAS * freedom, observed / noise)))
