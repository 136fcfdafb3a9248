"""The results of `intergroup_tau` and `conditional_intergroup_tau`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from blocktau._compute import ListedPairs, Passes, Selection, between_means, within_means
from blocktau._inference import (
    CalibrationWarning as CalibrationWarning,
    Support,
    check_lags,
    check_level,
    fisher_intervals,
    pointwise_level,
    standard_errors,
    support_of_blocks,
    warn_of_dependence,
)
from blocktau._inputs import Labelling, UndefinedTauWarning as UndefinedTauWarning
from blocktau._types import Flags, Floats

# An array, or a DataFrame if the data were labelled.
Matrix = TypeVar("Matrix")


@dataclass(frozen=True)
class Estimation:
    """The ranked data, kept so that the diagonal and the errors are computed only if read."""

    passes: Passes
    selection: Selection
    nan_propagated: Flags
    rows: Any  # the index of the data, if they had one

    def lags(self, hac_lags: int | None) -> int:
        return check_lags(hac_lags, self.passes.ranks.n, self.rows)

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

    def support(self) -> Support:
        parts = [support_of_blocks(each, self.selection) for each in self.passes]
        return Support(*map(np.concatenate, zip(*parts, strict=True)))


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
        self._hac_lags, self._lags = hac_lags, estimation.lags(hac_lags)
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

        The intervals are symmetric on Fisher's scale, arctanh(tau), so they stay within [-1, 1].
        They use Student's quantile for sparse data and with lags, and the normal one otherwise.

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

        Warns:
            CalibrationWarning: If the rows depend on each other more than `hac_lags` allows for, or
                an interval rests on very few rows. Also if the data are so sparse that an interval
                is NaN.
        """
        check_level(level)
        estimation, tau = self._estimation, self._tau if within else self._between
        hac_lags = self._hac_lags if hac_lags is None else hac_lags
        errors = self._errors(lags := estimation.lags(hac_lags), within)
        warn_of_dependence(hac_lags, estimation.passes.ranks)
        low, high = fisher_intervals(tau, errors, estimation.support(), level, lags)
        return self._label(low), self._label(high)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(labels={self.labels}, tau=\n{self.tau})"


class ConditionalIntergroupTau(IntergroupTau[Matrix]):
    """The result of `conditional_intergroup_tau`: an `IntergroupTau` for each point.

    Its arrays have the shape (points, K, K), and its DataFrames have rows indexed by (at, group).
    The standard errors and intervals leave out the bias of smoothing.

    Attributes:
        at: The values of the covariate, or its categories.
        bandwidth: The bandwidth that was given or chosen. It is an array if the covariate has
            several dimensions, and None if it holds categories.
    """

    def __init__(
        self,
        estimation: Estimation,
        label: Labelling,
        hac_lags: int | None,
        at: Any,
        bandwidth: Floats | None,
    ) -> None:
        super().__init__(estimation, label, hac_lags)
        one_dimension = at.shape[1] == 1
        self.at: Any = at[:, 0] if one_dimension else at
        self.bandwidth: Any = bandwidth
        self._path = np.arange(len(at))
        if bandwidth is not None:
            self.bandwidth = float(bandwidth[0]) if one_dimension else bandwidth
            self._path = np.lexsort(at.T)

    def confint(
        self,
        level: float = 0.95,
        *,
        hac_lags: int | None = None,
        within: bool = True,
        simultaneous: bool = False,
    ) -> tuple[Matrix, Matrix]:
        """Compute a confidence band for each block's curve.

        Args:
            level: The probability that the band covers the true tau.
            hac_lags: The number of lags of serial dependence, in place of the number given to the
                estimator.
            within: If False, the diagonal is left NaN, which saves its cost.
            simultaneous: If False, `level` holds at each point separately. If True, the band is
                wider, and covers one block's whole curve, at all the points together.

        Returns:
            The lower ends and the upper ends, each in the form of `tau`.

        Raises:
            ValueError: If the averaging was a function of a block's taus, which has no standard
                error.

        Warns:
            CalibrationWarning: If the rows depend on each other more than `hac_lags` allows for, or
                an interval rests on very few rows. Also if the data are so sparse that an interval
                is NaN.
        """
        check_level(level)
        if simultaneous and (weighting := self._estimation.passes.weighting):
            level = pointwise_level(level, weighting, self._path)
        return super().confint(level, hac_lags=hac_lags, within=within)
