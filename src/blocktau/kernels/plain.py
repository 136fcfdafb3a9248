"""Unweighted taus, each by the cheapest method."""

from collections.abc import Iterator

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import costs
from blocktau.kernels.counting import counted_pairs
from blocktau.kernels.group_sums import MAX_SHORT, block_totals, pairs_in_blocks
from blocktau.kernels.methods import cheapest_panels, least_seconds
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import BlockSums, Panel, Settings
from blocktau.kernels.tiny import has_tiny_blocks, tiny_panel


class PlainTaus:
    """A `TauSource` with equal weights on all observations."""

    n_points = 1
    weights = None

    def __init__(self, ranks: Ranks, settings: Settings) -> None:
        self.ranks = ranks
        self.settings = settings
        self.is_tiny = has_tiny_blocks(ranks.n, ranks.p) and not ranks.is_sparse

    def pairs(self, first: Indices, second: Indices) -> Floats:
        return counted_pairs(self.ranks, self.settings, first, second)

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        if self.is_tiny:
            return (tiny_panel(self.ranks, panel, self.settings)[None] for panel in panels)
        return (taus[None] for taus in cheapest_panels(self.ranks, panels, self.settings))

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        if self.is_tiny:
            return np.zeros(len(columns), bool)
        n, ranks = self.ranks.n, self.ranks
        usable = ranks.complete[columns] & (self.settings.min_periods <= n <= MAX_SHORT)
        if self.settings.tau_b:
            usable &= ranks.untied[columns] > 0
        tied = ranks.tied[columns[usable]]
        p, whole = len(tied), Panel(columns[usable], columns[usable], True)
        runs = min(p, int((2 * n_blocks) ** 0.5) * len(np.unique(tied)))
        by_pairs = least_seconds(costs.TYPICAL, ranks, whole)
        return usable & (costs.group_sums(n, p, runs, n_blocks, 1) < by_pairs)

    def column_scales(self, columns: Indices) -> Floats:
        """Tau-b is tau-a times a factor for each of its two columns."""
        if not self.settings.tau_b:
            return np.ones(len(columns))
        n = self.ranks.n
        return np.sqrt(n * (n - 1) // 2 / self.ranks.untied[columns])

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        n, scales = self.ranks.n, self.column_scales(columns)
        total = block_totals(
            self.ranks.values[None],
            columns,
            groups,
            scales,
            blocks,
            np.ones((1, 1, n)),
            self.settings,
        ).total[0, :, 0]
        size = int(blocks.max()) + 1
        with_itself = np.bincount(groups, scales**2 * self.ranks.untied[columns], size)
        total -= np.where(blocks[:, 0] == blocks[:, 1], with_itself[blocks[:, 0]], 0)
        return BlockSums(total[None] / (n * (n - 1) // 2), pairs_in_blocks(groups, blocks)[None])
