"""Compiled code that starts afresh for each pair, as the paper's does. It exists to be timed."""

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native
from blocktau.kernels.weighted import pair_weight


def pair_by_pair(
    columns: Floats, first: Indices, second: Indices, weights: Floats | None = None
) -> Floats:
    """Tau-a of columns without ties or gaps: (pairs, points). `weights` is (points, n)."""
    if weights is None:
        taus = np.empty((len(first), 1))
        _native.sorted_pair_by_pair(columns, first, second, taus.ravel())
        return taus
    totals = np.empty((len(first), len(weights)))
    _native.summed_pair_by_pair(columns, first, second, weights, totals)
    with np.errstate(invalid="ignore"):
        return totals / pair_weight(weights)
