"""Timing baselines: compiled code that, like the paper's, computes each pair from scratch."""

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native
from blocktau.kernels.weighted import pair_weight


def pair_by_pair(
    columns: Floats, first: Indices, second: Indices, weights: Floats | None = None
) -> Floats:
    """Return tau-a, of shape (pairs, points), for columns without ties or missing values.

    `weights` has shape (points, n).
    """
    p, n = columns.shape
    # The compiled loops check no bounds.
    listed = np.concatenate([first, second])
    if len(first) != len(second) or listed.min(initial=0) < 0 or listed.max(initial=0) >= p:
        raise ValueError(f"first and second must be equally long, with columns from 0 to {p - 1}.")
    if weights is not None and weights.shape[1:] != (n,):
        raise ValueError(f"weights must have the shape (points, {n}), and not {weights.shape}.")
    if weights is None:
        taus = np.empty((len(first), 1))
        _native.sorted_pair_by_pair(columns, first, second, taus.ravel())
        return taus
    totals = np.empty((len(first), len(weights)))
    _native.summed_pair_by_pair(columns, first, second, weights, totals)
    with np.errstate(invalid="ignore"):
        return totals / pair_weight(weights)
