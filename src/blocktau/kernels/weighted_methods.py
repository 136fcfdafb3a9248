"""Three ways to count pairs of columns with a weight on each row, and the choice among them.

They round differently, so the choice depends on neither the instruction set nor the threads.
Unless it says otherwise, `weights` has the shape (points, n).
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.instruction_set import INSTRUCTION_SETS
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings
from blocktau.kernels.threads import run_all, slices, task_count, threads_for, triangle_slices

POINTS_AT_A_TIME: int = _native.MAX_LANES


def window_sizes(weights: Floats) -> list[int]:
    """Return the number of rows that have weight at each point."""
    sizes: list[int] = np.count_nonzero(weights, axis=1).tolist()
    return sizes


def seconds_apart(weights: Floats, pairs: int, columns: int, gaps: float) -> float:
    """`gaps` is the share of the pairs of columns that have a missing value."""
    return sum(
        costs.window(weights.shape[1], rows, columns, pairs * gaps)
        + costs.weighted_counting(rows, pairs)
        for rows in window_sizes(weights)
    )


def seconds_side_by_side(weights: Floats, pairs: int) -> float:
    return costs.weighted_points(weights.shape[1], pairs, len(weights))


def seconds_by_tables(weights: Floats, panel: Panel, gaps: float) -> float:
    columns = len(panel.rows) + (0 if panel.symmetric else len(panel.columns))
    return sum(
        costs.window(weights.shape[1], rows, columns, panel.n_pairs * gaps)
        + costs.weighted_tables(rows, len(panel.rows), len(panel.columns), panel.symmetric)
        for rows in window_sizes(weights)
    )


def share_with_gaps(ranks: Ranks) -> float:
    return 1 - float(ranks.complete.mean()) ** 2


def weighted_seconds(ranks: Ranks, weights: Floats, pairs: int, columns: int) -> float:
    """Return the cost of `cheapest_pairs` for some pairs among some columns."""
    apart = seconds_apart(weights, pairs, columns, share_with_gaps(ranks))
    return min(apart, seconds_side_by_side(weights, pairs))


def cheapest_pairs(
    ranks: Ranks, first: Indices, second: Indices, weights: Floats, settings: Settings
) -> Floats:
    """Return the taus of listed pairs, with shape (points, pairs)."""
    columns = min(ranks.p, 2 * len(first))
    apart = seconds_apart(weights, len(first), columns, share_with_gaps(ranks))
    if apart < seconds_side_by_side(weights, len(first)):
        return count_apart(ranks, first, second, weights, settings)
    return weighted_pairs(ranks.values, first, second, weights[None], settings).T


def count_apart(
    ranks: Ranks, first: Indices, second: Indices, weights: Floats, settings: Settings
) -> Floats:
    """Count each point by itself, on the rows of its own window."""
    tau_b, min_periods, simd, threads = settings
    weights, taus = np.ascontiguousarray(weights), np.empty((len(weights), len(first)))

    def count(task: tuple[slice, slice]) -> None:
        at, part = task
        pairs = simd, ranks.values, first[part], second[part]
        _native.count_weighted_pairs(*pairs, weights[at], tau_b, min_periods, taus[at, part])

    seconds = seconds_apart(weights, len(first), 0, share_with_gaps(ranks))
    tasks = task_count(seconds, threads)
    # Each task ranks its columns again at each of its points, so the points are divided first.
    by_point = slices(len(weights), tasks)
    by_pair = slices(len(first), -(-tasks // len(by_point)))
    run_all(count, product(by_point, by_pair), threads_for(seconds, threads))
    return taus


def weighted_pairs(
    ranks: NDArray[np.int32], first: Indices, second: Indices, weights: Floats, settings: Settings
) -> Floats:
    """Count several points in one walk over all rows, with a lane for each point.

    Here `weights` is (samples, points, n), the columns are split evenly among the samples, and the
    result is (pairs, points).
    """
    tau_b, min_periods, simd, threads = settings
    samples, points, n = weights.shape
    if points > POINTS_AT_A_TIME:
        passes = np.split(weights, range(POINTS_AT_A_TIME, points, POINTS_AT_A_TIME), axis=1)
        return np.hstack([weighted_pairs(ranks, first, second, w, settings) for w in passes])
    step = max(4, INSTRUCTION_SETS[simd].key_lanes // 4)
    lanes, taus = np.zeros((samples, n, -(-points // step) * step)), np.empty((len(first), points))
    lanes[..., :points] = weights.swapaxes(1, 2)

    def count(part: slice) -> None:
        pairs = simd, ranks, first[part], second[part]
        _native.count_points(*pairs, lanes, tau_b, min_periods, taus[part])

    seconds = seconds_side_by_side(weights[0], len(first))
    run_all(count, slices(len(first), task_count(seconds, threads)), threads_for(seconds, threads))
    return taus


def multiply_signs(ranks: Ranks, panel: Panel, weights: Floats, settings: Settings) -> Floats:
    """Return a panel's taus at each point, as a weighted product of signs."""
    tau_b, min_periods, simd, threads = settings
    points, width, step = len(weights), len(panel.columns), _native.TABLE_COLUMNS
    weights, taus = np.ascontiguousarray(weights), np.ones((points, len(panel.rows), width))

    def multiply(task: tuple[slice, slice]) -> None:
        at, part = task
        columns = simd, ranks.values, *panel, part.start, min(width, part.stop)
        _native.multiply_signs(*columns, weights[at], tau_b, min_periods, taus[at])

    seconds = seconds_by_tables(weights, panel, share_with_gaps(ranks))
    tasks = task_count(seconds, threads)
    by_point = slices(points, tasks)
    count = -(-tasks // len(by_point))
    strips = [slice(s.start * step, s.stop * step) for s in slices(-(-width // step), count)]
    by_column = triangle_slices(width, count, step) if panel.symmetric else strips
    run_all(multiply, product(by_point, by_column), threads_for(seconds, threads))
    return taus
