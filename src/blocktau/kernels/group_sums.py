"""Sums of taus over whole blocks, in time linear in the number of columns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.source import Settings
from blocktau.kernels.threads import in_order, task_count, threads_for, triangle_slices

# Ranks, and sums of signs over a run of columns, are 16-bit.
MAX_SHORT = 2**15 - 1
# The work is always split as if for this many threads, so that the order of floating-point
# additions does not depend on the actual number.
PLANNED_THREADS = 16


class Totals(NamedTuple):
    """`total` is (samples, blocks, points). `by_observation` adds an axis of observations."""

    total: Floats
    by_observation: Floats | None


def block_totals(
    ranks: NDArray[np.int32],
    columns: Indices,
    groups: Indices,
    scales: Floats,
    blocks: Indices,
    weights: Floats,
    settings: Settings,
    *,
    by_observation: bool = False,
) -> Totals:
    """Sum w_i w_j S_k(i, j) S_l(i, j) over the pairs of observations, for each block (k, l).

    S_k(i, j) sums scale * sign(x_i - x_j) over the columns of group k. `ranks` is
    (samples, p, n), with no gap in `columns`; `weights` is (samples, points, n).
    """
    samples, points, n = weights.shape
    order = np.lexsort((scales, groups))
    columns, groups, scales = columns[order], groups[order], scales[order]
    ends = np.append((np.diff(groups) != 0) | (np.diff(scales) != 0), True)
    ends[MAX_SHORT - 1 :: MAX_SHORT] = True
    runs = np.flatnonzero(ends) + 1, groups[ends], scales[ends]
    n_groups = int(max(groups.max(), blocks.max())) + 1

    width = _native.STRIP_WIDTH
    strips = np.zeros((samples, -(-n // width), len(columns), width), np.int16)
    _native.make_strips(ranks, columns, strips)
    padded = np.zeros((samples, points, strips.shape[1] * width))
    padded[..., :n] = weights
    shape = samples, len(blocks), points

    def add_up(part: slice) -> Totals:
        sums = np.zeros((*shape, padded.shape[2])) if by_observation else None
        total = np.zeros(shape)
        _native.block_totals(
            settings.simd,
            strips,
            *runs,
            n_groups,
            blocks,
            padded,
            part.start,
            part.stop,
            total,
            sums,
        )
        return Totals(total, sums)

    seconds = samples * costs.group_sums(n, len(columns), len(runs[0]), len(blocks), points)
    parts = triangle_slices(n, task_count(seconds, PLANNED_THREADS), step=width)
    partial = in_order(add_up, parts, threads_for(seconds, settings.threads))
    total, sums = next(partial)
    for more in partial:
        total += more.total
        if sums is not None and more.by_observation is not None:
            sums += more.by_observation
    return Totals(total, None if sums is None else sums[..., :n])


def pairs_in_blocks(groups: Indices, blocks: Indices) -> Floats:
    """The ordered pairs of different columns in each block, given each column's group."""
    per_group = np.bincount(groups, minlength=blocks.max() + 1).astype(np.float64)
    first, second = blocks.T
    return per_group[first] * (per_group[second] - (first == second))
