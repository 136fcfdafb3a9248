"""The steps that the two conditional estimators share."""

import warnings
from typing import Any

import numpy as np

from blocktau._engine import (
    Passes,
    Request,
    Selection,
    UndefinedTauWarning,
    bandwidths,
    by_kernel,
    covariate,
    grid_points,
    is_pandas,
)
from blocktau._types import Flags, Floats
from blocktau.estimators._bandwidth import cross_validate
from blocktau.kernels import Ranks
from blocktau.smoothing import kernel_named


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
    nan_propagated: Flags,
    z: Floats,
    at: Floats,
    bandwidth: Any,
    kernel: str,
    selection: Selection | None,
) -> tuple[Passes, Flags, Floats]:
    """Return the passes, the columns whose NaN propagate, and the bandwidth.

    Under nan_policy="propagate", a missing z makes every column's taus NaN.
    """
    if isinstance(bandwidth, str) and bandwidth == "cv":
        bandwidth = cross_validate(ranks, z, kernel, selection, request.settings)
    bandwidth = bandwidths(bandwidth, z.shape[1])
    passes = Passes(ranks, request.settings, by_kernel(z, at, bandwidth, kernel))
    return (
        passes,
        nan_propagated | (request.nan_policy == "propagate" and np.isnan(z).any()),
        bandwidth,
    )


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
