"""Taus with a weight on each observation, at several grid points."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import costs
from blocktau.kernels.group_sums import MAX_SHORT, block_totals, pairs_in_blocks
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import BlockSums, Panel, Settings, panel_from_pairs
from blocktau.kernels.threads import slices
from blocktau.kernels.tiny import is_tiny_with_weights
from blocktau.kernels.weighted_methods import (
    cheapest_pairs,
    multiply_signs,
    seconds_by_tables,
    share_with_gaps,
    weighted_pairs,
    weighted_seconds,
)

# What Python spends around one call of `block_totals`.
CALL_SECONDS = 1.5e-4


def weight_by_rank(ranks: NDArray[np.int32], weights: Floats) -> Floats:
    """For each column without gaps, the weight of the observations at each rank."""
    places = ranks + ranks.shape[1] * np.arange(len(ranks))[:, None]
    by_rank = np.bincount(places.ravel(), np.tile(weights, len(ranks)), ranks.size)
    return by_rank.astype(np.float64, copy=False).reshape(ranks.shape)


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
    """A `TauSource` for several points. `weights` is (points, n)."""

    def __init__(self, ranks: Ranks, weights: Floats, settings: Settings) -> None:
        self.ranks = ranks
        self.weights = weights
        self.settings = settings
        self.n_points = len(weights)
        self.is_tiny = is_tiny_with_weights(ranks.n, ranks.p, self.n_points)

    def pairs(self, first: Indices, second: Indices) -> Floats:
        if self.is_tiny:
            weights = self.weights[None]
            return weighted_pairs(self.ranks.values, first, second, weights, self.settings).T
        return cheapest_pairs(self.ranks, first, second, self.weights, self.settings)

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        for panel in panels:
            if self.is_faster_by_tables(panel):
                yield multiply_signs(self.ranks, panel, self.weights, self.settings)
            else:
                yield panel_from_pairs(self.pairs, panel)

    def is_faster_by_tables(self, panel: Panel) -> bool:
        if self.is_tiny:
            return False
        by_tables, by_pairs = self.panel_seconds(panel)
        return by_tables < by_pairs

    def panel_seconds(self, panel: Panel) -> tuple[float, float]:
        """Return the cost of a panel as a product of signs, and as a list of pairs."""
        weights, columns = self.weights, len(panel.rows) + len(panel.columns)
        return (
            seconds_by_tables(weights, panel, share_with_gaps(self.ranks)),
            weighted_seconds(self.ranks, weights, panel.n_pairs, columns),
        )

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

    def sets_of_points(self, columns: Indices, n_blocks: int) -> tuple[list[Indices], float]:
        """Return the points whose block sums are taken together, and the seconds for all.

        Points can share the signs of their rows, or else each can keep to its own window.
        """
        windows, p = np.count_nonzero(self.weights, axis=1), len(columns)
        live = np.flatnonzero(windows >= self.settings.min_periods)
        runs = p if (vary := self.scales_vary(columns)) else min(p, n_blocks + 1)
        together = costs.group_sums(self.ranks.n, p, runs, n_blocks, len(live))
        apart = sum(
            costs.group_sums(rows, p, runs, n_blocks, 1) + CALL_SECONDS + costs.ranking(rows, p) / 4
            for rows in windows[live].tolist()
        )
        return ([*live[:, None]], apart) if vary or apart < together else ([live], together)

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        if self.is_tiny:
            return np.zeros(len(columns), bool)
        usable = self.ranks.complete[columns] & (self.ranks.n <= MAX_SHORT)
        whole = Panel(columns[usable], columns[usable], True)
        by_sums = self.sets_of_points(whole.rows, n_blocks)[1]
        return usable & (by_sums < min(self.panel_seconds(whole)))

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        sums = BlockSums(*np.zeros((2, self.n_points, len(blocks))))
        size, own = int(blocks.max()) + 1, blocks[:, 0] == blocks[:, 1]
        for points in self.sets_of_points(columns, len(blocks))[0]:
            weights = self.weights[points]
            rows = np.flatnonzero(weights.any(axis=0))
            everything = pair_weight(weights)[:, None]
            untied = np.array([self.untied_weight(columns, int(k)) for k in points]) / everything
            scales = column_scales(untied[0], self.settings.tau_b)
            total = block_totals(
                self.ranks.values[columns].take(rows, axis=1)[None],
                np.arange(len(columns)),
                groups,
                scales,
                blocks,
                weights[None, :, rows],
                self.settings,
            ).total[0]
            with_itself = np.array([np.bincount(groups, scales**2 * u, size) for u in untied])
            sums.total[points] = total.T / everything - own * with_itself[:, blocks[:, 0]]
            sums.n_pairs[points] = pairs_in_blocks(groups[scales > 0], blocks)
        return sums
