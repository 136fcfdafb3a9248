"""Kendall's tau matrix, with averaged blocks if groups are given (the paper's section 2)."""

from typing import Any

import numpy as np

from blocktau._engine import (
    Blocks,
    Groups,
    Labelling,
    Passes,
    Request,
    Table,
    matrices_of,
    require_memory,
    select_for_matrix,
)
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.kernels import is_tiny, tiny_matrix
from blocktau.schemes import Averaging


@Returns[DataFrame, Floats]()
def kendall_matrix(
    X: Any,
    groups: Groups | None = None,
    *,
    weights: Any = None,
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> Any:
    """The p x p matrix of Kendall's taus, with one estimate for each block between two groups.

    Args:
        X: A table with a row an observation. An array or sparse matrix gives an array. A pandas,
            polars or Arrow table gives a labelled DataFrame.
        groups: One label a column, a mapping from column name to label, or "auto" for
            `find_groups`. Without groups, nothing is averaged.
        weights: One for each row. A pair of rows counts by the product of their weights, and a
            row with weight zero is left out.
        averaging: Which pairs of a block to average: "block" (all), "row", "diag" or "random".
            "naive" averages nothing.
        n_pairs: How many pairs "row", "diag" and "random" take; by default, the size of the
            smaller group.
        blocks: The pairs of group labels to average; by default, all.
        variant: "b" corrects for ties, as SciPy, pandas and R do. "a" is the paper's formula.
        nan_policy: "omit" deletes gaps pair by pair. "propagate" gives NaN for any estimate that
            uses a column with a gap. "raise" refuses gaps.
        min_periods: A pair with fewer shared observations is NaN, and left out of averages.
        rng: A seed or Generator, for "random".
        n_jobs: Threads; by default, the cores that the process was given.

    >>> kendall_matrix([[1, 1], [1, 2], [2, 2], [3, 3]])
    array([[1. , 0.8],
           [0.8, 1. ]])
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs, weights)
    require_memory(
        table.p**2,
        f"A matrix of {table.p:,} x {table.p:,} taus",
        "Check that a row is an observation. For block means alone, use intergroup_tau.",
    )
    groups = given_or_found(groups, table, n_jobs)
    selection = select_for_matrix(table, groups, averaging, n_pairs, blocks, rng)
    label = Labelling(table.labels)
    if selection is None and weights is None and nan_policy == "omit" and is_tiny(table.n, table.p):
        matrix = tiny_matrix(table.read(slice(None)), request.settings)
        if not np.isnan(matrix).any():  # otherwise the long way finds the cause, and says it
            return label(matrix[None])

    ranks, undefined, nan_propagated = request.rank()
    passes = Passes(ranks, request.settings, request.weighting)
    return label(matrices_of(passes, selection, undefined, nan_propagated))
