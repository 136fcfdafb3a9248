"""Applies a scheme to every block of a grouping."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from blocktau._inputs import Blocks, Columns, Grouping, Groups
from blocktau._limits import require_memory
from blocktau._types import Flags, Indices, Seed
from blocktau.schemes import (
    SCHEMES,
    Averaging,
    Block,
    check_averaging,
    choose_pairs,
    is_corrected,
    scheme_of,
)

FEW_COLUMNS = 256
# These choose the same pairs on every call.
FIXED_SCHEMES = [SCHEMES[name] for name in ("naive", "row", "row_transposed", "diag")]


class ListedPairs(NamedTuple):
    """Pairs of columns, with the pairs of one block together."""

    first: Indices
    second: Indices


class Selection(NamedTuple):
    """The blocks to average, and their pairs. If `listed` is None, every pair of each is used.

    `statistic` is the user's function of a block's taus, which takes the place of their mean. If
    `corrected`, the mean of the listed pairs gets the control variate of `correction.py`.
    """

    grouping: Grouping
    wanted: Flags
    listed: ListedPairs | None
    statistic: Any = None
    corrected: bool = False

    @property
    def only(self) -> ListedPairs | None:
        """The pairs on which alone the estimates rest, or None if they rest on whole blocks."""
        return None if self.corrected else self.listed


class Shape(NamedTuple):
    """The blocks between groups of two sizes. The starts are those of each block's groups."""

    smaller: int
    larger: int
    small_starts: Indices
    large_starts: Indices


class Layout:
    """The blocks to average, sorted by shape. It depends on no label."""

    def __init__(self, grouping: Grouping, wanted: Flags) -> None:
        self.order, self.wanted = grouping.order, wanted
        smaller, larger = oriented_blocks(grouping, wanted)
        sizes, starts = grouping.sizes, grouping.starts
        # Blocks of one shape share a call of the scheme, so a thousand groups cost little.
        keys = sizes[smaller] * (sizes.max() + 1) + sizes[larger]
        by_shape = np.argsort(keys, kind="stable")
        self.shapes: list[Shape] = []
        for alike in np.split(by_shape, np.flatnonzero(np.diff(keys[by_shape])) + 1):
            if len(alike):
                small, large = smaller[alike], larger[alike]
                shape = int(sizes[small[0]]), int(sizes[large[0]])
                self.shapes.append(Shape(*shape, starts[small, None], starts[large, None]))
        self.fixed: dict[Averaging, ListedPairs] = {}

    def pairs(self, chosen: Averaging, n_pairs: int | None, rng: Seed) -> ListedPairs:
        is_fixed = n_pairs is None and chosen in FIXED_SCHEMES
        if is_fixed and chosen in self.fixed:
            return self.fixed[chosen]
        generator = np.random.default_rng(rng)
        firsts, seconds = [], []
        for smaller, larger, small_starts, large_starts in self.shapes:
            block = Block(smaller, larger, n_pairs, generator, len(small_starts))
            first, second = choose_pairs(chosen, block)
            firsts.append((small_starts + first).ravel())
            seconds.append((large_starts + second).ravel())
        listed = ListedPairs(self.columns_at(firsts), self.columns_at(seconds))
        if is_fixed:
            self.fixed[chosen] = listed
        return listed

    def columns_at(self, places: list[Indices]) -> Indices:
        if len(places) == 1:
            return self.order[places[0]]
        return self.order[np.concatenate([np.empty(0, np.intp), *places])]


@lru_cache(16)
def remembered_layout(codes: bytes, count: int) -> Layout:
    """Laying out the blocks would be most of a small call, and a loop repeats the same groups."""
    grouping = Grouping(list(range(count)), np.frombuffer(codes, np.intp))
    return Layout(grouping, grouping.wanted(None))


def select(
    grouping: Grouping, averaging: Averaging, n_pairs: int | None, blocks: Blocks | None, rng: Seed
) -> Selection:
    chosen, count = scheme_of(averaging), len(grouping)
    if blocks is None and len(grouping.codes) <= FEW_COLUMNS:
        layout = remembered_layout(grouping.codes.tobytes(), count)
    else:
        require_memory(6 * count**2, f"Averaging between {count:,} groups", "Use fewer groups.")
        layout = Layout(grouping, grouping.wanted(blocks))
    if chosen is None:
        if n_pairs is not None:
            raise ValueError("A function of a block's taus gets all of them, so leave out n_pairs.")
        return Selection(grouping, layout.wanted, None, averaging)
    if chosen is SCHEMES["block"]:
        if n_pairs is not None and layout.shapes:  # an impossible one is refused, though unused
            smallest = min(layout.shapes, key=lambda shape: shape.smaller * shape.larger)
            block = Block(smallest.smaller, smallest.larger, n_pairs, np.random.default_rng(rng))
            block.n_pairs(at_most=block.size)
        return Selection(grouping, layout.wanted, None)
    listed = layout.pairs(chosen, n_pairs, rng)
    return Selection(grouping, layout.wanted, listed, None, is_corrected(chosen))


def select_for_matrix(
    table: Columns,
    groups: Groups | None,
    averaging: Averaging,
    n_pairs: int | None,
    blocks: Blocks | None,
    rng: Seed,
) -> Selection | None:
    """Do as `select`, but return None if nothing is to be averaged."""
    check_averaging(averaging)
    if groups is None and n_pairs is None and blocks is None:
        return None
    grouping = Grouping.of(groups, table)
    selection = select(grouping, averaging, n_pairs, blocks, rng)
    single_pairs = len(grouping) == table.p and selection.statistic is None
    return None if scheme_of(averaging) is SCHEMES["naive"] or single_pairs else selection


def oriented_blocks(grouping: Grouping, wanted: Flags) -> tuple[Indices, Indices]:
    """List each wanted block once, with its smaller group first.

    Of two groups of equal size, the one with the earlier column comes first. So renaming the groups
    does not change the result.
    """
    ranking = np.lexsort((grouping.order[grouping.starts], grouping.sizes))
    first, second = np.nonzero(np.triu(wanted[np.ix_(ranking, ranking)]))
    return ranking[first], ranking[second]
