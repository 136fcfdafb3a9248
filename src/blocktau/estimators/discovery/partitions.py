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


def scatter(tau: Floats, labels: Indices) -> float:
    """The mean square of the taus between groups about their blocks' means."""
    residuals = tau - block_means(tau, labels)[np.ix_(labels, labels)]
    return float(np.mean(residuals[between_groups(labels)] ** 2))


def candidates(tau: Floats, counts: Iterable[int]) -> Iterator[Indices]:
    """A partition into each number of groups, from 2 up. `tau` has zeros on its diagonal."""
    # Columns of a group have like rows, once a column's own place holds what a twin would put
    # there.
    rows = tau + np.diag(np.where(np.eye(len(tau)), -1, tau).max(axis=1))
    products = rows @ rows.T
    squares = np.add.outer(products.diagonal(), products.diagonal()) - 2 * products
    tree = ward(np.sqrt(np.maximum(0, squareform(squares, checks=False))))
    tree[:, 2] = 1 + np.arange(len(tree))  # a cut at height h has made h merges
    for count in counts:
        # Older SciPy's "maxclust" cannot leave every column alone, or all but two.
        yield refined(tau, fcluster(tree, len(tau) - count, "distance").astype(np.intp) - 1)


def refined(tau: Floats, labels: Indices) -> Indices:
    """Move columns to the group whose blocks they fit best, while that lowers the scatter.

    Ward's method wants the rows of a group alike everywhere. The structure asks it only outside the
    group, so here a column's own group costs it the usual scatter, whatever its taus there.
    """
    count, current = labels.max() + 1, scatter(tau, labels)
    for _ in range(MOST_SWEEPS):
        member, means = np.eye(count)[labels], block_means(tau, labels)
        others, sums, squares = member.sum(axis=0) - member, tau @ member, tau**2 @ member
        outside = means * (1 - np.eye(count))
        cost = (
            squares.sum(axis=1, keepdims=True) - squares - 2 * sums @ outside + others @ outside**2
        )
        moved = np.argmin(cost + others * current, axis=1)
        if len(np.unique(moved)) < count or not (lower := scatter(tau, moved)) < current:
            break
        labels, current = moved, lower
    return labels
