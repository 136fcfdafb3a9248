"""A fast path for matrices so small that planning the work would cost more than doing it."""

from functools import cache

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native
from blocktau.kernels.ranks import rank_columns
from blocktau.kernels.source import Settings

MOST_STEPS = 150_000
# With fewer columns, too many lanes of the sorting network are idle.
MERGING_FROM = 7


def is_tiny(n: int, p: int) -> bool:
    return p > 1 and (n + 10) * p * (p + 10) <= MOST_STEPS


@cache
def upper_pairs(p: int) -> tuple[Indices, Indices]:
    first, second = np.triu_indices(p, 1)
    return first.copy(), second.copy()


def tiny_matrix(columns: Floats, settings: Settings) -> Floats:
    """Return the tau matrix of `columns`, of shape (p, n). The diagonal is always 1."""
    p, n = columns.shape
    ranks = rank_columns(columns.__getitem__, n, p)
    matrix, every = np.ones((p, p)), np.arange(p)
    if p >= MERGING_FROM:
        _native.merge_taus(
            settings.simd,
            ranks.values,
            ranks.observed,
            ranks.tied,
            every,
            every,
            True,
            0,
            p,
            *settings[:2],
            matrix,
        )
        return matrix
    first, second = upper_pairs(p)
    taus, distinct = np.empty(len(first)), ranks.distinct.view(np.uint8)
    _native.count_pairs(settings.simd, ranks.values, distinct, first, second, *settings[:2], taus)
    matrix[first, second] = matrix[second, first] = taus
    return matrix
