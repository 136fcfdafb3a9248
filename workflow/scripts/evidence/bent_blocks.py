"""The exact error of each estimator over a block whose taus are not all equal."""

import numpy as np
import pandas as pd

import blocktau.theory as theory
from scripts.job import running
from scripts.simulation.design import Cell
from scripts.storage import write_table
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


def bent_blocks(
    estimators: list[str], loading: float, block_size: int, n: list[int], spreads: list[float]
) -> pd.DataFrame:
    rows = []
    for spread in spreads:
        # Opposite orders keep the diagonal from collecting all the extremes on one side.
        steps = spread * np.linspace(-1, 1, block_size)
        settings = {"block_size": block_size, "loadings": loading + np.r_[steps, steps[::-1]]}
        cells = [Cell("one_factor", settings | {"n": size}) for size in n]
        found = theory.gaussian_concordances(
            cells[0].sampler.correlation(), laws.block_quadruples(cells[0])
        )
        rows += [
            {
                "n": cell["n"],
                "spread": spread,
                "tau_sd": laws.pair_taus(found).std(),
                "estimator": name,
                "mse": entry_mse(found, cell, name),
            }
            for cell in cells
            for name in dict.fromkeys([*estimators, "naive", "block"])
        ]
    table = pd.DataFrame(rows)
    crossings = {size: crossing(part) for size, part in table.groupby("n")}
    return table.assign(naive_wins_from=table["n"].map(crossings))


def crossing(table: pd.DataFrame) -> float:
    """The spread of taus at which block stops beating naive. Its excess is nearly linear in
    the square."""
    mse = table.pivot_table("mse", "tau_sd", "estimator")
    return float(np.interp(0, mse["block"] - mse["naive"], mse.index**2, np.nan, np.nan)) ** 0.5


if __name__ == "__main__":
    with running(globals()) as job:
        write_table(bent_blocks(**job.params.settings), job.output("table"))
