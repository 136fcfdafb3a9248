"""Delta-elliptic Value at Risk, from a Kendall's tau matrix."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from blocktau._engine import Columns, Groups, Table, check_complete
from blocktau._types import Flags, Floats
from blocktau.correlation import clip_spectrum, is_well_conditioned, tau_to_correlation
from blocktau.estimators import kendall_matrix
from blocktau.risk._book.arguments import (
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


class UnusableMatrix(ValueError):
    """Without a repair, the correlation matrix gives no VaR."""


@dataclass(frozen=True)
class EllipticalModel:
    """Daily returns as an elliptical law, and how the fit went.

    Attributes:
        correlation: The matrix that gave the distances, repaired if need be.
        xi: The squared Mahalanobis distance of each generator day. Only an unrepaired matrix can
            give negative ones; their absolute values are used.
        smallest_eigenvalue: Of sin(pi tau / 2), before any repair.
        repair_distance: The root mean square change that the repair made to a correlation.
        book_correlation: The matrix that gives a book its scale, where that is another.
        dimension: That of the distances. Cash, and copies of an asset, add none.
        assets: The names of the columns, if they had any.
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
        return self.correlation if self.book_correlation is None else self.book_correlation

    @property
    def columns(self) -> Columns:
        """What labelled arguments are aligned to."""
        return Columns(len(self.mean), self.assets)

    def radial_law(self, bandwidth: float | str = "silverman") -> RadialLaw:
        return RadialLaw.estimate(np.abs(self.xi), self.dimension or len(self.mean), bandwidth)

    def value_at_risk(
        self, amounts: Any, alpha: float, bandwidth: float | str = "silverman"
    ) -> "ValueAtRisk":
        """VaR = -delta'mu + q sqrt(delta' Sigma delta), and the expected shortfall likewise."""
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
        """The same volatilities and tail under another correlation: one number, or a matrix."""
        return replace(self, book_correlation=stressed_correlation(correlation, self.columns))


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
    require_returns(values, table, np.ones(table.p, bool))
    if table.labels is None and isinstance(tau, pd.DataFrame) and len(tau.columns) == table.p:
        table = Table(pd.DataFrame(values, columns=tau.columns), "returns")
    return fitted(values, table, aligned_matrix(tau, table, "tau"), repair, generator_returns)


def fitted(
    values: Floats, table: Table, tau: Floats, repair: bool, generator_returns: Any
) -> EllipticalModel:
    """The model of the columns that move. The others have their mean, and no risk."""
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
        is_well_conditioned(eigenvalues, table.n)
        and inflation(own, squared_distances(own, inverse(raw))) <= MOST_INFLATION
    ):
        precision = inverse(metric := clip_spectrum(raw, table.n))
        own_xi = squared_distances(own, precision)
        xi = own_xi if generator_returns is None else squared_distances(days, precision)
        if not 1 / MOST_INFLATION <= (bent := inflation(own, own_xi)) <= MOST_INFLATION:
            # No repair gives copies of an asset a dimension each, so the data must say how many.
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
    """The mean squared distance, over what the true matrix would give."""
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
    """One day's Value at Risk and expected shortfall of a portfolio.

    Args:
        returns: Log returns, a row a day and a column an asset. Gaps are allowed.
        weights: The amounts held, in order or by name; 1/p each by default. Short is negative,
            and an asset that the names leave out is not held.
        alpha: The chance of a loss above the VaR.
        groups: As in `kendall_matrix`.
        averaging: As in `kendall_matrix`.
        bandwidth: Of the generator's kernel estimate: "silverman" or a number.
        repair: Whether to guard against an unusable inverse, days with gaps, and blocks that
            misfit this book. The paper does not.
        generator_returns: Other days to estimate the generator on; by default, the same.
        **tau_options: Passed to `kendall_matrix`.
    """
    check_alpha(alpha)
    table = Table(returns, "returns")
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
