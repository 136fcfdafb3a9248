"""Every way in this study to turn a window of returns into the next day's VaR and ES."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from blocktau._types import Floats
from blocktau.estimators import average_blocks
from blocktau.risk.elliptical import EllipticalModel, UnusableMatrix, fit_elliptical
from blocktau.risk.portfolio import daily_losses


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


def averaged(plain: pd.DataFrame, groups: Any, estimators: list[str], seed: int) -> dict[str, Any]:
    return {name: average_blocks(plain, groups, averaging=name, rng=seed) for name in estimators}


def fit_unrepaired(
    window: pd.DataFrame, tau: Any, generator: pd.DataFrame | None, amounts: Floats
) -> EllipticalModel | None:
    """None where the matrix as it comes is singular, or gives the portfolio a negative variance."""
    try:
        model = fit_elliptical(window, tau, repair=False, generator_returns=generator)
        model.value_at_risk(amounts, 0.05)
    except UnusableMatrix:
        return None
    return model


def elliptical(
    window: pd.DataFrame,
    amounts: Floats,
    alphas: list[float],
    taus: dict[str, Any],
    generator: pd.DataFrame | None = None,
    repair: bool = True,
) -> Iterator[Forecast]:
    """With Silverman's bandwidth, for each named tau matrix."""
    for name, tau in taus.items():
        if repair:
            model: EllipticalModel | None = fit_elliptical(window, tau, generator_returns=generator)
        else:
            model, name = fit_unrepaired(window, tau, generator, amounts), f"{name}, unrepaired"
        if model is not None:
            for alpha in alphas:
                risk = model.value_at_risk(amounts, alpha)
                yield Forecast(name, alpha, risk.var, risk.es)
