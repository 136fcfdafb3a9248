"""A scikit-learn covariance estimator. Needs the extra `blocktau[sklearn]`."""

from typing import Any, Self

import numpy as np
import pandas as pd

try:
    from sklearn.covariance import EmpiricalCovariance
    from sklearn.utils import check_random_state
    from sklearn.utils.validation import validate_data
except ImportError as error:
    raise ImportError("blocktau.covariance needs scikit-learn 1.6 or later.") from error

from blocktau.correlation import tau_to_correlation
from blocktau.estimators import kendall_matrix
from blocktau.inputs import Table, per_column
from blocktau.structure import find_groups


class BlockKendallCovariance(EmpiricalCovariance):  # type: ignore[misc]
    """D sin(pi T / 2) D, for sample standard deviations D and a block-averaged tau matrix T.

    `fit` allows gaps. A constant column gets zero covariance with everything.

    Args:
        groups: As in `kendall_matrix`; or "auto", to call `find_groups` on each fit.
        averaging, n_pairs, n_jobs: As in `kendall_matrix`.
        repair: As in `tau_to_correlation`.
        random_state: For `averaging="random"`.
        store_precision, assume_centered: As in `EmpiricalCovariance`.

    Attributes:
        covariance_, precision_, location_: As in `EmpiricalCovariance`.
        correlation_: The matrix that `covariance_` scales.
        groups_: The label of each column, or None.
    """

    def __init__(
        self,
        groups: Any = None,
        *,
        averaging: str = "block",
        n_pairs: int | None = None,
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
        self.repair = repair
        self.random_state = random_state
        self.n_jobs = n_jobs

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def fit(self, X: Any, y: Any = None) -> Self:
        values = validate_data(
            self, X, dtype=np.float64, ensure_all_finite="allow-nan", ensure_min_samples=2
        )
        table = Table(X if hasattr(X, "iloc") else values)
        counts = np.sum(~np.isnan(values), axis=0)
        if (counts < 2).any():
            raise ValueError(
                f"X has under 2 values in {table.describe(np.flatnonzero(counts < 2))}."
            )
        varies = np.fmax.reduce(values) > np.fmin.reduce(values)

        self.groups_ = None
        if isinstance(self.groups, str) and self.groups == "auto":
            self.groups_ = find_groups(values, n_jobs=self.n_jobs).tolist()
        elif self.groups is not None:
            self.groups_ = per_column(self.groups, table, "groups")

        self.correlation_ = np.eye(table.p)
        if varies.any():
            tau = kendall_matrix(
                pd.DataFrame(values, columns=list(table.names)).loc[:, varies],
                self.groups_ and [g for g, kept in zip(self.groups_, varies, strict=True) if kept],
                averaging=self.averaging,
                n_pairs=self.n_pairs,
                rng=check_random_state(self.random_state).randint(2**31 - 1),
                n_jobs=self.n_jobs,
            )
            correlation = tau_to_correlation(tau, repair=self.repair, n_obs=table.n)
            self.correlation_[np.ix_(varies, varies)] = correlation

        self.location_ = np.zeros(table.p) if self.assume_centered else np.nanmean(values, axis=0)
        squares = np.nansum((values - self.location_) ** 2, axis=0)
        sd = np.sqrt(squares / (counts - (not self.assume_centered)))
        self._set_covariance(self.correlation_ * np.outer(sd, sd))
        return self
