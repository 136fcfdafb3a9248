from ._backtests.coverage import (
    LikelihoodRatio as LikelihoodRatio,
    MeanTest as MeanTest,
    christoffersen as christoffersen,
    diebold_mariano as diebold_mariano,
    kupiec as kupiec,
    quantile_loss as quantile_loss,
    shortfall_test as shortfall_test,
    traffic_light as traffic_light,
)
from ._book.history import History as History
from ._book.prices import log_returns as log_returns
from ._elliptical.model import (
    EllipticalModel as EllipticalModel,
    UnusableMatrix as UnusableMatrix,
    ValueAtRisk as ValueAtRisk,
    elliptical_var as elliptical_var,
    fit_elliptical as fit_elliptical,
)
from ._elliptical.radial import RadialLaw as RadialLaw
from ._forecasters.protocol import (
    Forecaster as Forecaster,
    LossDistribution as LossDistribution,
    RiskDecomposition as RiskDecomposition,
)
from ._forecasters.table import method_names as method_names
from ._results import Backtest as Backtest, Forecast as Forecast
from ._walk import backtest as backtest, forecast as forecast
