"""The paper's model, with its matrix as it comes."""

from typing import Any

import pandas as pd

from blocktau._types import Floats
from blocktau.risk import EllipticalModel, UnusableMatrix, fit_elliptical


def fit_unrepaired(
    window: pd.DataFrame, tau: Any, generator: pd.DataFrame, amounts: Floats
) -> EllipticalModel | None:
    """None where the matrix is singular, or gives the portfolio a negative variance."""
    try:
        model = fit_elliptical(window, tau, repair=False, generator_returns=generator)
        model.value_at_risk(amounts, 0.05)
    except UnusableMatrix:
        return None
    return model
