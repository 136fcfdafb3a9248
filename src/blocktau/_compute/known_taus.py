"""Averages the blocks of matrices that have already been computed."""

from collections.abc import Iterator

import numpy as np

from blocktau._compute.means import Tally, between_means
from blocktau._compute.selection import Selection
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import BlockSums, Panel, spread_means
from blocktau.schemes import Averaging, is_corrected


class KnownTaus:
    """A `TauSource` that reads the taus from matrices of shape (points, p, p)."""

    def __init__(self, taus: Floats) -> None:
        self.taus, self.n_points = taus, len(taus)

    def pairs(self, first: Indices, second: Indices) -> Floats:
        return self.taus[:, first, second]

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        return (self.taus.take(panel.rows, 1).take(panel.columns, 2) for panel in panels)

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        return np.zeros(len(columns), bool)

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        raise AssertionError("no column is summable")


def refuse_correction(averaging: Averaging) -> None:
    if is_corrected(averaging):
        raise ValueError(
            "averaging='corrected_diag' approximates a block's mean from the ranks, so that most "
            "of its taus need not be computed. Here all of them are at hand. Use "
            "averaging='block', which is exact and takes no longer."
        )


def average_in_place(matrices: Floats, selection: Selection) -> None:
    codes = selection.grouping.codes
    source = KnownTaus(matrices)
    if selection.listed is None and selection.statistic is None:  # no tau need be copied
        tally, every = Tally(source, selection.grouping), np.arange(len(codes))
        tally.add_taus(Panel(every, every, True), matrices)
        means = tally.means(selection.wanted)
    else:
        means = between_means(source, selection, np.zeros(len(codes), bool))
    spread_means(means, selection.wanted, codes, matrices)
