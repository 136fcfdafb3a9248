"""The error of each estimator over a block whose taus are not all equal."""

from typing import Any

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.estimators import kendall_matrix, shrunk_kendall
from blocktau.simulation import Cell, stream
from scripts.batches import write_batches
from scripts.job import running
from scripts.theory import laws


def entry_mse(concordances: theory.Concordances, cell: Cell, estimator: str) -> float:
    """The mean over the block's entries. Naive estimates each by itself; the others, by
    one value."""
    taus = laws.pair_taus(concordances)
    if estimator == "naive":
        return theory.variance(concordances, cell["n"], np.eye(len(taus)).ravel()).value
    aim = np.average(taus, weights=laws.inclusion(cell, estimator).diagonal())
    return laws.right_variance(concordances, cell, estimator).value + float(
        np.mean((taus - aim) ** 2)
    )


def simulated_errors(cell: Cell, seed: int, replications: int) -> Floats:
    """The squared errors of shrunk, naive and block on the same samples: (3, replications)."""
    size, errors = cell["block_size"], []
    truth = 2 / np.pi * np.arcsin(cell.sampler.correlation()[:size, size:])
    for columns in cell.sampler.sample(stream(seed, "bent", cell["n"]), (replications, cell["n"])):
        naive = kendall_matrix(columns.T, n_jobs=1)[:size, size:]
        shrunk = shrunk_kendall(columns.T, np.repeat([0, 1], size), n_jobs=1).tau[:size, size:]
        errors.append([np.mean((tau - truth) ** 2) for tau in (shrunk, naive, naive.mean())])
    return np.transpose(errors)


def shrunk_mse(errors: Floats, exact: Floats) -> dict[str, float]:
    """Shrinkage has no formula. Naive's and block's exact errors serve as control variates."""
    controls = errors[1:].T - exact
    slopes = np.linalg.lstsq(controls - controls.mean(axis=0), errors[0] - errors[0].mean())[0]
    terms = errors[0] - controls @ slopes
    return {"mse": terms.mean(), "mse_se": terms.std(ddof=3) / len(terms) ** 0.5}


def bent_blocks(
    estimators: list[str],
    loading: float,
    block_size: int,
    n: list[int],
    spreads: list[float],
    seed: int,
    replications: int,
) -> pd.DataFrame:
    rows: list[dict[str, Any]] = []
    for spread in spreads:
        # Opposite orders keep the diagonal from collecting all the extremes on one side.
        steps = spread * np.linspace(-1, 1, block_size)
        settings = {"block_size": block_size, "loadings": loading + np.r_[steps, steps[::-1]]}
        cells = [Cell("one_factor", settings | {"n": size}) for size in n]
        found = theory.gaussian_concordances(
            cells[0].sampler.correlation(), laws.block_quadruples(cells[0])
        )
        for cell in cells:
            labels = {"n": cell["n"], "spread": spread, "tau_sd": laws.pair_taus(found).std()}
            names = dict.fromkeys([*estimators, "naive", "block"])
            exact = {name: entry_mse(found, cell, name) for name in names}
            rows += [labels | {"estimator": k, "mse": mse, "mse_se": 0} for k, mse in exact.items()]
            errors = simulated_errors(cell, seed, replications)
            shrunk = shrunk_mse(errors, np.array([exact["naive"], exact["block"]]))
            rows.append(labels | {"estimator": "shrunk", **shrunk})
    table = pd.DataFrame(rows)
    crossings = {size: crossing(part) for size, part in table.groupby("n")}
    last = table.pop("mse_se")
    return table.assign(naive_wins_from=table["n"].map(crossings), mse_se=last)


def crossing(table: pd.DataFrame) -> float:
    """The spread of taus at which block stops beating naive. Its excess is nearly linear in
    the square."""
    mse = table.pivot_table("mse", "tau_sd", "estimator")
    return float(np.interp(0, mse["block"] - mse["naive"], mse.index**2, np.nan, np.nan)) ** 0.5


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", bent_blocks, **job.params.settings)
