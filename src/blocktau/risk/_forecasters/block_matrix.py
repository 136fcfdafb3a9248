"""Averages a tau matrix between groups and takes its sine, with one sine for a whole block."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from blocktau._types import Floats


class BlockLayout:
    """The blocks of a p x p matrix. Without groups, all variables are in one."""

    def __init__(self, p: int, groups: list[Any] | None) -> None:
        numbers = dict[Any, int]()
        self.codes = np.array([numbers.setdefault(g, len(numbers)) for g in groups or [0] * p])
        self.members = csr_array((np.ones(p), (self.codes, np.arange(p))))
        sizes = np.bincount(self.codes)
        self.n_pairs: Floats = np.outer(sizes, sizes).astype(float)
        first, second = np.nonzero(np.triu(self.codes[:, None] == self.codes, 1))
        self.above, self.below = first * p + second, second * p + first

    def block_sums(self, matrix: Any) -> Floats:
        sums: Floats = self.members @ (self.members @ matrix).T
        return (sums + sums.T) / 2

    def averaged(self, tau: Floats) -> tuple[Floats, Floats]:
        """Return the mean tau of each block between groups, and the taus within groups.

        One that is undefined is replaced by the mean of the averaged matrix's defined taus.
        """
        totals, counts = self.block_sums(tau), self.n_pairs
        if np.isnan(totals).any():
            is_defined = ~np.isnan(tau)
            totals = self.block_sums(np.where(is_defined, tau, 0))
            counts = self.block_sums(is_defined)
        means, within = totals / np.where(counts, counts, np.nan), tau.take(self.above)
        np.fill_diagonal(means, np.nan)
        known, sizes = ~np.isnan(within), np.where(np.isnan(means), 0, self.n_pairs)
        total = 2 * within.sum(where=known) + np.nansum(sizes * means)
        usual = total / max(1, 2 * np.count_nonzero(known) + sizes.sum())
        return np.where(sizes, means, usual), np.where(known, within, usual)

    def matrix(self, between: Floats, within: Floats) -> Floats:
        matrix = between[:, self.codes].take(self.codes, axis=0)
        flat = matrix.reshape(-1)
        flat[self.above] = flat[self.below] = within
        np.fill_diagonal(matrix, 1)
        return matrix

    def taus(self, tau: Floats) -> Floats:
        return self.matrix(*self.averaged(tau))

    def correlations(self, tau: Floats) -> Floats:
        return self.matrix(*(np.sin(np.pi / 2 * part) for part in self.averaged(tau)))
