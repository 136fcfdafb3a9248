"""rho = sin(pi tau / 2), which holds in every elliptical distribution."""

from numbers import Real
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from blocktau._engine import ROUNDING, check_complete, is_pandas
from blocktau._types import Array, Floats
from blocktau.correlation._repair import clip_spectrum, is_well_conditioned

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
    """The correlation matrix of a tau matrix, made positive definite where it is not.

    Args:
        tau: A symmetric array or DataFrame. The result is of the same kind.
        repair: Whether to mend a matrix that is indefinite or nearly singular, by
            `clip_spectrum`. A well-conditioned matrix is left alone.
        n_obs: The number of observations behind `tau`, which tells the repair what is noise.

    >>> tau_to_correlation([[1, 1 / 3], [1 / 3, 1]])
    array([[1. , 0.5],
           [0.5, 1. ]])
    """
    if n_obs is not None and not (isinstance(n_obs, Real) and n_obs >= 2):
        raise ValueError(f"n_obs must be a number of at least 2, not {n_obs!r}.")
    is_frame = is_pandas(tau, "DataFrame")
    values = np.asarray(tau, dtype=np.float64)
    if (np.abs(values) > 1 + ROUNDING).any():
        raise ValueError(f"A tau lies in [-1, 1], but one has size {np.nanmax(np.abs(values)):g}.")
    correlation = np.sin(np.pi / 2 * values)
    if repair and values.ndim:
        check_complete(values, tau.columns if is_frame else range(values.shape[-1]))
        if not is_well_conditioned(np.linalg.eigvalsh(correlation), n_obs):
            correlation = clip_spectrum(correlation, n_obs)
    return type(tau)(correlation, tau.index, tau.columns) if is_frame else correlation
