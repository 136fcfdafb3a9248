"""Fisher's exact test of two columns, each cut into low and high values."""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.kernels import Ranks

BYTES_AT_A_TIME = 2**23


class Cuts(NamedTuple):
    """One or two cuts of each column.

    `bits` has the shape (3, p, bytes), with a bit for each row. It marks the rows that have a
    value, those above the first cut, and those above the second. `n_cuts` is the number of cuts.
    """

    bits: NDArray[np.uint8]
    n_cuts: Indices


def cut_columns(ranks: Ranks) -> Cuts:
    """Cut each column as evenly as its ties allow.

    If one value fills half of a column and has others on both sides, as zero has among gains and
    losses, then one cut would merge it with one side. Such a column is cut on both sides of it.
    """
    p = ranks.p
    cuts = Cuts(np.empty((3, p, -(-ranks.n // 8)), np.uint8), np.ones(p, np.intp))
    for place, n in enumerate(ranks.observed):
        column = ranks.stored[place]
        sizes = np.bincount(column[column >= 0], minlength=1)
        below, size = sizes.argmax(), sizes.max()
        if 2 * size >= n and 0 < below < n - size:
            first, second, cuts.n_cuts[place] = below, below + 1, 2
        else:
            evenest = np.where(column > 0, np.abs(column - n / 2), np.inf).argmin()
            first = second = np.maximum(column[evenest], 1)
        cuts.bits[:, place] = np.packbits([column >= 0, column >= first, column >= second], axis=1)
    return cuts


def fisher_pvalues(cuts: Cuts, first: Indices, second: Indices) -> Floats:
    """Return each pair's least p-value over its two-by-two tables, times their number.

    For two columns of two values each, this is the p-value of the permutation test of tau.
    """
    least = np.ones(len(first))
    for x_cut, y_cut in product((1, 2), repeat=2):
        has = np.flatnonzero((cuts.n_cuts[first] >= x_cut) & (cuts.n_cuts[second] >= y_cut))
        if len(has):
            x, y = cuts.bits[[0, x_cut]], cuts.bits[[0, y_cut]]
            least[has] = np.minimum(least[has], two_sided(counted(x, y, first[has], second[has])))
    return np.minimum(1, least * cuts.n_cuts[first] * cuts.n_cuts[second])


def counted(x: NDArray[np.uint8], y: NDArray[np.uint8], first: Indices, second: Indices) -> Indices:
    """Count each pair's shared rows, and those with a high y, a high x, and both."""
    step = BYTES_AT_A_TIME // (4 * x.shape[2]) + 1
    return np.hstack(
        [
            np.bitwise_count(x[:, None, first[part]] & y[None, :, second[part]])
            .sum(axis=-1, dtype=np.int64)
            .reshape(4, -1)
            for part in (slice(start, start + step) for start in range(0, len(first), step))
        ]
    )


def two_sided(tables: Indices) -> Floats:
    from scipy.stats import hypergeom

    (n, high_y, high_x, both), places = np.unique(tables, axis=1, return_inverse=True)
    expected = high_x * high_y / n
    distance = np.abs(both - expected) - 1e-9
    upper = hypergeom.sf(np.ceil(expected + distance) - 1, n, high_x, high_y)
    lower = hypergeom.cdf(np.floor(expected - distance), n, high_x, high_y)
    return np.minimum(1, upper + lower)[places.ravel()]
