"""One tau for each pair of groups, given a covariate (the paper's section 3)."""

from typing import Any

import numpy as np

from blocktau._compute import select
from blocktau._inference import LocalFit
from blocktau._inputs import (
    Blocks,
    Grouping,
    Groups,
    Labelling,
    Request,
    Table,
    is_auto,
)
from blocktau._limits import require_memory
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._conditioning import checked_grid, smooth, warn_of_points
from blocktau.estimators._results import ConditionalIntergroupTau, Estimation
from blocktau.schemes import Averaging


@Returns[ConditionalIntergroupTau[DataFrame], ConditionalIntergroupTau[Floats]]()
def conditional_intergroup_tau(
    X: Any,
    z: Any,
    at: Any = None,
    groups: Groups | None = None,
    *,
    bandwidth: Any = None,
    kernel: str = "epanechnikov",
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    hac_lags: int | None = None,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> ConditionalIntergroupTau[Any]:
    """Estimate one tau for each pair of groups given a covariate, with standard errors.

    `blocktau.plot.tau_curves` draws the result, and `conditional_test` tests whether it varies.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        z: The covariate: a value, or a row of d values, for each row of `X`. A Series or DataFrame
            is matched by its index. It may also hold categories: text, booleans or a categorical.
        at: The values of the covariate at which to estimate: a list of numbers, or of rows of d
            numbers. For categories it is a list of some of them, and by default all.
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`. By default each column is a group of its own, which
            gives a curve for each pair of columns.
        bandwidth: The bandwidth h, in the units of `z`: one number, one for each dimension of `z`,
            or "cv" to choose it by cross-validation. Leave it out for categories, each of which is
            estimated from its own rows alone.
        kernel: The smoothing kernel K: "epanechnikov", "gaussian" or "uniform". Row i has the
            weight K((z_i - at) / h).
        averaging: How one tau is made of a block: the mean of all its pairs ("block"), of one row
            ("row"), of its diagonal ("diag") or of random pairs ("random"). If all pairs take too
            long, use "corrected_diag", which is nearly as precise. "naive" takes its first pair. It
            may also be a function of the block's taus, such as `np.median`, or a function marked
            with `blocktau.schemes.scheme`.
        n_pairs: The number of pairs that a scheme other than "block" averages. By default it is
            the size of the smaller group.
        blocks: The blocks to average, as pairs of group labels. By default, all between two groups.
            The others are NaN.
        variant: "b" for tau-b, which corrects for ties as SciPy, pandas and R do. "a" for tau-a,
            which the paper uses.
        nan_policy: "omit" computes each tau on the rows where both columns have a value.
            "propagate" gives NaN for every estimate that uses a column with a missing value.
            "raise" refuses missing values.
        min_periods: The least number of rows with nonzero weight that two columns must share. With
            fewer, their tau is NaN.
        hac_lags: By default, the standard errors allow for as much dependence between rows as the
            data show. 0 takes the rows as independent. A positive number allows for dependence
            between rows up to this many apart and no farther, by Newey and West's method.
        rng: A seed or a NumPy Generator, for a scheme that draws its pairs.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A `ConditionalIntergroupTau`, with a K x K matrix of estimates for each point.

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns.

    Warns:
        UndefinedTauWarning: If fewer than two rows have weight at a point, so that its taus are
            NaN.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.ConditionalGaussian(1, 1, 0, 0, lambda z: 0.6 * z)
        >>> X, z = model.sample(n=2000, rng=1)
        >>> curve = bt.conditional_intergroup_tau(X, z, [0.2, 0.5, 0.8], ["x", "y"], bandwidth=0.2)
        >>> curve.tau[:, 0, 1].round(2), curve.se[:, 0, 1].round(3)
        (array([0.13, 0.31, 0.46]), array([0.026, 0.023, 0.02 ]))
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs)
    grid = checked_grid(request, z, at, bandwidth, kernel)
    at = grid.at
    grouping = Grouping.of(given_or_found(groups, table, n_jobs), table)
    require_memory(3 * len(at) * len(grouping) ** 2, f"{len(at):,} points", "Use fewer.")
    selection = select(grouping, averaging, n_pairs, blocks, rng)
    ranks, _, nan_propagated = request.rank()
    # Cross-validation balances the bias of curvature with the noise, so that bias is never small.
    degree = 2 if isinstance(bandwidth, str) else 1
    fit = LocalFit(grid.z, grid.points, degree) if grid.categories is None else None
    passes, nan_propagated, bandwidth = smooth(
        request, ranks, nan_propagated, grid, bandwidth, kernel, selection
    )

    result: ConditionalIntergroupTau[Any] = ConditionalIntergroupTau(
        Estimation(
            passes,
            selection,
            nan_propagated,
            table.rows,
            table.labels,
            is_auto(groups),
            grid.z,
            fit,
        ),
        Labelling(grouping.labels if table.is_frame else None, at),
        hac_lags,
        at,
        bandwidth,
    )
    if not nan_propagated.any():
        between = np.asarray(result.between).reshape(len(at), len(grouping), len(grouping))
        warn_of_points(grid, np.isnan(between[:, selection.wanted]), "")
    return result
