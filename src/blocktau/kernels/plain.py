"""Unweighted taus, each by the cheapest method."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import costs
from blocktau.kernels.counting import counted_pairs
from blocktau.kernels.group_sums import MAX_SHORT, block_totals, pairs_in_blocks
from blocktau.kernels.methods import cheapest
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import BlockSums, Panel, Settings


class PlainTaus:
    """A `TauSource` with equal weights on all observations."""

    n_points = 1
    weights = None

    def __init__(self, ranks: Ranks, settings: Settings) -> None:
        self.ranks = ranks
        self.settings = settings

    def pairs(self, first: Indices, second: Indices) -> Floats:
        return counted_pairs(self.ranks, self.settings, first, second)

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        simd, n = self.settings.simd, self.ranks.n
        chosen = [cheapest(simd, n, panel, self.ranks.roughness(*panel[:2])) for panel in panels]
        results = {
            method: method.panels(
                self.ranks, [*compress(panels, (one is method for one in chosen))], self.settings
            )
            for method in {*chosen}
        }
        return (next(results[method])[None] for method in chosen)

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        n, ranks = self.ranks.n, self.ranks
        usable = ranks.complete[columns] & (self.settings.min_periods <= n <= MAX_SHORT)
        if self.settings.tau_b:
            usable &= ranks.untied[columns] > 0
        tied = ranks.tied[columns[usable]]
        p, whole = len(tied), Panel(columns[usable], columns[usable], True)
        runs = min(p, int((2 * n_blocks) ** 0.5) * len(np.unique(tied)))
        work = costs.TYPICAL, n, whole, ranks.roughness(whole.rows)
        by_pairs = cheapest(*work).seconds(*work)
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
