"""Taus with a weight on each observation, for several grid points in one pass."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.group_sums import MAX_SHORT, block_totals, pairs_in_blocks
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import BlockSums, Panel, Settings, panel_from_pairs
from blocktau.kernels.threads import run_all, slices, task_count, threads_for

POINTS_AT_A_TIME: int = _native.MAX_LANES


def in_lanes(weights: Floats) -> Floats:
    """Transpose and pad (..., points, n) to (..., n, lanes), the layout of the compiled tree."""
    *samples, points, n = weights.shape
    if points > POINTS_AT_A_TIME:
        raise ValueError(f"One pass takes {POINTS_AT_A_TIME} points, not {points}.")
    lanes = np.zeros((*samples, n, -(-points // 4) * 4))
    lanes[..., :points] = weights.swapaxes(-1, -2)
    return lanes


def weight_by_rank(ranks: NDArray[np.int32], weights: Floats) -> Floats:
    """For each column without gaps, the weight of the observations at each rank."""
    places = ranks + ranks.shape[1] * np.arange(len(ranks))[:, None]
    by_rank = np.bincount(places.ravel(), np.tile(weights, len(ranks)), ranks.size)
    return by_rank.astype(np.float64, copy=False).reshape(ranks.shape)


def weighted_pairs(
    ranks: NDArray[np.int32], first: Indices, second: Indices, weights: Floats, settings: Settings
) -> Floats:
    """The taus of listed pairs: (pairs, points). `weights` is (samples, points, n)."""
    tau_b, min_periods, simd, threads = settings
    points, n = weights.shape[1:]
    lanes = in_lanes(weights)
    taus = np.empty((len(first), points))

    def count(part: slice) -> None:
        pairs = first[part], second[part]
        _native.count_weighted_pairs(simd, ranks, *pairs, lanes, tau_b, min_periods, taus[part])

    seconds = costs.weighted_counting(n, len(first), lanes.shape[2])
    run_all(count, slices(len(first), task_count(seconds, threads)), threads_for(seconds, threads))
    return taus


def pair_weight(weights: Floats) -> Floats:
    """The sum of w_i w_j over i < j, along the last axis.

    For weights that sum to one this is (1 - sum(w^2)) / 2, without that form's cancellation.
    """
    return np.sum(weights[..., 1:] * np.cumsum(weights[..., :-1], axis=-1), axis=-1)


def column_scales(untied_share: Floats, tau_b: bool) -> Floats:
    """Return each column's factor that turns tau-a into tau-b. A constant column gets 0."""
    if not tau_b:
        return np.ones(len(untied_share))
    return np.where(untied_share > 0, untied_share, np.inf) ** -0.5


class WeightedTaus:
    """A `TauSource` for up to POINTS_AT_A_TIME points. `weights` is (points, n)."""

    def __init__(self, ranks: Ranks, weights: Floats, settings: Settings) -> None:
        self.ranks = ranks
        self.weights = weights
        self.settings = settings
        self.n_points = len(weights)

    def pairs(self, first: Indices, second: Indices) -> Floats:
        return weighted_pairs(self.ranks.values, first, second, self.weights[None], self.settings).T

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        return (panel_from_pairs(self.pairs, panel) for panel in panels)

    def untied_weight(self, columns: Indices, point: int) -> Floats:
        """Return, for each column, the total weight of its untied pairs of observations."""
        weights, n = self.weights[point], self.ranks.n
        untied = np.full(len(columns), pair_weight(weights))
        uneven = np.flatnonzero(~self.ranks.distinct[columns])
        for part in slices(len(uneven), len(uneven) * n // 2**20 + 1):
            by_rank = weight_by_rank(self.ranks.values[columns[uneven[part]]], weights)
            untied[uneven[part]] = pair_weight(by_rank)
        return untied

    def scales_vary(self, columns: Indices) -> bool:
        """Whether the tau-b factors depend on the grid point, as they do for a column with ties."""
        return self.settings.tau_b and bool(self.ranks.tied[columns].any())

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        n, points = self.ranks.n, self.n_points
        usable = self.ranks.complete[columns] & (n <= MAX_SHORT)
        p = int(usable.sum())
        if self.scales_vary(columns[usable]):
            by_sums = points * costs.group_sums(n, p, p, n_blocks, 1)
        else:
            by_sums = costs.group_sums(n, p, min(p, n_blocks + 1), n_blocks, points)
        return usable & (by_sums < costs.weighted_counting(n, p * p // 2, points))

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        sums = BlockSums(*np.zeros((2, self.n_points, len(blocks))))
        live = np.flatnonzero((self.weights > 0).sum(axis=1) >= self.settings.min_periods)
        size, own = int(blocks.max()) + 1, blocks[:, 0] == blocks[:, 1]
        for points in live[:, None] if self.scales_vary(columns) or not len(live) else [live]:
            weights = self.weights[points]
            everything = pair_weight(weights)[:, None]
            untied = np.array([self.untied_weight(columns, int(k)) for k in points]) / everything
            scales = column_scales(untied[0], self.settings.tau_b)
            total = block_totals(
                self.ranks.values[None],
                columns,
                groups,
                scales,
                blocks,
                weights[None],
                self.settings,
            ).total[0]
            with_itself = np.array([np.bincount(groups, scales**2 * u, size) for u in untied])
            sums.total[points] = total.T / everything - own * with_itself[:, blocks[:, 0]]
            sums.n_pairs[points] = pairs_in_blocks(groups[scales > 0], blocks)
        return sums
