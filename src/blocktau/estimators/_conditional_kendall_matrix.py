"""Kendall's tau matrix given a covariate, by kernel smoothing (the paper's section 3)."""

from typing import Any

import numpy as np

from blocktau._engine import (
    Blocks,
    Groups,
    Labelling,
    Request,
    Table,
    matrices_of,
    require_memory,
    select_for_matrix,
)
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._conditioning import checked_grid, smooth, warn_of_points
from blocktau.schemes import Averaging


@Returns[DataFrame, Floats]()
def conditional_kendall_matrix(
    X: Any,
    z: Any,
    at: Any,
    *,
    bandwidth: Any,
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
    """The tau matrix given z, at each point of `at`: an array of shape (points, p, p).

    For a DataFrame the result is a DataFrame with rows indexed by (at, column). A point with fewer
    than two weighted observations gives NaN and a warning.

    Args:
        X: An array or DataFrame with a row an observation.
        z: The covariate: one value, or one row of values, for each observation.
        at: The values of z to estimate at.
        bandwidth: A number, one for each dimension of z, or "cv" for cross-validation.
        kernel: "epanechnikov", "gaussian" or "uniform", applied to (z - at) / bandwidth.

    The other arguments are those of `kendall_matrix`. `min_periods` counts the observations that
    have weight, and "random" uses the same pairs at every point.

    >>> X = [[1, 1], [2, 2], [3, 3], [4, 6], [5, 5], [6, 4]]
    >>> conditional_kendall_matrix(X, [0, 0, 0, 1, 1, 1], [0, 1], bandwidth=0.5)[:, 0, 1].round(9)
    array([ 1., -1.])
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs)
    z, at = checked_grid(request, z, at, kernel)
    require_memory(
        len(at) * table.p**2,
        f"A result of {len(at):,} x {table.p:,} x {table.p:,} taus",
        "Use fewer points, or conditional_intergroup_tau for the block means alone.",
    )
    groups = given_or_found(groups, table, n_jobs)
    selection = select_for_matrix(table, groups, averaging, n_pairs, blocks, rng)
    ranks, undefined, nan_propagated = request.rank()
    passes, nan_propagated, bandwidth = smooth(
        request, ranks, nan_propagated, z, at, bandwidth, kernel, selection
    )

    matrices = matrices_of(passes, selection, undefined, nan_propagated)
    lost = np.isnan(np.diagonal(matrices, axis1=1, axis2=2)) & ~undefined & ~nan_propagated
    warn_of_points(at, lost, f"for {table.describe(np.flatnonzero(lost.any(axis=0)))} ")
    return Labelling(table.labels, at)(matrices)
