"""Averages the blocks of a matrix that is already known."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Unpack, overload

import numpy as np

from blocktau._engine.labelling import Labelling
from blocktau._engine.means import between_means
from blocktau._engine.selection import Selection, select_for_matrix
from blocktau._types import Array, Flags, Floats, Frame, Indices, Seed
from blocktau.estimators._options import AveragingOptions
from blocktau.inputs import Blocks, Groups, Table
from blocktau.kernels import BlockSums, Panel

if TYPE_CHECKING:
    import pandas as pd


class KnownTaus:
    """A `TauSource` that looks its answers up in (points, p, p) matrices."""

    def __init__(self, taus: Floats) -> None:
        self.taus, self.n_points = taus, len(taus)

    def pairs(self, first: Indices, second: Indices) -> Floats:
        return self.taus[:, first, second]

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        return (self.taus[:, panel.rows[:, None], panel.columns] for panel in panels)

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        return np.zeros(len(columns), bool)

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        raise AssertionError("no column is summable")


def average_in_place(matrices: Floats, selection: Selection) -> None:
    codes = selection.grouping.codes
    means = between_means(KnownTaus(matrices), selection, np.zeros(len(codes), bool))
    wanted = selection.wanted[codes[:, None], codes]
    np.copyto(matrices, means[:, codes[:, None], codes], where=wanted)


@overload
def average_blocks(
    tau: Frame, groups: Groups, **options: Unpack[AveragingOptions]
) -> "pd.DataFrame": ...
@overload
def average_blocks(tau: Array, groups: Groups, **options: Unpack[AveragingOptions]) -> Floats: ...
def average_blocks(
    tau: Any,
    groups: Groups,
    *,
    averaging: str = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    rng: Seed = None,
) -> "Floats | pd.DataFrame":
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
        average_in_place(values[None], selection)
    return Labelling(table.labels)(values[None])
