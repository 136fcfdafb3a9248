"""What the ranks of a single column say: its midranks, and whether one value dominates it."""

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Flags, Floats
from blocktau.kernels import Ranks

# A column is sparse if its most common value fills more than this share of its rows.
SPARSE = 2 / 3


def tie_sizes(ranks: NDArray[np.int32]) -> NDArray[np.intp]:
    """Count for each entry of (p, n) ranks the values of its column that equal it."""
    p, n = ranks.shape
    cells = ranks + (1 + (n + 1) * np.arange(p))[:, None]
    return np.where(ranks >= 0, np.bincount(cells.ravel())[cells], 0)


def midranks(ranks: NDArray[np.int32]) -> Floats:
    """Return the midranks, scaled to lie between 0 and 1, with NaN for a missing value."""
    observed = np.maximum(1, np.sum(ranks >= 0, axis=1, keepdims=True))
    return np.where(ranks >= 0, (ranks + tie_sizes(ranks) / 2) / observed, np.nan)


def informative_values(ranks: Ranks) -> tuple[Flags, Flags]:
    """Mark the values on which a column's taus rest, and the columns that are sparse.

    In a sparse column those are the values other than the most common one, such as the ones among
    many zeros. In any other column they are all of its values.
    """
    informative, sparse = ranks.values >= 0, np.zeros(ranks.p, bool)
    most = SPARSE * ranks.observed
    for column in np.flatnonzero((ranks.tied > 0) & (ranks.tied >= most * (most - 1) / 2)):
        common = tie_sizes(ranks.values[column, None])[0] > most[column]
        informative[column] &= ~common
        sparse[column] = common.any()
    return informative, sparse
