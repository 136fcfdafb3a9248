"""The control variate of "corrected_diag": Spearman's rho of the block, less that of its pairs.

With C for the inner product of two columns' scores, and O for their overlap, the correction is

    (m mean(O) - mean(C)) / O_block,  where  m = C_block / O_block.

The means are over the chosen pairs, and C_block and O_block are the means over the whole block, so
its expectation over the choice is zero. Without gaps every overlap is 1.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from blocktau._compute.selection import ListedPairs
from blocktau._inputs import Grouping
from blocktau._limits import require_memory
from blocktau._types import Floats, Indices
from blocktau.kernels import (
    PlainTaus,
    Scores,
    WeightedTaus,
    in_order,
    pair_weight,
    rank_scores,
    score_terms,
    slices,
)

Result = TypeVar("Result")
# This many scores stay in cache.
VALUES_AT_A_TIME = 2**16


class Correction:
    """The correction of some blocks, at one grid point. `blocks` lists pairs of group codes."""

    def __init__(
        self,
        source: PlainTaus | WeightedTaus,
        point: int,
        grouping: Grouping,
        listed: ListedPairs,
        blocks: Indices,
    ) -> None:
        self.ranks, self.settings, self.blocks = source.ranks, source.settings, blocks
        self.grouping = grouping
        self.weights = np.ones(self.ranks.n) if source.weights is None else source.weights[point]
        self.roots = np.sqrt(self.weights)
        self.sum_groups()
        self.choose(listed)

        one, other = self.places.T
        pairs = self.sizes[one] * self.sizes[other]
        products, overlaps = ((sums @ sums.T)[one, other] for sums in (self.values, self.presence))
        self.rho = ratio(products, overlaps)
        chosen_products, chosen_overlaps = self.sum_chosen()
        # The factors of a chosen pair's C - m O in the correction, and of any pair's.
        self.of_chosen = -ratio(pairs, overlaps * np.bincount(self.owners, minlength=len(blocks)))
        self.of_any = -self.of_chosen * ratio(chosen_overlaps, overlaps)
        self.amounts = self.of_chosen * (chosen_products - self.rho * chosen_overlaps)

    def scores(self, columns: Indices) -> Scores:
        return rank_scores(self.ranks, columns, self.roots, self.settings)

    def in_parts(
        self, work: Callable[[slice], Result], length: int
    ) -> Iterator[tuple[slice, Result]]:
        """The parts do not depend on the threads, so neither does the order of additions."""
        parts = slices(length, length * self.ranks.n // VALUES_AT_A_TIME + 1)
        threads = self.settings.threads if len(parts) > 2 else 1
        return zip(parts, in_order(work, parts, threads), strict=True)

    def sum_groups(self) -> None:
        """Add up the scores of each group in the blocks. `places` finds a block's two sums."""
        groups, grouping = np.unique(self.blocks), self.grouping
        self.places = groups.searchsorted(self.blocks)
        require_memory(
            2 * len(groups) * self.ranks.n,
            f"corrected_diag between {len(groups):,} groups",
            "Use fewer groups, or averaging='shuffled_diag'.",
        )
        columns = grouping.order[np.isin(grouping.codes[grouping.order], groups)]
        owners = groups.searchsorted(grouping.codes[columns])
        self.values, self.presence = np.zeros((2, len(groups), self.ranks.n))
        self.has_tau = np.zeros(len(grouping.codes), bool)
        for part, scores in self.in_parts(lambda part: self.scores(columns[part]), len(columns)):
            add_rows(self.values, owners[part], scores.values)
            add_rows(self.presence, owners[part], scores.presence)
            self.has_tau[columns[part]] = scores.has_tau
        self.sizes = np.bincount(owners, self.has_tau[columns], len(groups))

    def choose(self, listed: ListedPairs) -> None:
        """Keep the pairs of these blocks whose columns have taus, sorted by their block."""
        size, codes = len(self.grouping), self.grouping.codes
        number = np.full((size, size), -1)
        one, other = self.blocks.T
        number[one, other] = number[other, one] = np.arange(len(self.blocks))
        owners = number[codes[listed.first], codes[listed.second]]
        usable = self.has_tau[listed.first] & self.has_tau[listed.second]
        kept = np.flatnonzero((owners >= 0) & usable)
        kept = kept[np.argsort(owners[kept], kind="stable")]
        self.first, self.second, self.owners = listed.first[kept], listed.second[kept], owners[kept]

    def sum_chosen(self) -> Floats:
        """Return, for each block, the sums of C and of O over its chosen pairs."""

        def of_pairs(part: slice) -> tuple[Floats, Floats]:
            one, other = self.scores(self.first[part]), self.scores(self.second[part])
            return (
                np.einsum("ki,ki->k", one.values, other.values),
                np.einsum("ki,ki->k", one.presence, other.presence),
            )

        found = np.empty((2, len(self.owners)))
        for part, both in self.in_parts(of_pairs, len(self.owners)):
            found[:, part] = both
        return np.array([np.bincount(self.owners, row, len(self.blocks)) for row in found])

    def jackknife_terms(self) -> Floats:
        """Return the terms of each block's correction, on the scale of those of a tau."""
        terms = np.zeros((len(self.blocks), self.ranks.n))
        self.add_chosen_terms(terms, self.first, self.second)
        self.add_chosen_terms(terms, self.second, self.first)
        self.add_block_terms(terms, side=0)
        self.add_block_terms(terms, side=1)
        total = self.weights.sum()
        with np.errstate(divide="ignore", invalid="ignore"):  # a tau's own terms are then NaN too
            share = self.weights * (total - self.weights) / pair_weight(self.weights)
            return terms * np.sqrt(1 - self.weights / total) / (1 - share)

    def add_chosen_terms(self, terms: Floats, columns: Indices, partners: Indices) -> None:
        def of_part(part: slice) -> Floats:
            values, presence, _ = self.scores(partners[part])
            return self.terms_of(columns[part], self.owners[part], values, presence, self.of_chosen)

        for part, found in self.in_parts(of_part, len(columns)):
            add_rows(terms, self.owners[part], found)

    def add_block_terms(self, terms: Floats, side: int) -> None:
        """Add the part of the columns on one side, each against the other group's summed scores."""
        groups = self.blocks[:, side]
        columns = np.concatenate([self.grouping.members(group) for group in groups.tolist()])
        owners = np.repeat(np.arange(len(groups)), self.grouping.sizes[groups])

        def of_part(part: slice) -> Floats:
            other = self.places[owners[part], 1 - side]
            values, presence = self.values[other], self.presence[other]
            return self.terms_of(columns[part], owners[part], values, presence, self.of_any)

        for part, found in self.in_parts(of_part, len(columns)):
            add_rows(terms, owners[part], found)

    def terms_of(
        self, columns: Indices, owners: Indices, values: Floats, presence: Floats, factors: Floats
    ) -> Floats:
        presence = self.rho[owners, None] * presence
        found = score_terms(self.ranks, columns, self.roots, self.settings, values, presence)
        return factors[owners, None] * found


def ratio(numerators: Floats, denominators: Floats) -> Floats:
    """Zero where a block has no rows or no pairs, so that it gets no correction."""
    return numerators / np.where(denominators > 0, denominators, np.inf)


def add_rows(sums: Floats, owners: Indices, rows: Floats) -> None:
    """Add each row to that of `sums` which it belongs to. `owners` is sorted."""
    if owners[0] == owners[-1]:  # `reduceat` is slow on long rows
        sums[owners[0]] += rows.sum(axis=0)
    else:
        distinct, starts = np.unique(owners, return_index=True)
        sums[distinct] += np.add.reduceat(rows, starts)
