"""A fast path for matrices so small that planning the work would cost more than doing it."""

import math
from functools import cache

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native
from blocktau.kernels.counting import counted_pairs
from blocktau.kernels.ranks import Ranks, rank_columns
from blocktau.kernels.source import Panel, Settings

MOST_STEPS = 500_000
# With fewer columns, too many lanes of the sorting network are idle.
MERGING_FROM = 7


def is_tiny(n: int, p: int) -> bool:
    return p > 1 and (n + 10) * p * (p + 10) <= MOST_STEPS


def has_tiny_blocks(n: int, p: int) -> bool:
    """The blocks hold about half of the pairs, and their sums need more planning."""
    return is_tiny(n // 2, p)


def is_tiny_with_weights(n: int, p: int, points: int) -> bool:
    return 25 * n * p * p * math.ceil(points / 4) <= MOST_STEPS


@cache
def upper_pairs(p: int) -> tuple[Indices, Indices]:
    first, second = np.triu_indices(p, 1)
    return first.copy(), second.copy()


def tiny_panel(ranks: Ranks, panel: Panel, settings: Settings) -> Floats:
    """Return a panel's taus. The diagonal of a symmetric one is 1."""
    height, simd = len(panel.rows), settings.simd
    taus = np.ones((height, len(panel.columns)))
    if panel.symmetric and height < MERGING_FROM:
        a, b = upper_pairs(height)
        taus[a, b] = taus[b, a] = counted_pairs(ranks, settings, panel.rows[a], panel.rows[b])[0]
    else:
        columns = ranks.values, ranks.observed, ranks.tied
        _native.merge_taus(simd, *columns, *panel, 0, height, *settings[:2], taus)
    return taus


def tiny_matrix(columns: Floats, settings: Settings) -> Floats:
    """Return the tau matrix of `columns`, of shape (p, n). The diagonal is always 1."""
    p, n = columns.shape
    every = np.arange(p)
    return tiny_panel(
        rank_columns(columns.__getitem__, n, p, 1, settings.simd),
        Panel(every, every, True),
        settings,
    )
