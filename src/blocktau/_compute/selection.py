"""Applies a scheme to every block of a grouping."""

from dataclasses import dataclass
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


class ListedPairs(NamedTuple):
    """Pairs of columns, with the pairs of one block together."""

    first: Indices
    second: Indices


@dataclass(frozen=True)
class Selection:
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


def select(
    grouping: Grouping, averaging: Averaging, n_pairs: int | None, blocks: Blocks | None, rng: Seed
) -> Selection:
    chosen = scheme_of(averaging)
    require_memory(
        6 * len(grouping) ** 2, f"Averaging between {len(grouping):,} groups", "Use fewer groups."
    )
    wanted = grouping.wanted(blocks)
    if chosen is None:
        if n_pairs is not None:
            raise ValueError("A function of a block's taus gets all of them, so leave out n_pairs.")
        return Selection(grouping, wanted, None, averaging)
    generator = np.random.default_rng(rng)
    smaller, larger = oriented_blocks(grouping, wanted)
    sizes, starts, order = grouping.sizes, grouping.starts, grouping.order

    # Blocks of one shape share a call of the scheme, so a thousand groups cost little.
    shapes = sizes[smaller] * (sizes.max() + 1) + sizes[larger]
    by_shape = np.argsort(shapes, kind="stable")
    firsts, seconds = [np.empty(0, np.intp)], [np.empty(0, np.intp)]
    for alike in np.split(by_shape, np.flatnonzero(np.diff(shapes[by_shape])) + 1):
        if len(alike) == 0:
            continue
        small, large = smaller[alike], larger[alike]
        block = Block(int(sizes[small[0]]), int(sizes[large[0]]), n_pairs, generator, len(alike))
        if chosen is SCHEMES["block"]:
            block.n_pairs(at_most=block.size)
            continue
        first, second = choose_pairs(averaging, block)
        firsts.append(order[starts[small, None] + first].ravel())
        seconds.append(order[starts[large, None] + second].ravel())
    if chosen is SCHEMES["block"]:
        return Selection(grouping, wanted, None)
    listed = ListedPairs(np.concatenate(firsts), np.concatenate(seconds))
    return Selection(grouping, wanted, listed, corrected=is_corrected(averaging))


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
