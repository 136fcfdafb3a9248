"""Averages the blocks of a matrix that is already known."""

from typing import Any

import numpy as np

from blocktau._engine import (
    Blocks,
    Groups,
    Labelling,
    Table,
    average_in_place,
    select_for_matrix,
    symmetrised,
)
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.schemes import Averaging


@Returns[DataFrame, Floats]()
def average_blocks(
    tau: Any,
    groups: Groups,
    *,
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    rng: Seed = None,
) -> Any:
    """What `kendall_matrix` gives with these arguments, from the plain matrix of the same data.

    It saves work where several groupings or averagings of one sample are compared.
    """
    values = np.array(tau, dtype=np.float64)
    values = symmetrised(values)
    if len(values) == 1:
        return tau.copy() if hasattr(tau, "copy") else values
    table = Table(tau, "tau")
    if selection := select_for_matrix(table, groups, averaging, n_pairs, blocks, rng):
        average_in_place(values[None], selection)
    return Labelling(table.labels)(values[None])
