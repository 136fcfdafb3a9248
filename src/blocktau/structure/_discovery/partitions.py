"""Candidate partitions of a tau matrix: Ward's clustering, then moves of single columns."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward
from scipy.spatial.distance import squareform

from blocktau._types import Floats, Indices
from blocktau.structure._discovery.sums import GroupSums

MOST_SWEEPS = 10


def block_means(matrices: Floats, labels: Indices) -> Floats:
    """The mean of each block of (count, p, p) matrices that have zeros on their diagonals."""
    sizes, totals = np.bincount(labels), GroupSums.of_one_group(matrices).regrouped(labels)
    return totals.blocks / np.maximum(1, np.outer(sizes, sizes) - np.diag(sizes))


class Fit:
    """How a partition fits, from the sums of the taus and of their squares over each group."""

    def __init__(self, totals: GroupSums) -> None:
        self.totals, self.sizes = totals, np.bincount(totals.labels)
        between = 1 - np.eye(len(self.sizes))
        pairs, (sums, squares) = np.outer(self.sizes, self.sizes) * between, totals.blocks
        self.means = sums / np.maximum(1, pairs) * between
        total = np.sum(squares * between) - np.sum(pairs * self.means**2)
        # The mean square of the taus between groups about their blocks' means.
        self.scatter = max(0.0, float(total / pairs.sum()))

    def best_groups(self) -> Indices:
        """Return for each column the group in which its squared residuals would be smallest."""
        sums, squares = self.totals.sums
        per_other = self.means**2 + self.scatter * np.eye(len(self.sizes))
        expected = (per_other @ self.sizes)[:, None] - per_other
        return np.argmin(expected[:, self.totals.labels] - squares - 2 * self.means @ sums, axis=0)


def hierarchy(tau: Floats) -> Floats:
    """Return Ward's tree of the rows of tau, in which the k-th merge has the height k."""
    # Two columns of one group have similar rows, if the diagonal holds each row's largest tau.
    rows = tau.astype(np.float64)
    np.fill_diagonal(rows, -1)
    np.fill_diagonal(rows, rows.max(axis=1))
    rows = rows @ rows.T
    own = rows.diagonal().copy()
    rows *= -2
    rows += own[:, None] + own
    rows = squareform(rows, checks=False)
    tree = ward(np.sqrt(rows.clip(0, out=rows), out=rows))
    tree[:, 2] = 1 + np.arange(len(tree))
    return tree


def candidates(tau: Floats, counts: Iterable[int]) -> Iterator[Indices]:
    """A partition into each number of groups, from 2 up. `tau` has zeros on its diagonal."""
    tree, powers = hierarchy(tau), np.array([tau, tau], np.float64)
    powers[1] **= 2
    totals = GroupSums.of_one_group(powers)
    for count in counts:
        # Older SciPy's "maxclust" cannot leave every column alone, or all but two.
        totals = totals.regrouped(fcluster(tree, len(tau) - count, "distance").astype(np.intp) - 1)
        yield refined(totals)


def refined(totals: GroupSums) -> Indices:
    """Move columns to the group whose blocks they fit best, while that lowers the scatter.

    Ward's method compares whole rows, but the taus within a group may be anything. So a column's
    taus with its own group are charged the mean squared residual, whatever their values.
    """
    fit = Fit(totals)
    for _ in range(MOST_SWEEPS):
        moved = fit.best_groups()
        if len(np.unique(moved)) < len(fit.sizes) or (moved == fit.totals.labels).all():
            break
        if not (better := Fit(fit.totals.regrouped(moved))).scatter < fit.scatter:
            break
        fit = better
    return fit.totals.labels
