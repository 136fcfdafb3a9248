"""Kendall's tau matrix, with averaged blocks if groups are given (the paper's section 2)."""

from typing import Any

import numpy as np

from blocktau._compute import Passes, average_in_place, matrices_of, plain_matrix, select_for_matrix
from blocktau._inputs import Blocks, Groups, Labelling, Request, Table
from blocktau._limits import require_memory
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.kernels import is_tiny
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
    """Compute the matrix of Kendall's taus, with one estimate for each block if groups are given.

    Kendall's tau of two columns x and y is the mean of sign(x_i - x_j) sign(y_i - y_j) over all
    pairs of rows i < j. A block is the part of the matrix between two groups of columns. Every
    entry of an averaged block holds the same estimate, and the taus within a group are left as they
    are.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`. Without groups, nothing is averaged.
        weights: A weight of at least zero for each row. A pair of rows counts by the product of
            their weights. A Series is matched by its index.
        averaging: How one tau is made of a block: the mean of all its pairs ("block"), of one row
            ("row"), of its diagonal ("diag") or of random pairs ("random"). If all pairs take too
            long, use "corrected_diag", which is nearly as precise. "naive" averages nothing. It may
            also be a function of the block's taus, such as `np.median`, or a function marked with
            `blocktau.schemes.scheme`.
        n_pairs: The number of pairs that a scheme other than "block" averages. By default it is
            the size of the smaller group.
        blocks: The blocks to average, as pairs of group labels. By default, all between two groups.
        variant: "b" for tau-b, which corrects for ties as SciPy, pandas and R do. "a" for tau-a,
            which the paper uses.
        nan_policy: "omit" computes each tau on the rows where both columns have a value.
            "propagate" gives NaN for every estimate that uses a column with a missing value.
            "raise" refuses missing values.
        min_periods: The least number of rows that two columns must share. With fewer, their tau is
            NaN, and averages leave it out.
        rng: A seed or a NumPy Generator, for a scheme that draws its pairs.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        The p x p matrix. It is an array for an array, and a labelled DataFrame for a labelled
        table.

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        UndefinedTauWarning: If a column is constant or nearly empty, so that its taus are NaN.

    Examples:
        >>> import blocktau as bt
        >>> bt.kendall_matrix([[1, 1], [1, 2], [2, 2], [3, 3]])
        array([[1. , 0.8],
               [0.8, 1. ]])
        >>> X = bt.models.Gaussian([[1, 0.5, 0.2], [0.5, 1, 0.2], [0.2, 0.2, 1]]).sample(500, rng=1)
        >>> bt.kendall_matrix(X, groups=["a", "a", "b"]).round(2)
        array([[1.  , 0.44, 0.21],
               [0.44, 1.  , 0.21],
               [0.21, 0.21, 1.  ]])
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
    needs_ranks = weights is not None or (selection is not None and selection.corrected)
    # Taking the blocks apart from the rest pays only with several times as many rows.
    is_small = is_tiny(table.n if selection is None else table.n // 4, table.p)
    if is_small and nan_policy == "omit" and not needs_ranks:
        matrices = plain_matrix(table.read(slice(None)), request.settings)[None]
        if not np.isnan(matrices).any():  # otherwise the long way finds the cause, and says it
            if selection is not None:
                average_in_place(matrices, selection)
            return label(matrices)

    ranks, undefined, nan_propagated = request.rank(keep_sparse=selection is None)
    passes = Passes(ranks, request.settings, request.weighting)
    return label(matrices_of(passes, selection, undefined, nan_propagated))
