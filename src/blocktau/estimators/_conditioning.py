"""The steps that the two conditional estimators share."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from blocktau._compute import Passes, Selection
from blocktau._inputs import (
    Request,
    UndefinedTauWarning,
    as_pandas,
    bandwidths,
    by_category,
    by_kernel,
    categories_of,
    checked_covariate,
    grid_points,
    is_pandas,
)
from blocktau._types import Flags, Floats
from blocktau.estimators._bandwidth import cross_validate
from blocktau.kernels import Ranks
from blocktau.smoothing import kernel_named


class Grid(NamedTuple):
    """The covariate as (n, d) numbers, and the (points, d) values at which to estimate.

    For categories both hold codes, and `categories` has the label of each point.
    """

    z: Floats
    points: Floats
    categories: Any = None

    @property
    def at(self) -> Any:
        return self.points if self.categories is None else self.categories


def checked_grid(request: Request, z: Any, at: Any, bandwidth: Any, kernel: str) -> Grid:
    kernel_named(kernel)
    at = as_pandas(at, "at")
    if bandwidth is None and (coded := categories_of(z, request.table)):
        grid = grid_of_categories(*coded, at)
    elif bandwidth is None or at is None:
        raise ValueError(
            "A z of numbers needs both at and bandwidth, such as bandwidth='cv'. For one estimate "
            "in each category, pass z as text or as a pd.Categorical, and no bandwidth."
        )
    else:
        named = as_pandas(z, "z")
        if is_pandas(named, "DataFrame") and is_pandas(at, "DataFrame"):
            if set(at.columns) != set(named.columns):
                raise ValueError(f"at must have the columns of z: {list(named.columns)}.")
            at = at[named.columns]
        values = checked_covariate(z, request.table)
        grid = Grid(values, grid_points(at, values.shape[1]))
    if request.nan_policy == "raise" and np.isnan(grid.z).any():
        raise ValueError("nan_policy is 'raise', and values are missing (NaN) in z.")
    return grid


def grid_of_categories(codes: Floats, labels: list[Any], at: Any) -> Grid:
    chosen = labels if at is None else [at] if np.ndim(at) == 0 else list(at)
    places = {label: place for place, label in enumerate(labels)}
    if unknown := [label for label in chosen if label not in places]:
        raise ValueError(f"at names {unknown[0]!r}, which is not a category of z.")
    if not chosen:
        raise ValueError("There is no category at which to estimate: at or z holds none.")
    points = np.array([[places[label]] for label in chosen], np.float64)
    return Grid(codes, points, np.fromiter(chosen, object)[:, None])


def smooth(
    request: Request,
    ranks: Ranks,
    nan_propagated: Flags,
    grid: Grid,
    bandwidth: Any,
    kernel: str,
    selection: Selection | None,
) -> tuple[Passes, Flags, Floats | None]:
    """Return the passes, the columns whose NaN propagate, and the bandwidth.

    Under nan_policy="propagate", a missing z makes every column's taus NaN.
    """
    z, points, categories = grid
    if categories is None:
        if isinstance(bandwidth, str) and bandwidth == "cv":
            bandwidth = cross_validate(ranks, z, kernel, selection, request.settings)
        bandwidth = bandwidths(bandwidth, z.shape[1])
        weighting = by_kernel(z, points, bandwidth, kernel)
    else:
        weighting = by_category(z[:, 0], points[:, 0])
    lacks_z = request.nan_policy == "propagate" and np.isnan(z).any()
    return Passes(ranks, request.settings, weighting), nan_propagated | lacks_z, bandwidth


def warn_of_points(grid: Grid, lost: Flags, which: str) -> None:
    """`lost` has a row for each point."""
    points = np.flatnonzero(lost.any(axis=1))
    if len(points):
        advice = " Try a larger bandwidth." if grid.categories is None else ""
        warnings.warn(
            f"Tau is undefined (NaN) {which}at {len(points)} of {len(grid.at)} points, first at "
            f"{grid.at[points[0]].squeeze().tolist()!r}: too few observations have weight there, "
            f"or their values are constant.{advice}",
            UndefinedTauWarning,
            stacklevel=3,
        )
