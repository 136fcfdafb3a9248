from ._assessment import REPORT_ALPHAS as REPORT_ALPHAS, Assessment as Assessment, assess as assess
from ._backtests.coverage import (
    LikelihoodRatio as LikelihoodRatio,
    MeanTest as MeanTest,
    christoffersen as christoffersen,
    diebold_mariano as diebold_mariano,
    kupiec as kupiec,
    newey_west as newey_west,
    quantile_loss as quantile_loss,
    shortfall_test as shortfall_test,
    traffic_light as traffic_light,
)
from ._backtests.exceedances import (
    CountTest as CountTest,
    binomial_test as binomial_test,
    runs_test as runs_test,
)
from ._backtests.scoring import rank_forecasts as rank_forecasts, score_forecasts as score_forecasts
from ._book.alert import DataError as DataError
from ._book.audit import audit_prices as audit_prices
from ._book.currencies import converted_prices as converted_prices
from ._book.history import History as History
from ._book.sizing import PositionSizing as PositionSizing
from ._elliptical.model import (
    EllipticalModel as EllipticalModel,
    UnusableMatrix as UnusableMatrix,
    ValueAtRisk as ValueAtRisk,
    elliptical_var as elliptical_var,
    fit_elliptical as fit_elliptical,
)
from ._elliptical.radial import RadialLaw as RadialLaw
from ._forecast import backtest as backtest, forecast as forecast
from ._forecasters.protocol import (
    Forecaster as Forecaster,
    LossDistribution as LossDistribution,
    RiskDecomposition as RiskDecomposition,
)
from ._forecasters.static import ReturnModel as ReturnModel
from ._forecasters.table import method_names as method_names
from ._results import Backtest as Backtest, Forecast as Forecast
from ._returns.prices import log_returns as log_returns
from ._returns.universe import unfittable_assets as unfittable_assets
from ._returns.windows import ESTIMATION_DAYS as ESTIMATION_DAYS
