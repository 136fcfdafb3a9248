"""Checks the tau matrices that callers pass."""

from typing import Any

import numpy as np

from blocktau._inputs.containers import as_pandas, is_pandas
from blocktau._types import Floats

# Single precision leaves errors of this size.
ROUNDING = 1e-6


def rows_like_columns(tau: Any) -> Any:
    """Put a DataFrame's rows in the order of its columns, if both have the same labels."""
    tau = as_pandas(tau, "tau")
    if not is_pandas(tau, "DataFrame") or is_pandas(tau.index, "RangeIndex"):
        return tau
    is_labelled = tau.index.is_unique and tau.columns.is_unique and {*tau.index} == {*tau.columns}
    return tau.reindex(tau.columns) if is_labelled and not tau.index.equals(tau.columns) else tau


def symmetrised(tau: Floats) -> Floats:
    """The mean of a matrix and its transpose, which must agree up to rounding."""
    if tau.ndim != 2 or tau.shape[0] != tau.shape[1]:
        raise ValueError(f"tau must be a square, symmetric matrix, but its shape is {tau.shape}.")
    if (differs := (np.abs(tau - tau.T) > ROUNDING) | (np.isnan(tau) != np.isnan(tau.T))).any():
        a, b = np.argwhere(differs)[0]
        raise ValueError(
            f"tau must be symmetric, but entry ({a}, {b}) is {tau[a, b]:g} and entry ({b}, {a}) "
            f"is {tau[b, a]:g}."
        )
    return (tau + tau.T) / 2


def check_complete(tau: Floats, names: Any) -> None:
    """A whole tau matrix is symmetric, has no NaN, and has ones on its diagonal."""
    if (undefined := np.isnan(symmetrised(tau))).any():
        worst = int(undefined.sum(axis=0).argmax())
        raise ValueError(
            f"tau holds NaN, most of all in column {list(names)[worst]!r}. Drop the columns "
            "that are constant or share too few observations with the others."
        )
    if np.abs(np.diag(tau) - 1).max() > ROUNDING:
        raise ValueError("tau must have ones on its diagonal. Pass repair=False for other taus.")
