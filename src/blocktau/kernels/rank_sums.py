"""The kernel for a column that is mostly one value, or has few levels, against any other.

Let a row's balance be the number of rows with a smaller y, less that with a larger y. If x is 0 or
1, the score is the sum of the balances of the rows with a 1, which is Mann and Whitney's rank sum.
In general, take the rows above the usual value of x, then its gaps, then the rows below it. The
score is that of these rows in this order, plus the balances of the first, less those of the last.
So the usual rows of the leading column x are never visited, and the tree has y's levels as leaves.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings, panel_from_pieces
from blocktau.kernels.sparse import SparseRanks, dense_parts
from blocktau.kernels.threads import in_order, slices, task_count, threads_for

# The tree sums in doubles, which hold the score of so many rows exactly.
MOST_SUMMED_ROWS = 2**26


def unusual_rows(ranks: Ranks, columns: Indices) -> Floats:
    """Estimate from each column's ties how many rows lie outside its most common value."""
    if isinstance(ranks.stored, SparseRanks):
        return ranks.stored.starts[columns + 1] - ranks.stored.starts[columns] + 0.0
    observed = ranks.observed[columns]
    return ranks.n - (2 * ranks.tied[columns] + observed) / np.maximum(observed, 1)


def seconds_if_led_by(ranks: Ranks, leaders: Indices, others: Indices) -> float:
    steps = unusual_rows(ranks, leaders)
    is_one_run = (ranks.levels[leaders] == 2) & (ranks.observed[leaders] == ranks.n)
    levels = np.where(ranks.levels[others], ranks.levels[others], unusual_rows(ranks, others) + 1)
    return costs.rank_sums(ranks.n, steps, steps[~is_one_run], levels)


def rank_sums_seconds(simd: str, ranks: Ranks, panel: Panel) -> float:
    """Sparse ranks have no other kernel for any pair. Dense ones gain only by many ties."""
    rows, columns, symmetric = panel
    if not ranks.is_sparse and (ranks.n > MOST_SUMMED_ROWS or ranks.roughness(rows, columns) < 1):
        return math.inf
    if symmetric:
        seconds = seconds_if_led_by(ranks, rows, rows) / 2
    else:
        seconds = min(seconds_if_led_by(ranks, *panel[:2]), seconds_if_led_by(ranks, columns, rows))
    if ranks.is_sparse:
        return seconds
    down, across = (len(dense_parts(len(side), ranks.n)) for side in (rows, columns))
    listed = len(rows) * across + (0 if symmetric else len(columns) * down)
    return seconds + costs.listing(ranks.n, listed)


def summed_piece(ranks: Ranks, settings: Settings, piece: Panel) -> Floats:
    rows, columns, symmetric = piece
    taus = out = np.ones((len(rows), len(columns)))
    if seconds_if_led_by(ranks, columns, rows) < seconds_if_led_by(ranks, rows, columns):
        rows, columns, out = columns, rows, taus.T
    stored, observed, tied = ranks.stored, ranks.observed, ranks.tied
    if not isinstance(stored, SparseRanks):
        used = rows if symmetric else np.append(rows, columns)
        stored, observed, tied = SparseRanks.of_dense(stored, used), observed[used], tied[used]
        rows, columns = np.arange(len(rows)), np.arange(len(used) - len(columns), len(used))
    _native.sum_ranks(
        settings.simd,
        ranks.n,
        *(stored.starts, stored.rows, stored.listed, stored.usual, observed, tied),
        *(rows, columns, symmetric, settings.tau_b, settings.min_periods, out),
    )
    if symmetric:
        _native.mirror(taus)
    return taus


def summed_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    def cut(columns: Indices, count: int) -> list[slice]:
        least = 1 if ranks.is_sparse else len(dense_parts(len(columns), ranks.n))
        return slices(len(columns), max(least, count))

    for panel in panels:
        seconds = rank_sums_seconds(settings.simd, ranks, panel)
        count = math.ceil(math.sqrt(task_count(seconds, settings.threads)))
        work = partial(summed_piece, ranks, settings)
        compute = partial(in_order, work, threads=threads_for(seconds, settings.threads))
        yield panel_from_pieces(compute, panel, cut(panel.rows, count), cut(panel.columns, count))
