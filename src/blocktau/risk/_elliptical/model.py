"""Delta-elliptic Value at Risk, from a Kendall's tau matrix."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from blocktau._inputs import Columns, Groups, Table, check_complete
from blocktau._limits import require_memory
from blocktau._types import Flags, Floats
from blocktau.correlation import clip_spectrum, tau_to_correlation
from blocktau.estimators import kendall_matrix
from blocktau.risk._arguments import (
    aligned_matrix,
    amounts_held,
    check_alpha,
    groups_among,
    moves,
    names_of,
    places_in,
    return_values,
)
from blocktau.risk._elliptical.distances import (
    deviations,
    effective_dimension,
    papers_days,
    squared_distances,
    usable_days,
)
from blocktau.risk._elliptical.radial import RadialLaw
from blocktau.risk._elliptical.scale import (
    averaged_if_it_fits,
    stressed_correlation,
    without_negative_variance,
)
from blocktau.schemes import SCHEMES, Averaging, scheme_of

LEAST_GENERATOR_DAYS = 10
# Under a true covariance matrix the mean squared distance is p. An inverse that inflates it by
# more than this has an eigenvalue far below the data's variance in that direction.
MOST_INFLATION = 1.2
SINGULAR = 1e-8


class UnusableMatrix(ValueError):
    """Raised if an unrepaired correlation matrix is singular, or gives a negative variance."""


@dataclass(frozen=True)
class EllipticalModel:
    """An elliptical distribution of daily returns, as `fit_elliptical` estimates it.

    Attributes:
        mean: Each asset's mean return.
        sd: Each asset's standard deviation.
        correlation: The correlation matrix that gave the Mahalanobis distances, repaired if need
            be.
        xi: The squared Mahalanobis distance of each day on which the generator is estimated. An
            unrepaired matrix can give negative ones, whose absolute values are used.
        smallest_eigenvalue: The smallest eigenvalue of sin(pi tau / 2), before any repair.
        repair_distance: The root mean square of the changes that the repair made to the
            correlations.
        book_correlation: The matrix that gives a portfolio's variance, if it differs from
            `correlation`.
        dimension: The dimension of the distances. Cash, and copies of an asset, add none.
        assets: The names of the assets, or None.
    """

    mean: Floats
    sd: Floats
    correlation: Floats
    xi: Floats
    smallest_eigenvalue: float
    repair_distance: float
    book_correlation: Floats | None = None
    dimension: float | None = None
    assets: pd.Index | None = None

    @property
    def scale_matrix(self) -> Floats:
        """The correlation matrix that gives a portfolio's variance."""
        return self.correlation if self.book_correlation is None else self.book_correlation

    @property
    def columns(self) -> Columns:
        """The names and the number of the assets, to which labelled arguments are matched."""
        return Columns(len(self.mean), self.assets)

    def radial_law(self, bandwidth: float | str = "silverman") -> RadialLaw:
        """Estimate the distribution of the squared Mahalanobis distance.

        Args:
            bandwidth: The bandwidth of the kernel estimate of the density generator: "silverman" or
                a number.

        Returns:
            A `RadialLaw`.
        """
        return RadialLaw.estimate(np.abs(self.xi), self.dimension or len(self.mean), bandwidth)

    def value_at_risk(
        self, amounts: Any, alpha: float, bandwidth: float | str = "silverman"
    ) -> "ValueAtRisk":
        """Compute a portfolio's VaR, -delta' mu + q sqrt(delta' Sigma delta), and shortfall.

        Args:
            amounts: The amounts delta held, in the order of the assets or by name.
            alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.
            bandwidth: The bandwidth of the kernel estimate of the density generator: "silverman" or
                a number.

        Returns:
            A `ValueAtRisk`.

        Raises:
            UnusableMatrix: If an unrepaired matrix gives the portfolio a negative variance.
        """
        amounts = amounts_held(amounts, self.columns)
        exposure = amounts * self.sd
        variance = float(exposure @ self.scale_matrix @ exposure)
        if variance < 0 and self.book_correlation is None:
            raise UnusableMatrix("The unrepaired matrix gives this portfolio a negative variance.")
        law = self.radial_law(bandwidth)
        q, shortfall = law.tail_risk(alpha)
        drift, scale = float(amounts @ self.mean), max(0, variance) ** 0.5
        return ValueAtRisk(q, q * scale - drift, shortfall * scale - drift, law.bandwidth, self)

    def stressed(self, correlation: Any) -> "EllipticalModel":
        """Replace the correlations, and keep the volatilities and the tail.

        Args:
            correlation: One correlation for every pair, or a matrix such as a changed copy of
                `correlation`.

        Returns:
            A new model.
        """
        return replace(self, book_correlation=stressed_correlation(correlation, self.columns))


@dataclass(frozen=True)
class ValueAtRisk:
    """The result of `elliptical_var`.

    Attributes:
        quantile: The quantile q of a standardised loss.
        var: The Value at Risk, in the units of the weights.
        es: The expected shortfall, in the same units.
        bandwidth: The bandwidth of the estimate of the density generator.
        model: The fitted `EllipticalModel`.
    """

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
    """Fit the paper's elliptical model to returns, for a given tau matrix.

    Args:
        returns: Daily log returns, with a row for each day and a column for each asset. NaN marks a
            missing value.
        tau: The p x p tau matrix of the assets. A DataFrame is matched by name.
        repair: Whether to guard against a nearly singular matrix and days with missing values. The
            paper does not.
        generator_returns: The returns of other days, on which to estimate the density generator. By
            default it is estimated on `returns`.

    Returns:
        An `EllipticalModel`, which gives the VaR of any portfolio of these assets.

    Raises:
        ValueError: If the returns look like prices, or are too few.
        UnusableMatrix: If `repair` is False and the matrix is singular.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> returns = np.random.default_rng(0).normal(0, 0.01, (500, 3))
        >>> model = bt.risk.fit_elliptical(returns, bt.kendall_matrix(returns))
        >>> model.value_at_risk([50, 30, 20], alpha=0.01)
        ValueAtRisk(quantile=2.322, var=1.446, es=1.647)
    """
    table = Table(returns, "returns")
    values = return_values(table)
    require_returns(values, table, np.ones(table.p, bool))
    if table.labels is None and isinstance(tau, pd.DataFrame) and len(tau.columns) == table.p:
        table = Table(pd.DataFrame(values, columns=tau.columns), "returns")
    return fitted(values, table, aligned_matrix(tau, table, "tau"), repair, generator_returns)


def fitted(
    values: Floats, table: Table, tau: Floats, repair: bool, generator_returns: Any
) -> EllipticalModel:
    """Fit the elliptical model. A constant column keeps its mean and has zero variance."""
    moving, p = moves(values), table.p
    mean = np.nansum(values, axis=0) / np.maximum(1, (~np.isnan(values)).sum(axis=0))
    sd, correlation, for_scale = np.zeros(p), np.eye(p), np.eye(p)
    if not moving.any():
        return EllipticalModel(mean, sd, correlation, np.ones(2), 1, 0, None, 1, table.labels)

    days = values if generator_returns is None else same_assets(generator_returns, table)
    own, days = ((part - mean)[:, moving] for part in (values, days))
    sd[moving] = deviations(own) if repair else np.nanstd(own, axis=0, ddof=1)
    own, days = (generator_days(x / sd[moving], table, moving, repair) for x in (own, days))

    inner, size = np.ix_(moving, moving), int(moving.sum())
    check_complete(tau[inner], names_of(table)[moving])
    metric = raw = tau_to_correlation(tau[inner], repair=False)
    eigenvalues = np.asarray(np.linalg.eigvalsh(raw), np.float64)
    dimension: float = size
    if repair and not (
        eigenvalues[0] > SINGULAR
        and inflation(own, squared_distances(own, inverse(raw))) <= MOST_INFLATION
    ):
        precision = inverse(metric := clip_spectrum(raw, table.n))
        own_xi = squared_distances(own, precision)
        xi = own_xi if generator_returns is None else squared_distances(days, precision)
        if not 1 / MOST_INFLATION <= (bent := inflation(own, own_xi)) <= MOST_INFLATION:
            # Duplicated assets add no dimension under any repair, so the dimension is estimated
            # from the data.
            dimension = effective_dimension(own, precision)
            xi = xi / bent * dimension / size
    else:
        xi = squared_distances(days, inverse(raw))
    correlation[inner] = metric
    for_scale[inner] = raw if eigenvalues[0] >= 0 or not repair else without_negative_variance(raw)
    moved = float(np.linalg.norm(metric - raw) / np.sqrt(max(1, size * (size - 1))))
    book = None if metric is raw else for_scale
    return EllipticalModel(
        mean, sd, correlation, xi, float(eigenvalues[0]), moved, book, dimension, table.labels
    )


def inverse(correlation: Floats) -> Floats:
    try:
        return np.asarray(np.linalg.inv(correlation), np.float64)
    except np.linalg.LinAlgError:
        raise UnusableMatrix(
            "The unrepaired matrix is singular. Are two columns the same?"
        ) from None


def inflation(standardised: Floats, xi: Floats) -> float:
    """Return the ratio of the mean squared distance to its expectation under the true matrix."""
    return float(xi.mean() / standardised.shape[1] / np.nanmean(standardised**2))


def require_returns(values: Floats, table: Table, held: Flags) -> None:
    if (empty := held & ((~np.isnan(values)).sum(axis=0) < 2)).any():
        where = table.describe(np.flatnonzero(empty))
        raise ValueError(f"returns is empty in {where}, so its risk cannot be estimated.")


def same_assets(other: Any, table: Table) -> Floats:
    days = Table(other, "generator_returns")
    values = return_values(days)
    if days.is_frame:
        values = values[:, places_in(names_of(days), table, "generator_returns")]
    if values.shape[1] != table.p:
        raise ValueError("generator_returns must have the same columns as returns.")
    return values


def generator_days(standardised: Floats, table: Table, moving: Flags, repair: bool) -> Floats:
    gaps = np.isnan(standardised)
    usable = usable_days(gaps) if repair else papers_days(gaps)
    if usable.sum() < LEAST_GENERATOR_DAYS:
        worst = np.flatnonzero(moving)[[gaps.sum(0).argmax()]]
        sparsest = f" Most gaps: {table.describe(worst)}." if gaps.any() else ""
        raise ValueError(
            f"The generator needs {LEAST_GENERATOR_DAYS} days with returns for most assets, and "
            f"there are {usable.sum()}.{sparsest}"
        )
    return standardised[usable]


def elliptical_var(
    returns: Any,
    weights: Any = None,
    *,
    alpha: float = 0.05,
    groups: Groups | None = None,
    averaging: Averaging = "block",
    bandwidth: float | str = "silverman",
    repair: bool = True,
    generator_returns: Any = None,
    **tau_options: Any,
) -> ValueAtRisk:
    """Compute the paper's static one-day Value at Risk, and the expected shortfall.

    The returns are taken as elliptical, with the covariance Sigma = D sin(pi T / 2) D for their tau
    matrix T and standard deviations D. For amounts delta and mean returns mu, the VaR is -delta' mu
    + q sqrt(delta' Sigma delta), where the quantile q comes from Liebscher's estimate of the
    density generator. It weighs all days alike; `forecast` follows the volatility.

    Args:
        returns: Daily log returns, with a row for each day and a column for each asset. NaN marks a
            missing value.
        weights: The amounts of money held, in the order of the columns or by name; by default 1/p
            each. A short position is negative, and an asset that the names leave out is not held.
        alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.
        groups: A group label for each asset, or "auto" to find the groups. Without groups, no taus
            are averaged.
        averaging: How one tau is made of a block: "block", "row", "diag", "random", "naive", a
            scheme, or a function of the block's taus.
        bandwidth: The bandwidth of the kernel estimate of the density generator: "silverman" or a
            number.
        repair: Whether to guard against a nearly singular matrix, days with missing values, and
            blocks that fit this portfolio badly. The paper does not.
        generator_returns: The returns of other days, on which to estimate the density generator. By
            default it is estimated on `returns`.
        **tau_options: Further keyword arguments for `kendall_matrix`.

    Returns:
        A `ValueAtRisk`, in the units of the weights.

    Raises:
        ValueError: If the returns look like prices, or are too few.
        UnusableMatrix: If `repair` is False and the matrix is singular, or gives the portfolio a
            negative variance.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> returns = np.random.default_rng(0).normal(0, 0.01, (500, 3))
        >>> bt.risk.elliptical_var(returns, [50, 30, 20], alpha=0.01)
        ValueAtRisk(quantile=2.322, var=1.446, es=1.647)
    """
    check_alpha(alpha)
    table = Table(returns, "returns")
    require_memory(10 * table.p**2, f"A model of {table.p:,} assets", "Use fewer.")
    amounts, values = amounts_held(weights, table), return_values(table)
    require_returns(values, table, amounts != 0)
    moving, tau = moves(values), np.eye(table.p)
    if moving.any():
        risky = pd.DataFrame(values, table.rows, names_of(table)).loc[:, moving]
        groups = groups_among(groups, table, moving)
        taus = kendall_matrix(risky, groups, averaging=averaging, **tau_options).to_numpy()
        if repair and groups is not None and scheme_of(averaging) is SCHEMES["block"]:
            shared = {k: v for k, v in tau_options.items() if k not in ("blocks", "n_pairs")}
            plain = kendall_matrix(risky, **shared).to_numpy()
            exposures = amounts[moving] * risky.std().to_numpy()
            taus = averaged_if_it_fits(exposures, taus, plain, table.n)
        tau[np.ix_(moving, moving)] = taus
    model = fitted(values, table, tau, repair, generator_returns)
    return model.value_at_risk(amounts, alpha, bandwidth)
