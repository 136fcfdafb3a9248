"""Kendall's tau matrix given a covariate, by kernel smoothing (the paper's section 3)."""

from typing import Any

import numpy as np

from blocktau._compute import matrices_of, select_for_matrix
from blocktau._inputs import Blocks, Groups, Labelling, Request, Table
from blocktau._limits import require_memory
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._conditioning import checked_grid, smooth, warn_of_points
from blocktau.schemes import Averaging


@Returns[DataFrame, Floats]()
def conditional_kendall_matrix(
    X: Any,
    z: Any,
    at: Any = None,
    *,
    bandwidth: Any = None,
    kernel: str = "epanechnikov",
    groups: Groups | None = None,
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> Any:
    """Estimate the matrix of Kendall's taus given a covariate, by kernel smoothing.

    At each point, every row gets a weight by how near its covariate lies to that point, and a pair
    of rows counts by the product of their weights. A random averaging uses the same pairs at every
    point.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        z: The covariate: a value, or a row of d values, for each row of `X`. A Series or DataFrame
            is matched by its index. It may also hold categories: text, booleans or a categorical.
        at: The values of the covariate at which to estimate: a list of numbers, or of rows of d
            numbers. For categories it is a list of some of them, and by default all.
        bandwidth: The bandwidth h, in the units of `z`: one number, one for each dimension of `z`,
            or "cv" to choose it by cross-validation. Leave it out for categories, each of which is
            estimated from its own rows alone.
        kernel: The smoothing kernel K: "epanechnikov", "gaussian" or "uniform". Row i has the
            weight K((z_i - at) / h).
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`. Without groups, nothing is averaged.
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
        min_periods: The least number of rows with nonzero weight that two columns must share. With
            fewer, their tau is NaN.
        rng: A seed or a NumPy Generator, for a scheme that draws its pairs.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        For an array, an array of shape (points, p, p). For a labelled table, a DataFrame whose rows
        are indexed by (at, column).

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        UndefinedTauWarning: If fewer than two rows have weight at a point, so that its taus are
            NaN.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.ConditionalGaussian(1, 1, 0, 0, lambda z: 0.6 * z)
        >>> X, z = model.sample(n=2000, rng=1)
        >>> bt.conditional_kendall_matrix(X, z, [0.2, 0.5, 0.8], bandwidth=0.2)[:, 0, 1].round(2)
        array([0.13, 0.31, 0.46])
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs)
    grid = checked_grid(request, z, at, bandwidth, kernel)
    at = grid.at
    require_memory(
        len(at) * table.p**2,
        f"A result of {len(at):,} x {table.p:,} x {table.p:,} taus",
        "Use fewer points, or conditional_intergroup_tau for the block means alone.",
    )
    groups = given_or_found(groups, table, n_jobs)
    selection = select_for_matrix(table, groups, averaging, n_pairs, blocks, rng)
    ranks, undefined, nan_propagated = request.rank()
    passes, nan_propagated, bandwidth = smooth(
        request, ranks, nan_propagated, grid, bandwidth, kernel, selection
    )

    matrices = matrices_of(passes, selection, undefined, nan_propagated)
    lost = np.isnan(np.diagonal(matrices, axis1=1, axis2=2)) & ~undefined & ~nan_propagated
    warn_of_points(grid, lost, f"for {table.describe(np.flatnonzero(lost.any(axis=0)))} ")
    return Labelling(table.labels, at)(matrices)
