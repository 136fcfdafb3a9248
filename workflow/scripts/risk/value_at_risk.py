"""The paper's procedure on one fixed window, with and without a repair of the matrix."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.risk import EllipticalModel, fit_elliptical
from blocktau.schemes import SCHEMES
from blocktau.storage import read_facts, write_table
from scripts.job import running, tell
from scripts.markets.data import MarketData
from scripts.risk.fixed_book import amounts_in, daily_losses
from scripts.risk.unrepaired import fit_unrepaired

Models = dict[tuple[str, str], EllipticalModel]
TESTED_ON = ("backtest", "estimation")


def fit_models(market: MarketData, taus: Mapping[str, Floats], amounts: Floats) -> Models:
    returns, generator = market.window("estimation"), market.window("generator")
    models: Models = {}
    for name, tau in taus.items():
        if unrepaired := fit_unrepaired(returns, tau, generator, amounts):
            models[name, "unrepaired"] = unrepaired
        models[name, "repaired"] = fit_elliptical(returns, tau, generator_returns=generator)
    return models


def matrix_table(models: Models) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "estimator": name,
            "matrix": matrix,
            "smallest_eigenvalue": np.linalg.eigvalsh(model.correlation)[0],
            "repair_distance": model.repair_distance,
            "generator_days": len(model.xi),
            "negative_distances": (model.xi < 0).sum(),
        }
        for (name, matrix), model in models.items()
    )


def tell_of_own_matrices(models: Models) -> None:
    for name in dict.fromkeys(name for name, _ in models if name not in SCHEMES):
        if (model := models.get((name, "unrepaired"))) is None:
            effect = "It gives no VaR, so the paper's tables leave it out."
        elif np.linalg.eigvalsh(model.correlation)[0] <= 0:
            effect = "The paper's tables use it as it is, which can distort the VaR."
        else:
            continue
        tell(
            f"The correlation matrix from {name} is not positive definite. {effect} The market's "
            "table var_estimates.csv has the VaR after a repair."
        )


def estimate_table(
    models: Models,
    amounts: Floats,
    losses: dict[str, Floats],
    alphas: list[float],
    bandwidths: list[float | str],
) -> pd.DataFrame:
    rows = []
    for alpha, ((name, matrix), model), bandwidth in product(alphas, models.items(), bandwidths):
        risk = model.value_at_risk(amounts, alpha, bandwidth)
        rows.append(
            {
                "alpha": alpha,
                "estimator": name,
                "matrix": matrix,
                "bandwidth": str(bandwidth),
                "h": risk.bandwidth,
                "quantile": risk.quantile,
                "var": risk.var,
                "es": risk.es,
                **{
                    f"exceedances_{window}": (loss > risk.var).sum()
                    for window, loss in losses.items()
                },
            }
        )
    return pd.DataFrame(rows)


def empirical_table(losses: dict[str, Floats], alphas: list[float]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "alpha": alpha,
            "window": window,
            "days": len(loss),
            "var": np.quantile(loss, 1 - alpha),
            "expected_exceedances": alpha * len(loss),
        }
        for alpha in alphas
        for window, loss in losses.items()
    )


if __name__ == "__main__":
    with running(globals()) as job:
        market, alphas = MarketData.read(job.input), job.params.alphas
        given = read_facts(job.input.amounts) if job.input.amounts else None
        amounts = amounts_in(list(market.groups), given, job.params.book["portfolio_value"])
        losses = {window: daily_losses(market.window(window), amounts) for window in TESTED_ON}
        models = fit_models(market, np.load(job.input.taus), amounts)
        estimates = estimate_table(models, amounts, losses, alphas, job.params.bandwidths)
        write_table(estimates, job.output("estimates"))
        write_table(matrix_table(models), job.output("matrices"))
        tell_of_own_matrices(models)
        write_table(empirical_table(losses, alphas), job.output("empirical"))
