"""Kendall's tau given a covariate, by kernel smoothing (the paper's section 3)."""

import warnings
from typing import TYPE_CHECKING, Any, Unpack, overload

import numpy as np

from blocktau._engine.assembly import matrices_of
from blocktau._engine.covariate import bandwidths, covariate, grid_points
from blocktau._engine.labelling import Labelling
from blocktau._engine.passes import Passes
from blocktau._engine.request import Request, UndefinedTauWarning
from blocktau._engine.selection import Selection, select, select_for_matrix
from blocktau._engine.weighting import by_kernel
from blocktau._types import Array, Flags, Floats, Frame, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._bandwidth import cross_validate
from blocktau.estimators._options import KernelOptions
from blocktau.estimators._results import ConditionalIntergroupTau, Estimation
from blocktau.inputs import Blocks, Grouping, Groups, Table, is_pandas, require_memory
from blocktau.kernels import Ranks
from blocktau.smoothing import kernel_named

if TYPE_CHECKING:
    import pandas as pd


@overload
def conditional_kendall_matrix(
    X: Frame,
    z: Any,
    at: Any,
    *,
    bandwidth: Any,
    groups: Groups | None = None,
    **options: Unpack[KernelOptions],
) -> "pd.DataFrame": ...
@overload
def conditional_kendall_matrix(
    X: Array,
    z: Any,
    at: Any,
    *,
    bandwidth: Any,
    groups: Groups | None = None,
    **options: Unpack[KernelOptions],
) -> Floats: ...
def conditional_kendall_matrix(
    X: Any,
    z: Any,
    at: Any,
    *,
    bandwidth: Any,
    kernel: str = "epanechnikov",
    groups: Groups | None = None,
    averaging: str = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> "Floats | pd.DataFrame":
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
    ranks, undefined, spoiled = request.rank()
    passes, spoiled, bandwidth = smooth(
        request, ranks, spoiled, z, at, bandwidth, kernel, selection
    )

    matrices = matrices_of(passes, selection, undefined, spoiled)
    lost = np.isnan(np.diagonal(matrices, axis1=1, axis2=2)) & ~undefined & ~spoiled
    warn_of_points(at, lost, f"for {table.describe(np.flatnonzero(lost.any(axis=0)))} ")
    return Labelling(table.labels, at)(matrices)


@overload
def conditional_intergroup_tau(
    X: Frame,
    z: Any,
    at: Any,
    groups: Groups,
    *,
    bandwidth: Any,
    hac_lags: int | None = None,
    **options: Unpack[KernelOptions],
) -> "ConditionalIntergroupTau[pd.DataFrame]": ...
@overload
def conditional_intergroup_tau(
    X: Array,
    z: Any,
    at: Any,
    groups: Groups,
    *,
    bandwidth: Any,
    hac_lags: int | None = None,
    **options: Unpack[KernelOptions],
) -> ConditionalIntergroupTau[Floats]: ...
def conditional_intergroup_tau(
    X: Any,
    z: Any,
    at: Any,
    groups: Groups,
    *,
    bandwidth: Any,
    kernel: str = "epanechnikov",
    averaging: str = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    hac_lags: int | None = None,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> ConditionalIntergroupTau[Any]:
    """One tau for each pair of groups, at each point of `at`.

    The arguments are those of `conditional_kendall_matrix` and `intergroup_tau`.
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs)
    z, at = checked_grid(request, z, at, kernel)
    grouping = Grouping.of(given_or_found(groups, table, n_jobs), table)
    require_memory(3 * len(at) * len(grouping) ** 2, f"{len(at):,} points", "Use fewer.")
    selection = select(grouping, averaging, n_pairs, blocks, rng)
    ranks, _, spoiled = request.rank()
    passes, spoiled, bandwidth = smooth(
        request, ranks, spoiled, z, at, bandwidth, kernel, selection
    )

    result: ConditionalIntergroupTau[Any] = ConditionalIntergroupTau(
        Estimation(passes, selection, spoiled, table.n),
        Labelling(grouping.labels if table.is_frame else None, at),
        hac_lags,
        at,
        bandwidth,
    )
    if not spoiled.any():
        between = np.asarray(result.between).reshape(len(at), len(grouping), len(grouping))
        warn_of_points(at, np.isnan(between[:, selection.wanted]), "")
    return result


def checked_grid(request: Request, z: Any, at: Any, kernel: str) -> tuple[Floats, Floats]:
    kernel_named(kernel)
    if is_pandas(z, "DataFrame") and is_pandas(at, "DataFrame"):
        if set(at.columns) != set(z.columns):
            raise ValueError(f"at must have the columns of z: {list(z.columns)}.")
        at = at[z.columns]
    z = covariate(z, request.table)
    if request.nan_policy == "raise" and np.isnan(z).any():
        raise ValueError("nan_policy is 'raise', and values are missing (NaN) in z.")
    return z, grid_points(at, z.shape[1])


def smooth(
    request: Request,
    ranks: Ranks,
    spoiled: Flags,
    z: Floats,
    at: Floats,
    bandwidth: Any,
    kernel: str,
    selection: Selection | None,
) -> tuple[Passes, Flags, Floats]:
    """The passes; the columns whose gaps propagate, which a gap in z makes all; the bandwidth."""
    if isinstance(bandwidth, str) and bandwidth == "cv":
        bandwidth = cross_validate(ranks, z, kernel, selection, request.settings)
    bandwidth = bandwidths(bandwidth, z.shape[1])
    passes = Passes(ranks, request.settings, by_kernel(z, at, bandwidth, kernel))
    return passes, spoiled | (request.nan_policy == "propagate" and np.isnan(z).any()), bandwidth


def warn_of_points(at: Floats, lost: Flags, which: str) -> None:
    """`lost` has a row for each point."""
    points = np.flatnonzero(lost.any(axis=1))
    if len(points):
        warnings.warn(
            f"Tau is undefined (NaN) {which}at {len(points)} of {len(at)} points, first at "
            f"{at[points[0]].squeeze().tolist()}: too few observations have weight there, or their "
            "values are constant. Try a larger bandwidth.",
            UndefinedTauWarning,
            stacklevel=3,
        )
