"""rho = sin(pi tau / 2), which holds in every elliptical distribution."""

from numbers import Real
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from blocktau._engine import is_pandas
from blocktau._types import Array, Floats
from blocktau.correlation._repair import clip_spectrum, is_well_conditioned

if TYPE_CHECKING:
    import pandas as pd

ROUNDING = 1e-8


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
        check_repairable(values, tau.columns if is_frame else range(values.shape[-1]))
        if not is_well_conditioned(np.linalg.eigvalsh(correlation), n_obs):
            correlation = clip_spectrum(correlation, n_obs)
    return type(tau)(correlation, tau.index, tau.columns) if is_frame else correlation


def check_repairable(tau: Floats, names: Any) -> None:
    if tau.ndim != 2 or tau.shape[0] != tau.shape[1]:
        raise ValueError(f"tau must be a square matrix, but its shape is {tau.shape}.")
    if (undefined := np.isnan(tau)).any():
        worst = int(undefined.sum(axis=0).argmax())
        raise ValueError(
            f"tau holds NaN, most of all in column {names[worst]!r}. Drop the columns that are "
            "constant or share too few observations with the others."
        )
    if np.abs(tau - tau.T).max() > ROUNDING:
        raise ValueError("tau must be symmetric.")
    if np.abs(np.diag(tau) - 1).max() > ROUNDING:
        raise ValueError("tau must have ones on its diagonal. Pass repair=False for other taus.")
