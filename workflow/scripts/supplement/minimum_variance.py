"""The volatility, out of sample, of the minimum-variance portfolio that each matrix gives."""

import numpy as np
import pandas as pd
from sklearn.covariance import ledoit_wolf

from blocktau._types import Floats
from blocktau.correlation import tau_to_correlation
from blocktau.covariance import BlockKendallCovariance
from blocktau.estimators import average_blocks, kendall_matrix, shrunk_kendall
from blocktau.risk import newey_west
from blocktau.storage import write_table
from scripts.article.sample import TRADING_DAYS, read_returns, usual_groups, well_traded
from scripts.job import running
from scripts.supplement.nonlinear_shrinkage import nonlinear_shrinkage

LEAST_ASSETS = 4
# What each is tested against: an averaging against the same matrix without it.
VERSUS = {
    "Ledoit-Wolf": "Ledoit-Wolf",
    "nonlinear shrinkage": "Ledoit-Wolf",
    "tau": "nonlinear shrinkage",
    "tau, block": "tau",
    "tau, shrunk": "tau",
    "repaired sine": "nonlinear shrinkage",
    "repaired sine, block": "repaired sine",
    "tau, shrunk, repaired": "tau",
}
COLUMNS = ["method", "days", "volatility", "versus", "ratio", "pvalue"]


def covariances(window: Floats) -> dict[str, Floats]:
    centred = np.nan_to_num(window - np.nanmean(window, axis=0))
    sd, plain = centred.std(axis=0, ddof=1), kendall_matrix(window)
    averaged = average_blocks(plain, groups := usual_groups(plain))
    estimator = BlockKendallCovariance(link="identity", shrinkage="auto", store_precision=False)
    correlations = {
        "nonlinear shrinkage": nonlinear_shrinkage(centred / sd),
        "tau": plain,
        "tau, block": averaged,
        "tau, shrunk": shrunk_kendall(window, groups).tau,
        "tau, shrunk, repaired": estimator.fit(window).correlation_,
        "repaired sine": tau_to_correlation(plain, n_obs=len(window)),
        "repaired sine, block": tau_to_correlation(averaged, n_obs=len(window)),
    }
    scaled = {name: matrix * np.outer(sd, sd) for name, matrix in correlations.items()}
    return {"Ledoit-Wolf": ledoit_wolf(centred)[0]} | scaled


def least_variance(covariance: Floats) -> Floats:
    """Weights that sum to one, and may be short."""
    ones = np.ones(len(covariance))
    try:
        weights = np.linalg.solve(covariance, ones)
    except np.linalg.LinAlgError:  # copies of an asset
        weights = np.linalg.lstsq(covariance, ones)[0]
    return weights / weights.sum()


def compare(returns: Floats, window_days: int, held_days: int) -> pd.DataFrame:
    gains: dict[str, list[float]] = {method: [] for method in VERSUS}
    for origin in range(window_days, len(returns), held_days):
        window = returns[origin - window_days : origin]
        if len(kept := well_traded(window)) >= LEAST_ASSETS:
            held = np.expm1(np.nan_to_num(returns[origin : origin + held_days, kept]))
            for method, covariance in covariances(window[:, kept]).items():
                gains[method] += list(held @ least_variance(covariance))
    rows = []
    if len(gains["tau"]) >= held_days:
        squares = {method: (np.array(own) - np.mean(own)) ** 2 for method, own in gains.items()}
        for method, versus in VERSUS.items():
            own, other = squares[method], squares[versus]
            volatility, ratio = np.sqrt([TRADING_DAYS * own.mean(), own.mean() / other.mean()])
            rows.append(
                (method, len(own), volatility, versus, ratio, newey_west(own - other).pvalue)
            )
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(rank=table["volatility"].rank(method="min"))


if __name__ == "__main__":
    with running(globals()) as job:
        returns = read_returns(job.input.returns, **job.params.extent).to_numpy()
        write_table(compare(returns, **job.params.settings), job.output("table"))
