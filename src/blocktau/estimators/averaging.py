"""Averages the blocks of a matrix that is already known."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from blocktau._types import Flags, Floats, Indices, Seed
from blocktau.estimators.labelling import Labelling
from blocktau.estimators.means import between_means
from blocktau.estimators.selection import select_for_matrix
from blocktau.inputs import Blocks, Groups, Table
from blocktau.kernels import BlockSums, Panel


class KnownTaus:
    """A `TauSource` that looks its answers up."""

    n_points = 1

    def __init__(self, tau: Floats) -> None:
        self.tau = tau

    def pairs(self, first: Indices, second: Indices) -> Floats:
        return self.tau[first, second][None]

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        return (self.tau[np.ix_(panel.rows, panel.columns)][None] for panel in panels)

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        return np.zeros(len(columns), bool)

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        raise AssertionError("no column is summable")


def average_blocks(
    tau: Any,
    groups: Groups,
    *,
    averaging: str = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    rng: Seed = None,
) -> Any:
    """What `kendall_matrix` gives with these arguments, from the plain matrix of the same data.

    It saves work where several groupings or averagings of one sample are compared.
    """
    values = np.array(tau, dtype=np.float64)
    if values.ndim != 2 or not np.array_equal(values, values.T, equal_nan=True):
        raise ValueError("tau must be a symmetric matrix.")
    if len(values) == 1:
        return tau
    table = Table(tau, "tau")
    if selection := select_for_matrix(table, groups, averaging, n_pairs, blocks, rng):
        by_column = np.ix_(selection.grouping.codes, selection.grouping.codes)
        means = between_means(KnownTaus(values), selection, np.zeros(table.p, bool))[0]
        values = np.where(selection.wanted[by_column], means[by_column], values)
    return Labelling(table.names if table.is_frame else None)(values[None])
