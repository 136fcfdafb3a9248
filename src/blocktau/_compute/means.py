"""The mean tau of each block. Undefined pairs are left out of a mean."""

import numpy as np

from blocktau._compute.correction import Correction
from blocktau._compute.selection import ListedPairs, Selection
from blocktau._compute.statistics import block_statistics
from blocktau._inputs import Grouping
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import (
    Panel,
    PlainTaus,
    TauSource,
    WeightedTaus,
    add_listed_taus,
    add_panel_taus,
    cut_into_panels,
    divide_sums,
)


class Tally:
    """Sums and counts of taus over the ordered pairs of columns, for each pair of groups."""

    def __init__(self, source: TauSource, grouping: Grouping) -> None:
        self.source = source
        self.grouping, self.codes = grouping, grouping.codes
        self.sums = np.zeros((2, source.n_points, len(grouping), len(grouping)))

    def add(self, first: Indices, second: Indices, total: Floats, count: Floats) -> None:
        """Add to the blocks (first, second), which must be distinct, and to their transposes."""
        more = np.array([total, count])
        self.sums[..., first, second] += more
        self.sums[..., second, first] += more

    def add_listed(self, listed: ListedPairs) -> None:
        if len(listed.first):
            add_listed_taus(self.source.pairs(*listed), *listed, self.codes, self.sums)

    def add_corrections(self, listed: ListedPairs, blocks: Indices) -> None:
        """Move the mean of each of these blocks by its control variate."""
        assert isinstance(self.source, PlainTaus | WeightedTaus)
        amounts = [
            Correction(self.source, point, self.grouping, listed, blocks).amounts
            for point in range(self.source.n_points)
        ]
        first, second = blocks.T
        counts = self.sums[1][:, first, second]
        self.add(first, second, counts * amounts, np.zeros_like(counts))

    def add_panels(self, panels: list[Panel]) -> None:
        for panel, taus in zip(panels, self.source.panels(panels), strict=True):
            self.add_taus(panel, taus)

    def add_taus(self, panel: Panel, taus: Floats) -> None:
        add_panel_taus(taus, *panel, self.codes, self.sums)

    def add_whole_blocks(self, columns: Indices, blocks: Indices) -> None:
        """Add every tau of these blocks. Other blocks among `columns` may be added too."""
        summable = self.source.summable(columns, len(blocks))
        if np.count_nonzero(summable):
            quick, rest = columns[summable], columns[~summable]
            total, count = self.source.block_sums(quick, self.codes[quick], blocks)
            once = np.where(blocks[:, 0] == blocks[:, 1], 0.5, 1)
            self.add(blocks[:, 0], blocks[:, 1], total * once, count * once)
            if len(rest):
                self.add_panels(cut_into_panels(rest) + cut_into_panels(rest, quick))
        elif len(blocks) == 1 and blocks[0, 0] != blocks[0, 1]:
            self.add_panels(cut_into_panels(*map(self.grouping.members, blocks[0].tolist())))
        else:
            self.add_panels(cut_into_panels(columns))

    def means(self, wanted: Flags) -> Floats:
        means = np.empty(self.sums.shape[1:])
        divide_sums(self.sums, wanted, means)
        return means


def between_means(source: TauSource, selection: Selection, nan_propagated: Flags) -> Floats:
    """Return the block means, (points, K, K). The diagonal and unwanted blocks are NaN."""
    grouping, listed, wanted = selection.grouping, selection.listed, selection.wanted
    if np.count_nonzero(nan_propagated):
        wanted = without_propagated(selection, nan_propagated)
    if selection.statistic is not None:
        return block_statistics(source, grouping, wanted, selection.statistic)
    tally = Tally(source, grouping)
    if listed is None:
        involved = np.take(wanted.any(axis=0), grouping.codes[grouping.order])
        tally.add_whole_blocks(grouping.order[involved], upper_blocks(wanted))
    else:
        tally.add_listed(listed)
        if selection.corrected and wanted.any():
            tally.add_corrections(listed, upper_blocks(wanted))
    return tally.means(wanted)


def upper_blocks(wanted: Flags) -> Indices:
    first, second = wanted.nonzero()
    above = first < second
    return np.array([first[above], second[above]]).T.copy()


def without_propagated(selection: Selection, nan_propagated: Flags) -> Flags:
    """Return the wanted blocks whose estimates use none of these columns."""
    codes, wanted, only = selection.grouping.codes, selection.wanted.copy(), selection.only
    if only is None:
        wanted[codes[nan_propagated]] = wanted[:, codes[nan_propagated]] = False
    else:
        hit = nan_propagated[only.first] | nan_propagated[only.second]
        first, second = codes[only.first[hit]], codes[only.second[hit]]
        wanted[first, second] = wanted[second, first] = False
    return wanted


def within_means(source: TauSource, grouping: Grouping, nan_propagated: Flags) -> Floats:
    """Return the mean tau within each group, with the shape (points, K)."""
    wanted = grouping.sizes > 1
    wanted[grouping.codes[nan_propagated]] = False
    tally = Tally(source, grouping)
    for group in np.flatnonzero(wanted).tolist():
        tally.add_whole_blocks(grouping.members(group), np.array([[group, group]]))
    return np.diagonal(tally.means(np.diag(wanted)), axis1=1, axis2=2)
