"""The kernel for columns with few levels: each pair's contingency table, counted with bitsets.

A column with L levels is L - 1 planes of bits, which mark the rows above each level. The rows that
two planes share give the cumulative table, and that gives the score and the ties.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.gram import round_up
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings, panel_from_pieces
from blocktau.kernels.threads import in_order, slices, threads_for

# One side of a piece has about so many planes at most, and so many bits.
MOST_PLANES, MOST_BITS = 528, 2**26


def plane_counts(ranks: Ranks, columns: Indices) -> NDArray[np.int64]:
    """A column with gaps has one more plane, which marks its values."""
    return ranks.levels[columns] - (ranks.observed[columns] == ranks.n)


def tables_seconds(simd: str, ranks: Ranks, panel: Panel) -> float:
    if ranks.are_distinct or not all(ranks.levels[side].all() for side in panel[:2]):
        return math.inf
    height, width = (int(plane_counts(ranks, side).sum()) for side in panel[:2])
    if panel.symmetric:
        return costs.tables(simd, ranks.n, height, height * height // 2, panel.n_pairs)
    return costs.tables(simd, ranks.n, height + width, height * width, panel.n_pairs)


def packed(ranks: Ranks, columns: Indices, simd: str) -> _native.PackedLevels:
    observed, starts = ranks.observed[columns], np.append(0, plane_counts(ranks, columns).cumsum())
    planes = round_up(max(1, starts[-1]), _native.GRAM_TILE)
    chunks = math.ceil(ranks.n / _native.CHUNK_ROWS)
    bits = np.empty((chunks, planes, _native.CHUNK_STRIDE), np.uint8)
    bits[:, starts[-1] :] = 0
    sizes = np.zeros(planes, np.int64)
    for part in ranks.parts(len(columns)):
        dense = ranks.dense(columns[part])
        _native.pack_levels(simd, *dense, observed[part], starts[part.start :], bits, sizes)
    return _native.PackedLevels(observed, starts, bits, sizes)


def table_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    tau_b, min_periods, simd, threads = settings

    def count(piece: Panel) -> Floats:
        x = packed(ranks, piece.rows, simd)
        y = x if piece.symmetric else packed(ranks, piece.columns, simd)
        taus = np.ones((len(piece.rows), len(piece.columns)))
        _native.table_taus(simd, ranks.n, x, y, tau_b, min_periods, taus)
        if piece.symmetric:
            _native.mirror(taus)
        return taus

    def cut(columns: Indices, least: int) -> list[slice]:
        most = min(MOST_PLANES, MOST_BITS / ranks.n)
        count = math.ceil(plane_counts(ranks, columns).sum() / most)
        return slices(len(columns), max(least, count))

    for panel in panels:
        sharing = threads_for(tables_seconds(simd, ranks, panel) / 4, threads)
        least = math.ceil(math.sqrt(2 * sharing - 1))
        down, across = cut(panel.rows, least), cut(panel.columns, least)
        yield panel_from_pieces(partial(in_order, count, threads=sharing), panel, down, across)
