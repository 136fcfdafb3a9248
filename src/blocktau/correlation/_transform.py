"""rho = sin(pi tau / 2), which holds in every elliptical distribution."""

from numbers import Real
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from blocktau._inputs import ROUNDING, check_complete, is_pandas, rows_like_columns
from blocktau._types import Array, Floats
from blocktau.correlation._repair import repair_correlation

if TYPE_CHECKING:
    import pandas as pd


@overload
def tau_to_correlation(
    tau: "pd.DataFrame", *, repair: bool = True, n_obs: int | None = None
) -> "pd.DataFrame": ...
@overload
def tau_to_correlation(
    tau: Array | float, *, repair: bool = True, n_obs: int | None = None
) -> Floats: ...
def tau_to_correlation(
    tau: Any, *, repair: bool = True, n_obs: int | None = None
) -> "Floats | pd.DataFrame":
    """Convert Kendall's taus to correlations, by rho = sin(pi tau / 2).

    The formula holds in every elliptical distribution. For an estimated matrix its result need not
    be positive definite, so by default it is repaired. If you have the data,
    `shrunk_correlation` is the better estimate.

    Args:
        tau: A tau matrix, or a single tau.
        repair: Whether to apply `blocktau.correlation.repair_correlation` to a matrix. It leaves
            a well-conditioned one alone.
        n_obs: The number of observations behind the matrix, which determines the size of sampling
            noise.

    Returns:
        The correlations, as a DataFrame for a DataFrame and as an array otherwise.

    Raises:
        ValueError: If a tau is outside [-1, 1], or if a matrix that is to be repaired is not
            symmetric, holds NaN, or lacks ones on its diagonal.

    Examples:
        >>> import blocktau as bt
        >>> bt.tau_to_correlation([[1, 1 / 3], [1 / 3, 1]])
        array([[1. , 0.5],
               [0.5, 1. ]])
    """
    if n_obs is not None and not (isinstance(n_obs, Real) and n_obs >= 2):
        raise ValueError(f"n_obs must be a number of at least 2, not {n_obs!r}.")
    tau = rows_like_columns(tau) if repair else tau
    is_frame = is_pandas(tau, "DataFrame")
    values = np.asarray(tau, dtype=np.float64)
    if (np.abs(values) > 1 + ROUNDING).any():
        raise ValueError(f"A tau lies in [-1, 1], but one has size {np.nanmax(np.abs(values)):g}.")
    correlation = np.sin(np.pi / 2 * values)
    if repair and values.ndim:
        check_complete(values, tau.columns if is_frame else range(values.shape[-1]))
        correlation = repair_correlation(correlation, n_obs)
    return type(tau)(correlation, tau.index, tau.columns) if is_frame else correlation
