"""Candidate partitions of a tau matrix: Ward's clustering, then moves of single columns."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward
from scipy.spatial.distance import squareform

from blocktau._types import Flags, Floats, Indices

MOST_SWEEPS = 10


def block_means(matrices: Floats, labels: Indices) -> Floats:
    """The mean of each block of (..., p, p) matrices that have zeros on their diagonals."""
    member = np.eye(labels.max() + 1)[labels]
    sizes = member.sum(axis=0)
    return member.T @ matrices @ member / np.maximum(1, np.outer(sizes, sizes) - np.diag(sizes))


def between_groups(labels: Indices) -> Flags:
    return labels[:, None] != labels


class Fit:
    """How a partition fits, from each column's sums over each group."""

    def __init__(self, tau: Floats, squared: Floats, labels: Indices) -> None:
        member = np.eye(labels.max() + 1)[labels]
        sizes, between = member.sum(axis=0), 1 - np.eye(member.shape[1])
        self.labels, self.others = labels, sizes - member
        self.sums, squares = tau @ member, squared @ member
        self.squares_outside = squares.sum(axis=1, keepdims=True) - squares
        pairs = np.outer(sizes, sizes) * between
        self.means = member.T @ self.sums / np.maximum(1, pairs) * between
        total = np.sum(self.squares_outside * member) - np.sum(pairs * self.means**2)
        # The mean square of the taus between groups about their blocks' means.
        self.scatter = max(0.0, float(total / pairs.sum()))

    def best_groups(self) -> Indices:
        cost = self.squares_outside - 2 * self.sums @ self.means + self.others @ self.means**2
        return np.argmin(cost + self.others * self.scatter, axis=1)


def candidates(tau: Floats, counts: Iterable[int]) -> Iterator[Indices]:
    """A partition into each number of groups, from 2 up. `tau` has zeros on its diagonal."""
    # Columns of a group have like rows, once a column's own place holds what a twin would put
    # there.
    rows = tau + np.diag(np.where(np.eye(len(tau)), -1, tau).max(axis=1))
    products = rows @ rows.T
    squares = np.add.outer(products.diagonal(), products.diagonal()) - 2 * products
    tree = ward(np.sqrt(np.maximum(0, squareform(squares, checks=False))))
    tree[:, 2] = 1 + np.arange(len(tree))  # a cut at height h has made h merges
    squared = tau**2
    for count in counts:
        # Older SciPy's "maxclust" cannot leave every column alone, or all but two.
        labels = fcluster(tree, len(tau) - count, "distance").astype(np.intp) - 1
        yield refined(tau, squared, labels)


def refined(tau: Floats, squared: Floats, labels: Indices) -> Indices:
    """Move columns to the group whose blocks they fit best, while that lowers the scatter.

    Ward's method wants the rows of a group alike everywhere. The structure asks it only outside the
    group, so here a column's own group costs it the usual scatter, whatever its taus there.
    """
    fit = Fit(tau, squared, labels)
    for _ in range(MOST_SWEEPS):
        moved = fit.best_groups()
        if len(np.unique(moved)) <= labels.max() or (moved == fit.labels).all():
            break
        if not (better := Fit(tau, squared, moved)).scatter < fit.scatter:
            break
        fit = better
    return fit.labels
