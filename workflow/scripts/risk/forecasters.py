"""Every way in this study to turn a window of returns into the next day's VaR and ES."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from blocktau._types import Floats
from blocktau.estimators import kendall_matrix
from blocktau.risk import fit_elliptical
from scripts.risk.portfolio import daily_losses


class Forecast(NamedTuple):
    method: str
    alpha: float
    var: float
    es: float


def normal(method: str, mean: float, sd: float, alphas: list[float]) -> Iterator[Forecast]:
    for alpha in alphas:
        q = -float(ndtri(alpha))
        shortfall = np.exp(-(q**2) / 2) / np.sqrt(2 * np.pi) / alpha
        yield Forecast(method, alpha, mean + q * sd, mean + shortfall * sd)


def baselines(window: pd.DataFrame, amounts: Floats, alphas: list[float]) -> Iterator[Forecast]:
    from sklearn.covariance import ledoit_wolf

    losses = daily_losses(window, amounts)
    for alpha in alphas:
        var = float(np.quantile(losses, 1 - alpha))
        yield Forecast("historical", alpha, var, float(losses[losses >= var].mean()))
    yield from normal("Gaussian", losses.mean(), losses.std(ddof=1), alphas)
    shrunk = ledoit_wolf(window.fillna(0).to_numpy())[0]
    yield from normal(
        "Ledoit-Wolf", losses.mean(), float(amounts @ shrunk @ amounts) ** 0.5, alphas
    )


def elliptical(
    window: pd.DataFrame,
    amounts: Floats,
    alphas: list[float],
    *,
    name: str,
    averaging: str,
    groups: dict[str, str],
    seed: int,
    generator: pd.DataFrame | None = None,
    unrepaired_too: bool = False,
) -> Iterator[Forecast]:
    """With Silverman's bandwidth. A method with no suffix has its matrix repaired."""
    tau = kendall_matrix(window, groups, averaging=averaging, rng=seed)
    for repair in (True, False) if unrepaired_too else (True,):
        model = fit_elliptical(window, tau, repair=repair, generator_returns=generator)
        for alpha in alphas:
            risk = model.value_at_risk(amounts, alpha)
            yield Forecast(name if repair else f"{name}, unrepaired", alpha, risk.var, risk.es)
