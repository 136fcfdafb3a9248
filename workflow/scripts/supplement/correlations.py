"""How well each correlation matrix describes the days that followed its window."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.estimators import kendall_matrix
from blocktau.storage import write_table
from scripts.article.sample import as_tau, read_returns, tau_error, well_traded
from scripts.job import running
from scripts.supplement.rival_matrices import normal_scores, rival_matrices

LEAST_ASSETS, STRONGEST_PAIRS = 4, 20
COLUMNS = ["days", "method", "error", "plain_error", "likelihood", "drop"]


def copula_likelihood(correlation: Floats, scores: Floats) -> float:
    """The Gaussian copula's mean log density on a day. Independence has 0."""
    moments = scores.T @ scores / len(scores)
    distance = np.trace(np.linalg.lstsq(correlation, moments)[0]) - np.trace(moments)
    return -float(np.linalg.slogdet(correlation)[1] + distance) / 2


def measures(returns: Floats, window_days: list[int], later_days: int) -> Iterator[tuple[Any, ...]]:
    """From origins whose later days do not overlap, on the assets that trade before and after."""
    for origin in range(max(window_days), len(returns) - later_days + 1, later_days):
        for days in window_days:
            window, later = returns[origin - days : origin], returns[origin : origin + later_days]
            if len(kept := np.intersect1d(well_traded(window), well_traded(later))) < LEAST_ASSETS:
                continue
            window, later = window[:, kept], later[:, kept]
            plain, later_tau = kendall_matrix(window), kendall_matrix(later)
            scores, plain_error = normal_scores(later), tau_error(plain, later_tau)
            pairs = np.triu_indices(len(kept), 1)
            sines = np.sin(np.pi / 2 * plain[pairs])
            strongest = np.argsort(sines)[-STRONGEST_PAIRS:]
            for method, matrix in rival_matrices(window).items():
                error = tau_error(as_tau(matrix), later_tau)
                drop = np.mean((sines - matrix[pairs])[strongest])
                yield days, method, error, plain_error, copula_likelihood(matrix, scores), drop


def compare(returns: Floats, window_days: list[int], later_days: int) -> pd.DataFrame:
    found = pd.DataFrame(measures(returns, window_days, later_days), columns=COLUMNS)
    table = found.groupby(["days", "method"], sort=False).agg(
        origins=("error", "size"),
        error=("error", "mean"),
        plain_error=("plain_error", "mean"),
        likelihood=("likelihood", "mean"),
        least_likelihood=("likelihood", "min"),
        strongest_pairs_drop=("drop", "mean"),
    )
    table.insert(1, "over_naive", table.pop("error") / table.pop("plain_error"))
    return table.reset_index()


if __name__ == "__main__":
    with running(globals()) as job:
        returns = read_returns(job.input.returns, **job.params.extent).to_numpy()
        write_table(compare(returns, **job.params.settings), job.output("table"))
