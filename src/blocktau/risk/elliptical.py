"""Delta-elliptic Value at Risk, from a Kendall's tau matrix."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.correlation import clip_spectrum, is_well_conditioned, tau_to_correlation
from blocktau.correlation.transform import check_repairable
from blocktau.estimators import kendall_matrix
from blocktau.inputs import Groups, Table
from blocktau.risk.checks import amounts_held, check_variation, return_values
from blocktau.risk.distances import squared_distances, usable_days
from blocktau.risk.radial import RadialLaw, check_alpha

LEAST_GENERATOR_DAYS = 10
# Under a true covariance matrix the mean squared distance is p. An inverse that inflates it by
# more than this has an eigenvalue far below the data's variance in that direction.
MOST_INFLATION = 1.2


class UnusableMatrix(ValueError):
    """Without a repair, the correlation matrix gives no VaR."""


@dataclass(frozen=True)
class EllipticalModel:
    """Daily returns as an elliptical law, and how the fit went.

    Attributes:
        xi: The squared Mahalanobis distance of each generator day. Only an unrepaired matrix can
            give negative ones; their absolute values are used.
        smallest_eigenvalue: Of sin(pi tau / 2), before any repair.
        repair_distance: The root mean square change that the repair made to a correlation.
    """

    mean: Floats
    sd: Floats
    correlation: Floats
    xi: Floats
    smallest_eigenvalue: float
    repair_distance: float

    def radial_law(self, bandwidth: float | str = "silverman") -> RadialLaw:
        return RadialLaw.estimate(np.abs(self.xi), len(self.mean), bandwidth)

    def value_at_risk(
        self, amounts: Floats, alpha: float, bandwidth: float | str = "silverman"
    ) -> "ValueAtRisk":
        """VaR = -delta'mu + q sqrt(delta' Sigma delta), and the expected shortfall likewise."""
        exposure = amounts * self.sd
        variance = float(exposure @ self.correlation @ exposure)
        if variance < 0:
            raise UnusableMatrix("The unrepaired matrix gives this portfolio a negative variance.")
        law = self.radial_law(bandwidth)
        q, drift, scale = law.quantile(alpha), float(amounts @ self.mean), variance**0.5
        shortfall = max(q, law.partial_mean(q) / alpha)
        return ValueAtRisk(q, q * scale - drift, shortfall * scale - drift, law.bandwidth, self)


@dataclass(frozen=True)
class ValueAtRisk:
    """`var` and `es` are losses, in the units of the weights. `quantile` is the paper's q."""

    quantile: float
    var: float
    es: float
    bandwidth: float
    model: EllipticalModel

    def __repr__(self) -> str:
        return f"ValueAtRisk(quantile={self.quantile:.4g}, var={self.var:.4g}, es={self.es:.4g})"


def fit_elliptical(
    returns: Any, tau: Any, *, repair: bool = True, generator_returns: Any = None
) -> EllipticalModel:
    """Fit the model for a given tau matrix. See `elliptical_var` for the arguments."""
    table = Table(returns, "returns")
    values = return_values(table)
    check_variation(values, table)
    mean, sd = np.nanmean(values, axis=0), np.nanstd(values, axis=0, ddof=1)
    days = values if generator_returns is None else same_assets(generator_returns, table)
    standardised = (generator_days(days, table) - mean) / sd

    tau = np.asarray(tau, dtype=np.float64)
    if tau.shape != (table.p, table.p):
        raise ValueError(f"tau has shape {tau.shape}, but returns has {table.p} columns.")
    check_repairable(tau, table.names)
    correlation = raw = tau_to_correlation(tau, repair=False)
    eigenvalues = np.linalg.eigvalsh(raw)

    def inflates_distances() -> bool:
        own_days = (generator_days(values, table) - mean) / sd
        xi = squared_distances(own_days, np.linalg.inv(raw))
        return bool(xi.mean() > MOST_INFLATION * table.p * np.nanmean(own_days**2))

    if repair and (not is_well_conditioned(eigenvalues, table.n) or inflates_distances()):
        correlation = clip_spectrum(raw, table.n)
    try:
        xi = squared_distances(standardised, np.linalg.inv(correlation))
    except np.linalg.LinAlgError:
        raise UnusableMatrix(
            "The unrepaired matrix is singular. Are two columns the same?"
        ) from None
    moved = np.linalg.norm(correlation - raw) / np.sqrt(max(1, table.p * (table.p - 1)))
    return EllipticalModel(mean, sd, correlation, xi, float(eigenvalues[0]), float(moved))


def same_assets(other: Any, table: Table) -> Floats:
    days = Table(other, "generator_returns")
    if days.p != table.p or (days.is_frame == table.is_frame and [*days.names] != [*table.names]):
        raise ValueError("generator_returns must have the same columns as returns, in order.")
    return return_values(days)


def generator_days(values: Floats, table: Table) -> Floats:
    gaps = np.isnan(values)
    usable = usable_days(gaps)
    if usable.sum() < LEAST_GENERATOR_DAYS:
        sparsest = f" Most gaps: {table.describe([gaps.sum(0).argmax()])}." if gaps.any() else ""
        raise ValueError(
            f"The generator needs {LEAST_GENERATOR_DAYS} days with returns for most assets, and "
            f"there are {usable.sum()}.{sparsest}"
        )
    return values[usable]


def elliptical_var(
    returns: Any,
    weights: Any = None,
    *,
    alpha: float = 0.05,
    groups: Groups | None = None,
    averaging: str = "block",
    bandwidth: float | str = "silverman",
    repair: bool = True,
    generator_returns: Any = None,
    **tau_options: Any,
) -> ValueAtRisk:
    """One day's Value at Risk and expected shortfall of a portfolio.

    Args:
        returns: Log returns, a row a day and a column an asset. Gaps are allowed.
        weights: The amounts held, in order or by name; 1/p each by default. Short is negative.
        alpha: The chance of a loss above the VaR.
        groups: As in `kendall_matrix`.
        averaging: As in `kendall_matrix`.
        bandwidth: Of the generator's kernel estimate: "silverman" or a number.
        repair: Whether to mend a correlation matrix whose inverse is unusable. The paper does not.
        generator_returns: Other days to estimate the generator on; by default, the same.
        **tau_options: Passed to `kendall_matrix`.
    """
    check_alpha(alpha)
    table = Table(returns, "returns")
    amounts = amounts_held(weights, table)
    check_variation(return_values(table), table)
    tau = kendall_matrix(returns, groups, averaging=averaging, **tau_options)
    model = fit_elliptical(returns, tau, repair=repair, generator_returns=generator_returns)
    return model.value_at_risk(amounts, alpha, bandwidth)
