"""Unweighted taus, each by the cheapest of the three methods."""

from collections.abc import Iterator

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.gram import gram_panels, gram_seconds, is_masked
from blocktau.kernels.group_sums import MAX_SHORT, block_totals, pairs_in_blocks
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import BlockSums, Panel, Settings, panel_from_pairs
from blocktau.kernels.threads import run_all, slices, task_count, threads_for


class PlainTaus:
    """A `TauSource` in which every observation counts alike."""

    n_points = 1
    weights = None

    def __init__(self, ranks: Ranks, settings: Settings) -> None:
        self.ranks = ranks
        self.settings = settings
        self.distinct = ranks.distinct

    def pairs(self, first: Indices, second: Indices) -> Floats:
        tau_b, min_periods, simd, threads = self.settings
        distinct = self.distinct.view(np.uint8)
        taus = np.empty(len(first))

        def count(part: slice) -> None:
            pairs = first[part], second[part]
            _native.count_pairs(
                simd, self.ranks.values, distinct, *pairs, tau_b, min_periods, taus[part]
            )

        seconds = costs.counting(self.ranks.n, len(first), not self.distinct.all())
        parts = slices(len(first), task_count(seconds, threads))
        run_all(count, parts, threads_for(seconds, threads))
        return taus[None]

    def prefers_gram(self, panel: Panel) -> bool:
        simd, n, masked = self.settings.simd, self.ranks.n, is_masked(self.distinct, panel)
        return gram_seconds(simd, n, panel, masked) < costs.counting(n, panel.n_pairs, masked)

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        use_gram = [self.prefers_gram(panel) for panel in panels]
        chosen = [panel for panel, gram in zip(panels, use_gram, strict=True) if gram]
        from_gram = gram_panels(self.ranks, chosen, self.settings)
        for panel, gram in zip(panels, use_gram, strict=True):
            yield next(from_gram)[None] if gram else panel_from_pairs(self, panel)

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        n, ranks = self.ranks.n, self.ranks
        usable = ranks.complete[columns] & (self.settings.min_periods <= n <= MAX_SHORT)
        if self.settings.tau_b:
            usable &= ranks.untied[columns] > 0
        tied = ranks.tied[columns[usable]]
        p, pairs, masked = len(tied), len(tied) ** 2 // 2, bool(tied.any())
        runs = min(p, int((2 * n_blocks) ** 0.5) * len(np.unique(tied)))
        # The two ways round differently, so the choice must not depend on the instruction set.
        by_pairs = min(costs.gram("avx2", n, p, pairs, masked), costs.counting(n, pairs, masked))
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
