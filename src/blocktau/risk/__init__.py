"""Value at Risk under an elliptical model (the paper's section 5)."""

from blocktau.risk.backtests import (
    LikelihoodRatio,
    christoffersen,
    kupiec,
    quantile_loss,
    traffic_light,
)
from blocktau.risk.elliptical import (
    EllipticalModel,
    UnusableMatrix,
    ValueAtRisk,
    elliptical_var,
    fit_elliptical,
)
from blocktau.risk.radial import RadialLaw

__all__ = [
    "EllipticalModel",
    "LikelihoodRatio",
    "RadialLaw",
    "UnusableMatrix",
    "ValueAtRisk",
    "christoffersen",
    "elliptical_var",
    "fit_elliptical",
    "kupiec",
    "quantile_loss",
    "traffic_light",
]
