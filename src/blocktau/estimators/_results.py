"""The results of `intergroup_tau` and `conditional_intergroup_tau`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from statistics import NormalDist
from typing import Generic, TypeVar

import numpy as np

from blocktau._engine import (
    Labelling,
    ListedPairs,
    Pass,
    Selection,
    UndefinedTauWarning as UndefinedTauWarning,
    between_means,
    check_lags,
    standard_errors,
    within_means,
)
from blocktau._types import Flags, Floats

# An array, or a DataFrame if the data were labelled.
Matrix = TypeVar("Matrix")


@dataclass(frozen=True)
class Estimation:
    """The ranked data, kept so that the diagonal and the errors are computed only if read."""

    passes: Iterable[Pass]
    selection: Selection
    nan_propagated: Flags
    n: int

    def between(self) -> Floats:
        return np.concatenate(
            [
                between_means(each.source, self.selection, self.nan_propagated)
                for each in self.passes
            ]
        )

    def within(self) -> Floats:
        grouping = self.selection.grouping
        return np.concatenate(
            [within_means(each.source, grouping, self.nan_propagated) for each in self.passes]
        )

    def errors(self, wanted: Flags, listed: ListedPairs | None, lags: int) -> Floats:
        grouping = self.selection.grouping
        return np.concatenate(
            [standard_errors(each, grouping, wanted, listed, lags) for each in self.passes]
        )


class IntergroupTau(Generic[Matrix]):
    """The result of `intergroup_tau`: one tau for each pair of the K groups.

    Its matrices are arrays, or DataFrames if the data were labelled. The diagonal and the standard
    errors are computed when they are first read.

    Attributes:
        labels: The sorted group labels, which are the rows and columns of the matrices.
    """

    def __init__(self, estimation: Estimation, label: Labelling, hac_lags: int | None) -> None:
        self.labels = estimation.selection.grouping.labels
        self._estimation = estimation
        self._label = label
        self._lags = check_lags(hac_lags, estimation.n)
        self._errors_by_choice: dict[tuple[int, bool], Floats] = {}
        self._between = estimation.between()

    @cached_property
    def _tau(self) -> Floats:
        tau, diagonal = self._between.copy(), np.arange(len(self.labels))
        tau[:, diagonal, diagonal] = self._estimation.within()
        return tau

    @property
    def between(self) -> Matrix:
        """The K x K estimates between groups, with NaN on the diagonal."""
        return self._label(self._between.copy())

    @cached_property
    def tau(self) -> Matrix:
        """The K x K estimates, with the mean tau within each group on the diagonal."""
        return self._label(self._tau.copy())

    @cached_property
    def se(self) -> Matrix:
        """The jackknife standard error of each entry of `tau`.

        Reading it raises ValueError if the averaging was a function of a block's taus.
        """
        return self._label(self._errors(self._lags, True).copy())

    def _errors(self, lags: int, within: bool) -> Floats:
        if self._estimation.selection.statistic is not None:
            raise ValueError(
                "A function of a block's taus has no standard error here, since the jackknife "
                "needs a mean over pairs. Use a scheme such as 'block', or bootstrap the rows. To "
                "draw curves without bands, pass level=None."
            )
        if (lags, within) not in self._errors_by_choice:
            estimation, selection = self._estimation, self._estimation.selection
            own = np.diag(within & (selection.grouping.sizes > 1))
            if selection.listed is None:
                errors = estimation.errors(selection.wanted | own, None, lags)
            else:
                errors = estimation.errors(selection.wanted, selection.listed, lags)
                errors = np.where(own, estimation.errors(own, None, lags), errors)
            errors[np.isnan(self._tau if within else self._between)] = np.nan
            self._errors_by_choice[lags, within] = errors
        return self._errors_by_choice[lags, within]

    def confint(
        self, level: float = 0.95, *, hac_lags: int | None = None, within: bool = True
    ) -> tuple[Matrix, Matrix]:
        """Compute a confidence interval for each entry of `tau`.

        The intervals are normal on Fisher's scale, arctanh(tau), so they stay within [-1, 1].

        Args:
            level: The probability that one interval covers its true tau.
            hac_lags: The number of lags of serial dependence, in place of the number given to the
                estimator.
            within: If False, the diagonal is left NaN, which saves its cost.

        Returns:
            The lower ends and the upper ends, each in the form of `tau`.

        Raises:
            ValueError: If the averaging was a function of a block's taus, which has no standard
                error.
        """
        if not (isinstance(level, Real) and 0 < level < 1):
            raise ValueError(f"level must lie between 0 and 1, such as 0.95, not {level!r}.")
        lags = self._lags if hac_lags is None else check_lags(hac_lags, self._estimation.n)
        tau = self._tau if within else self._between
        slope = np.maximum(1 - tau**2, 1e-12)
        reach = NormalDist().inv_cdf((1 + level) / 2) * self._errors(lags, within) / slope
        with np.errstate(divide="ignore"):
            centre = np.arctanh(tau)
        low, high = (
            np.minimum(np.tanh(centre - reach), tau),
            np.maximum(np.tanh(centre + reach), tau),
        )
        return self._label(low), self._label(high)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(labels={self.labels}, tau=\n{self.tau})"


class ConditionalIntergroupTau(IntergroupTau[Matrix]):
    """The result of `conditional_intergroup_tau`: an `IntergroupTau` for each point.

    Its arrays have the shape (points, K, K), and its DataFrames have rows indexed by (at, group).
    The standard errors are pointwise, and leave out the bias of smoothing.

    Attributes:
        at: The values of the covariate.
        bandwidth: The bandwidth that was given or chosen. It is an array if the covariate has
            several dimensions.
    """

    def __init__(
        self,
        estimation: Estimation,
        label: Labelling,
        hac_lags: int | None,
        at: Floats,
        bandwidth: Floats,
    ) -> None:
        super().__init__(estimation, label, hac_lags)
        one_dimension = at.shape[1] == 1
        self.at = at[:, 0] if one_dimension else at
        self.bandwidth = float(bandwidth[0]) if one_dimension else bandwidth
