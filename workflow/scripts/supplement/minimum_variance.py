"""The volatility, out of sample, of the minimum-variance portfolio that each matrix gives."""

from collections import defaultdict

import numpy as np
import pandas as pd
from sklearn.covariance import ledoit_wolf

from blocktau._types import Floats
from blocktau.risk import newey_west
from blocktau.storage import write_table
from scripts.article.sample import TRADING_DAYS, read_returns, well_traded
from scripts.job import running
from scripts.supplement.nonlinear_shrinkage import nonlinear_shrinkage
from scripts.supplement.rival_matrices import DEFAULT, rival_matrices

LEAST_ASSETS = 4
COLUMNS = ["method", "days", "volatility", "versus", "ratio", "pvalue", "window_days"]


def covariances(window: Floats) -> dict[str, Floats]:
    """The rivals, and both shrinkages as they are usually applied: to the returns themselves."""
    centred = np.nan_to_num(window - np.nanmean(window, axis=0))
    sd = centred.std(axis=0, ddof=1)
    correlations = rival_matrices(window)
    correlations["nonlinear shrinkage"] = nonlinear_shrinkage(centred / sd)
    scaled = {name: matrix * np.outer(sd, sd) for name, matrix in correlations.items()}
    return scaled | {"Ledoit-Wolf": ledoit_wolf(centred)[0]}


def least_variance(covariance: Floats) -> Floats:
    """Weights that sum to one, and may be short."""
    ones = np.ones(len(covariance))
    try:
        weights = np.linalg.solve(covariance, ones)
    except np.linalg.LinAlgError:  # copies of an asset
        weights = np.linalg.lstsq(covariance, ones)[0]
    return weights / weights.sum()


def portfolio_returns(
    returns: Floats, window_days: int, first: int, held_days: int
) -> pd.DataFrame:
    """A column for each method, and a row for each day from `first` on."""
    gains: dict[str, list[float]] = defaultdict(list)
    for origin in range(first, len(returns), held_days):
        window = returns[origin - window_days : origin]
        if len(kept := well_traded(window)) >= LEAST_ASSETS:
            held = np.expm1(np.nan_to_num(returns[origin : origin + held_days, kept]))
            for method, covariance in covariances(window[:, kept]).items():
                gains[method].extend(held @ least_variance(covariance))
    return pd.DataFrame(gains)


def compare(returns: Floats, window_days: int | list[int], held_days: int) -> pd.DataFrame:
    """Each method against the default. All windows are tested on the same days."""
    windows, rows = np.atleast_1d(window_days).tolist(), []
    for window in windows:
        gains = portfolio_returns(returns, window, max(windows), held_days)
        if len(gains) < held_days:
            continue
        squares = (gains - gains.mean()) ** 2
        for method, own in squares.items():
            volatility = np.sqrt(TRADING_DAYS * own.mean())
            ratio = np.sqrt(own.mean() / squares[DEFAULT].mean())
            pvalue = newey_west((own - squares[DEFAULT]).to_numpy()).pvalue
            rows.append((method, len(own), volatility, DEFAULT, ratio, pvalue, window))
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(rank=table.groupby("window_days")["volatility"].rank(method="min"))


if __name__ == "__main__":
    with running(globals()) as job:
        returns = read_returns(job.input.returns, **job.params.extent).to_numpy()
        write_table(compare(returns, **job.params.settings), job.output("table"))
