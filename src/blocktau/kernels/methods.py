"""The methods for a panel of unweighted taus. All agree bit for bit, so the cheapest is used."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import costs
from blocktau.kernels.counting import counted_panels, counting_seconds
from blocktau.kernels.gram import gram_panels, gram_seconds
from blocktau.kernels.instruction_set import instruction_set
from blocktau.kernels.merging import merged_panels, merging_seconds
from blocktau.kernels.rank_sums import rank_sums_seconds, summed_panels, unusual_rows
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings, panel_from_pieces, pieces_of
from blocktau.kernels.tables import table_panels, tables_seconds

SecondsBySize = Callable[[str, int, Panel, float], float]
# Columns are cheap to pair, or to lead with, if they have so few levels.
KINDS_OF_LEVELS = (1, 3, 9)


class Method(NamedTuple):
    """`seconds` takes the instruction set first, and is infinite if the method does not apply."""

    name: str
    seconds: Callable[[str, Ranks, Panel], float]
    panels: Callable[[Ranks, list[Panel], Settings], Iterator[Floats]]


def if_dense(seconds: SecondsBySize, simd: str, ranks: Ranks, panel: Panel) -> float:
    if ranks.is_sparse:
        return math.inf
    return seconds(simd, ranks.n, panel, ranks.roughness(panel.rows, panel.columns))


def by_kind(ranks: Ranks, columns: Indices) -> list[Indices]:
    """Group the places of the columns: by their levels if few, and else by how sparse they are."""
    kinds = np.searchsorted(KINDS_OF_LEVELS, ranks.levels[columns], "right")
    kinds[(kinds == 0) & (unusual_rows(ranks, columns) < ranks.n / 2)] = -1
    return [np.flatnonzero(kinds == kind) for kind in set(kinds.tolist())]


def mixed_seconds(simd: str, ranks: Ranks, panel: Panel) -> float:
    if ranks.roughness(panel.rows, panel.columns) < 1:
        return math.inf
    pieces = pieces_of(panel, by_kind(ranks, panel.rows), by_kind(ranks, panel.columns))
    if len(pieces) == 1:
        return math.inf
    return sum(least_seconds(simd, ranks, piece) for _, _, piece in pieces)


def mixed_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    """Give each two kinds of column the method that is cheapest for them."""
    compute = partial(cheapest_panels, ranks, settings=settings)
    for panel in panels:
        down, across = by_kind(ranks, panel.rows), by_kind(ranks, panel.columns)
        yield panel_from_pieces(compute, panel, down, across)


METHODS = (
    Method("gram", partial(if_dense, gram_seconds), gram_panels),
    Method("merging", partial(if_dense, merging_seconds), merged_panels),
    Method("counting", partial(if_dense, counting_seconds), counted_panels),
    Method("tables", tables_seconds, table_panels),
    Method("rank sums", rank_sums_seconds, summed_panels),
    Method("mixed", mixed_seconds, mixed_panels),
)


def cheapest(simd: str, ranks: Ranks, panel: Panel) -> Method:
    return min(METHODS, key=lambda method: method.seconds(simd, ranks, panel))


def least_seconds(simd: str, ranks: Ranks, panel: Panel) -> float:
    return min(method.seconds(simd, ranks, panel) for method in METHODS)


def cheapest_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    chosen = [cheapest(settings.simd, ranks, panel) for panel in panels]
    own: dict[Method, list[Panel]] = {}
    for method, panel in zip(chosen, panels, strict=True):
        own.setdefault(method, []).append(panel)
    results = {method: method.panels(ranks, own[method], settings) for method in own}
    return (next(results[method]) for method in chosen)


def matrix_seconds(n: int, p: int, roughness: float) -> float:
    """Return the cost of a whole matrix of columns with many levels, ranking included."""
    work = instruction_set(), n, Panel(np.arange(p), np.arange(p), True), roughness
    least = min(gram_seconds(*work), merging_seconds(*work), counting_seconds(*work))
    return least + costs.ranking(n, p)
