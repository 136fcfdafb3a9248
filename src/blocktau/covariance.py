"""A scikit-learn covariance estimator. Needs the extra `blocktau[sklearn]`."""

import sys
from typing import Any, Self

import numpy as np
import pandas as pd

try:
    from sklearn.covariance import EmpiricalCovariance
    from sklearn.utils import check_random_state
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError("blocktau.covariance needs scikit-learn 1.6 or later.") from error

from blocktau._inputs import Table, as_pandas, check_complete, is_auto, per_column
from blocktau._limits import require_memory
from blocktau._types import Floats
from blocktau.correlation import observed_distances, repair_correlation, tau_to_correlation
from blocktau.estimators import kendall_matrix, shrunk_correlation, shrunk_kendall
from blocktau.schemes import Averaging
from blocktau.structure import find_groups

__all__ = ["BlockKendallCovariance"]


class BlockKendallCovariance(EmpiricalCovariance):  # type: ignore[misc]
    """A scikit-learn covariance estimator that is built on Kendall's taus.

    The estimate is D R D, where D is the diagonal matrix of sample standard deviations. By default
    R is `shrunk_correlation`, which is positive definite. If you change `averaging`, `n_pairs`,
    `link`, `shrinkage` or `repair`, R is instead the paper's sin(pi T / 2), for the tau matrix T
    that these settings describe.

    Missing values are allowed throughout. A constant column has zero covariance with every column.
    The class also serves as a `covariance_estimator` in skfolio, if skfolio was imported first.

    Args:
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`. Without groups, no blocks are used.
        averaging: How one tau is made of a block: the mean of all its pairs ("block"), of one row
            ("row"), of its diagonal ("diag") or of random pairs ("random"). If all pairs take too
            long, use "corrected_diag", which is nearly as precise. "naive" averages nothing. It may
            also be a function of the block's taus, such as `np.median`, or a function marked with
            `blocktau.schemes.scheme`. If only another setting asks for the paper's matrix, None
            means "block".
        n_pairs: The number of pairs that a scheme other than "block" averages. By default it is
            the size of the smaller group.
        link: "sine" estimates the correlation, as a variance or a VaR needs. "identity" takes T
            itself as the correlation matrix, which understates variances but suits a
            minimum-variance portfolio.
        shrinkage: "auto", or an intensity from 0 to 1, shrinks each block of T as `shrunk_kendall`
            does, and the groups are then found if none are given.
        repair: Whether to move the paper's matrix away from singularity, as `tau_to_correlation`
            does.
        store_precision: Whether to store the inverse of the covariance matrix.
        assume_centered: Whether to take the mean of each column as zero.
        random_state: A seed or RandomState, for a scheme that draws its pairs.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Attributes:
        covariance_: The p x p covariance matrix.
        precision_: Its inverse, if `store_precision` is True.
        location_: The mean of each column.
        correlation_: The p x p correlation matrix.
        shrinkage_: The K x K intensities that `shrinkage` gave, or None.
        groups_: The group of each column, or None.

    Examples:
        >>> import blocktau as bt
        >>> from blocktau.covariance import BlockKendallCovariance
        >>> X = bt.models.Gaussian([[1, 0.5, 0.2], [0.5, 1, 0.2], [0.2, 0.2, 1]]).sample(500, rng=1)
        >>> BlockKendallCovariance(["a", "a", "b"]).fit(X).correlation_.round(2)
        array([[1.  , 0.64, 0.3 ],
               [0.64, 1.  , 0.32],
               [0.3 , 0.32, 1.  ]])
    """

    def __init__(
        self,
        groups: Any = None,
        *,
        averaging: Averaging | None = None,
        n_pairs: int | None = None,
        link: str = "sine",
        shrinkage: str | float | None = None,
        repair: bool = True,
        store_precision: bool = True,
        assume_centered: bool = False,
        random_state: Any = None,
        n_jobs: int | None = None,
    ) -> None:
        super().__init__(store_precision=store_precision, assume_centered=assume_centered)
        self.groups = groups
        self.averaging = averaging
        self.n_pairs = n_pairs
        self.link = link
        self.shrinkage = shrinkage
        self.repair = repair
        self.random_state = random_state
        self.n_jobs = n_jobs
        # skfolio accepts only its own base class. It is slow to load, so it is never imported here.
        if skfolio := sys.modules.get("skfolio.moments"):
            skfolio.BaseCovariance.register(type(self))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def fit(self, X: Any, y: Any = None) -> Self:
        """Estimate the covariance matrix.

        Args:
            X: An n x p table of numbers, with NaN for a missing value.
            y: Ignored. It is there for scikit-learn's conventions.

        Returns:
            This estimator.

        Raises:
            ValueError: If a column has fewer than two values, or if the settings conflict.
        """
        if self.link not in ("sine", "identity"):
            raise ValueError(f"link must be 'sine' or 'identity', not {self.link!r}.")
        if self.shrinkage is not None and self.averaging not in (None, "block"):
            raise ValueError(
                "shrinkage pulls toward a block's mean, so it needs averaging='block'."
            )
        X = as_pandas(X, "X")
        values = validate_data(
            self, X, dtype=np.float64, ensure_all_finite="allow-nan", ensure_min_samples=2
        )
        table = Table(X if hasattr(X, "columns") else values)
        require_memory(8 * table.p**2, f"The covariance of {table.p:,} columns", "Use fewer.")
        counts = np.sum(~np.isnan(values), axis=0)
        if (counts < 2).any():
            raise ValueError(
                f"X has under 2 values in {table.describe(np.flatnonzero(counts < 2))}."
            )
        varies = np.fmax.reduce(values) > np.fmin.reduce(values)

        groups = "auto" if self.groups is None and self.shrinkage is not None else self.groups
        if is_auto(groups):
            needs_constant_blocks = self.shrinkage is None and self._is_papers_matrix()
            groups = find_groups(values, warn=needs_constant_blocks, n_jobs=self.n_jobs)
        self.groups_ = None if groups is None else per_column(groups, table, "groups")
        self.correlation_ = np.eye(table.p)
        self.shrinkage_: Floats | None = None
        if varies.any():
            data = pd.DataFrame(values, columns=list(table.names)).loc[:, varies]
            groups = self.groups_ and [g for g, v in zip(self.groups_, varies, strict=True) if v]
            self.correlation_[np.ix_(varies, varies)] = self._correlation(data, groups)

        self.location_ = np.zeros(table.p) if self.assume_centered else np.nanmean(values, axis=0)
        squares = np.nansum((values - self.location_) ** 2, axis=0)
        sd = np.sqrt(squares / (counts - (not self.assume_centered)))
        self.covariance_ = self.correlation_ * np.outer(sd, sd)
        self.precision_ = self._inverse() if self.store_precision else None
        return self

    def get_precision(self) -> Floats:
        """Return the inverse of the covariance matrix, with zeros for a constant column."""
        check_is_fitted(self)
        return self._inverse() if self.precision_ is None else self.precision_

    def _inverse(self) -> Floats:
        # A pseudo-inverse of the covariance itself would drop the columns with the smallest units.
        sd = np.sqrt(self.covariance_.diagonal())
        scales = np.divide(1, sd, out=np.zeros_like(sd), where=sd > 0)
        inverse = np.linalg.pinv(self.correlation_, hermitian=True)
        return np.asarray(inverse * np.outer(scales, scales))

    def _is_papers_matrix(self) -> bool:
        is_chosen = any(x is not None for x in (self.averaging, self.n_pairs, self.shrinkage))
        return is_chosen or self.link != "sine" or not self.repair

    def _correlation(self, X: pd.DataFrame, groups: Any) -> Floats:
        if not self._is_papers_matrix():
            return shrunk_correlation(X, groups, n_jobs=self.n_jobs).to_numpy()
        tau = self._tau(X, groups)
        if self.link == "sine":
            return tau_to_correlation(tau, repair=self.repair, n_obs=len(X)).to_numpy()
        if not self.repair:
            return tau.to_numpy()
        check_complete(tau.to_numpy(), X.columns)
        # However few the rows, the plain tau matrix keeps about a quarter of the sine's floor.
        # Averaging or gaps can take that away, so the repair asks for just that quarter.
        n, p = X.shape
        return repair_correlation(tau.to_numpy(), level=min(np.sqrt(p / n), 1) / 4)

    def _tau(self, X: pd.DataFrame, groups: Any) -> pd.DataFrame:
        if self.shrinkage is None:
            seed = check_random_state(self.random_state).randint(2**31 - 1)
            return kendall_matrix(
                X,
                groups,
                averaging=self.averaging or "block",
                n_pairs=self.n_pairs,
                rng=seed,
                n_jobs=self.n_jobs,
            )
        intensity: Any = None if self.shrinkage == "auto" else self.shrinkage
        shrunk = shrunk_kendall(X, groups, intensity=intensity, n_jobs=self.n_jobs)
        self.shrinkage_ = shrunk.intensity.to_numpy()
        return shrunk.tau

    def _observed(self, X: Any) -> tuple[Floats, Floats, Floats]:
        """For each row: its squared distance, its log determinant and its number of values."""
        check_is_fitted(self)
        X = validate_data(
            self, as_pandas(X, "X"), dtype=np.float64, ensure_all_finite="allow-nan", reset=False
        )
        varies = self.covariance_.diagonal() > 0
        precision, centred = (
            self.get_precision()[np.ix_(varies, varies)],
            (X - self.location_)[:, varies],
        )
        distances, excess = observed_distances(centred, precision)
        sign, log_determinant = np.linalg.slogdet(precision)
        excess -= log_determinant if sign > 0 else -np.inf
        return distances, excess, np.sum(~np.isnan(centred), axis=1)

    def mahalanobis(self, X: Any) -> Floats:
        """Compute each row's squared Mahalanobis distance, over the entries that it has.

        Args:
            X: An n x p table of numbers, with NaN for a missing value.

        Returns:
            An array of n distances. A row without any value has NaN.
        """
        distances, _, counts = self._observed(X)
        return np.where(counts > 0, distances, np.nan)

    def score(self, X_test: Any, y: Any = None) -> float:
        """Compute the mean Gaussian log-likelihood of a row, over the entries that it has.

        Args:
            X_test: An n x p table of numbers, with NaN for a missing value.
            y: Ignored. It is there for scikit-learn's conventions.

        Returns:
            The mean log-likelihood.
        """
        distances, log_determinants, counts = self._observed(X_test)
        terms = distances + log_determinants + counts * np.log(2 * np.pi)
        return -float(terms[counts > 0].sum()) / max(1, 2 * int(np.sum(counts > 0)))
