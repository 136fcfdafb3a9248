"""The error of each estimator over a block whose taus are not all equal."""

from typing import Any

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau._types import Floats, Indices
from blocktau.estimators import kendall_matrix, shrunk_kendall
from blocktau.models import OneFactor
from blocktau.simulation import Cell, Design
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated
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


def bent(block_size: int, loading: float, spread: float) -> OneFactor:
    # Opposite orders keep the diagonal from collecting all the extremes on one side.
    steps = spread * np.linspace(-1, 1, block_size)
    return OneFactor(loading + np.r_[steps, steps[::-1]])


def squared_errors(
    X: Floats, groups: Indices, block_size: int, loading: float, spread: float
) -> dict[str, float]:
    between = np.s_[:block_size, block_size:]
    truth = 2 / np.pi * np.arcsin(bent(block_size, loading, spread).correlation()[between])
    naive = kendall_matrix(X, n_jobs=1)[between]
    shrunk = shrunk_kendall(X, groups, n_jobs=1).tau[between]
    estimates = {"shrunk": shrunk, "naive": naive, "block": naive.mean()}
    return {name: np.mean((tau - truth) ** 2) for name, tau in estimates.items()}


def experiment(name: str, seed: int, n: list[int], spreads: list[float], **settings: Any) -> Design:
    grid: dict[str, Any] = {"spread": spreads, "n": n}
    return Design(name, seed, bent, settings, grid=grid, estimators=[squared_errors])


def shrunk_mse(errors: Floats, exact: Floats) -> dict[str, float]:
    """Shrinkage has no formula. Naive's and block's exact errors serve as control variates."""
    controls = errors[1:].T - exact
    slopes = np.linalg.lstsq(controls - controls.mean(axis=0), errors[0] - errors[0].mean())[0]
    terms = errors[0] - controls @ slopes
    return {"mse": terms.mean(), "mse_se": terms.std(ddof=3) / len(terms) ** 0.5}


def tabulate(design: Design, shards: list[Any], estimators: list[str]) -> pd.DataFrame:
    simulated = np.hstack([values_of(shards, name) for name in ("shrunk", "naive", "block")])
    rows: list[dict[str, Any]] = []
    for cell, errors in zip(design.cells, simulated, strict=True):
        found = theory.gaussian_concordances(
            cell.sampler.correlation(), laws.block_quadruples(cell)
        )
        labels = {"n": cell["n"], "spread": cell["spread"], "tau_sd": laws.pair_taus(found).std()}
        names = dict.fromkeys([*estimators, "naive", "block"])
        exact = {name: entry_mse(found, cell, name) for name in names}
        rows += [labels | {"estimator": k, "mse": mse, "mse_se": 0} for k, mse in exact.items()]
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
        write_tabulated(job, tabulate)
