"""Each estimator's tau matrix on the estimation window."""

import inspect
import traceback
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.estimators import kendall_matrix
from blocktau.simulation import load_function
from scripts.job import running
from scripts.markets.data import MarketData


def tau_matrix(name: str, returns: pd.DataFrame, groups: dict[str, str], seed: int) -> Any:
    """A user's function is called as in an experiment that compares matrices."""
    function: Any = load_function(name) if ":" in name else name
    if function == name or hasattr(function, "is_scheme"):
        return kendall_matrix(returns, groups, averaging=function, rng=seed)
    takes_rng = "rng" in inspect.signature(function).parameters
    options = {"rng": np.random.default_rng(seed)} if takes_rng else {}
    numbered = pd.Series(groups).factorize()[0]
    try:
        result = function(returns.to_numpy(copy=True), numbered, **options)
    except Exception as error:
        raise ValueError(f"{place_of(error, name)}: {type(error).__name__}: {error}") from error
    return checked(result.get("estimate") if isinstance(result, Mapping) else result, name, returns)


def place_of(error: Exception, name: str) -> str:
    file = name.rpartition(":")[0]
    frames = traceback.extract_tb(error.__traceback__)
    if own := [frame for frame in frames if Path(frame.filename) == Path(file).resolve()]:
        return f"{file}, line {own[-1].lineno}, in {own[-1].name}"
    return f"{name} gets X, groups and, if it takes that, rng"


def checked(result: Any, name: str, returns: pd.DataFrame) -> Floats:
    p = returns.shape[1]
    if np.shape(result) != (p, p):
        raise ValueError(
            f"{name} must return a {p} x {p} matrix, not the shape {np.shape(result)}."
        )
    tau = np.ma.array(result, dtype=np.float64, copy=True).filled(np.nan)
    diagonal = tau.diagonal()
    if not np.allclose(diagonal, diagonal[0], atol=0, equal_nan=True):
        raise ValueError(
            f"{name} returned a matrix whose diagonal varies, as that of covariances does. Return "
            "Kendall's taus, with 1 on the diagonal."
        )
    np.fill_diagonal(tau, 1)
    if np.isnan(tau).any():
        message = f"{name} returned NaN, and the VaR needs every entry."
        if np.isnan(returns.to_numpy()).any():
            message += " Some returns are missing, and it was given NaN for them."
        raise ValueError(message)
    if np.abs(tau).max() > 1 or not np.allclose(tau, tau.T):
        raise ValueError(f"{name} must return a symmetric matrix of taus, between -1 and 1.")
    return tau


if __name__ == "__main__":
    with running(globals()) as job:
        market = MarketData.read(job.input)
        # np.savez would take an estimator named `file` for one of its own arguments.
        with zipfile.ZipFile(job.output("taus"), "w") as archive:
            for name in job.params.estimators:
                tau = tau_matrix(name, market.window("estimation"), market.groups, job.params.seed)
                with archive.open(f"{name.rpartition(':')[2]}.npy", "w", force_zip64=True) as part:
                    np.save(part, tau)
