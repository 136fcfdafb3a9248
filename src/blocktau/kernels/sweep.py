"""Weighted taus for thousands of windows of one covariate z, whose weights are quadratic in z.

Sort the rows by z, and let K(i, j) be the product of two columns' signs between rows i and j. The
sweep takes in one row j at a time, and keeps for each earlier row i the sums of K(i, j) d^m for
m = 0, 1, 2, where d = z_j - z_i. When it reaches the last row of a window, those sums give the
window's score in one step for each of its rows. So the signs are computed once for all windows.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.source import Settings
from blocktau.kernels.threads import side_by_side, task_count, threads_for, triangle_slices


class QuadraticWindows(NamedTuple):
    """A row within `reach` of a centre has the weight 1 - curvature ((z - centre) / reach)^2.

    Each window leaves out the two rows in its row of `left_out`.
    """

    centres: Floats
    reaches: Floats
    curvature: float
    left_out: Indices


def events_by_row(rows: Indices, n: int) -> tuple[Indices, Indices]:
    """List the windows that end at each row or leave it out, and where each row's list starts."""
    starts, stops = rows[:, :1], rows[:, 1:2]
    at = np.hstack([stops - 1, rows[:, 2:]])
    inside = (starts <= at) & (at < stops)
    codes = np.unique(at[inside] * len(rows) + np.nonzero(inside)[0])
    return codes % len(rows), np.searchsorted(codes, len(rows) * np.arange(n + 1))


def swept_taus(
    ranks: NDArray[np.int32],
    first: Indices,
    second: Indices,
    starts: Indices,
    z: Floats,
    windows: QuadraticWindows,
    settings: Settings,
) -> Floats:
    """Return the mean tau-a of some runs of listed pairs, with the shape (windows, runs).

    z must be sorted. The runs begin at `starts`, and the pairs of one must share their gaps.
    """
    (centres, reaches, curvature, left_out), n, lanes = windows, len(z), _native.SWEPT_TOGETHER
    ends = np.searchsorted(z, centres - reaches), np.searchsorted(z, centres + reaches, "right")
    rows = np.column_stack([*ends, left_out])
    shapes = np.column_stack([centres, curvature / reaches**2])
    events, bounds = events_by_row(rows, n), np.append(starts, len(first))
    taus = np.empty((len(centres), len(starts)))

    def sweep(groups: range) -> Iterator[None]:
        for group in groups:
            runs, own = slice(group, group + lanes), bounds[group : group + lanes + 1]
            count, present, moments = len(own) - 1, np.zeros((n, lanes)), np.zeros((3 * n, lanes))
            present[:, :count] = ((ranks[first[own[:-1]]] | ranks[second[own[:-1]]]) >= 0).T
            scores, pairs = np.zeros((2, len(centres), lanes))
            given = settings.simd, ranks, first, second, own, z, present, shapes, rows, *events
            seconds = costs.sweep(n, int(own[-1] - own[0]), lanes, len(centres))
            for part in triangle_slices(n, task_count(seconds, 1)):
                _native.sweep_rows(*given, part.start, part.stop, moments, scores, pairs)
                yield
            scale = np.where(pairs[:, :count] > 0, pairs[:, :count] * np.diff(own), np.nan)
            taus[:, runs] = np.clip(scores[:, :count] / scale, -1, 1)

    every = range(0, len(starts), lanes)
    seconds = costs.sweep(n, len(first), len(starts), len(centres))
    threads = min(len(every), threads_for(seconds, settings.threads))
    side_by_side([sweep(every[k::threads]) for k in range(threads)])
    return taus
