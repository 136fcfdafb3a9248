"""The results of `intergroup_tau` and `conditional_intergroup_tau`."""

from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from blocktau._compute import Passes, Selection, between_means, within_means
from blocktau._inference import (
    CalibrationWarning as CalibrationWarning,
    Dependence,
    Errors,
    LocalFit,
    Support,
    check_lags,
    check_level,
    fisher_intervals,
    pointwise_level,
    standard_errors,
    support_of_blocks,
    too_dependent,
    warn_of_few_stretches,
)
from blocktau._inputs import Labelling, UndefinedTauWarning as UndefinedTauWarning
from blocktau._types import Flags, Floats
from blocktau.estimators._auto_groups import choice_errors

# An array, or a DataFrame if the data were labelled.
Matrix = TypeVar("Matrix")


class Estimation(NamedTuple):
    """The ranked data, kept so that the diagonal and the errors are computed only if read."""

    passes: Passes
    selection: Selection
    nan_propagated: Flags
    rows: Any  # the index of the data, if they had one
    columns: Any  # their column names, if they had any
    groups_were_found: bool
    covariate: Floats | None = None
    fit: LocalFit | None = None  # if the covariate is smoothed over

    def between(self) -> Floats:
        parts = [
            between_means(each.source, self.selection, self.nan_propagated) for each in self.passes
        ]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def within(self) -> Floats:
        grouping = self.selection.grouping
        return np.concatenate(
            [within_means(each.source, grouping, self.nan_propagated) for each in self.passes]
        )

    def errors(self, dependence: Dependence, within: bool) -> Errors:
        selection = self.selection

        def of_blocks(chosen: Selection) -> Floats:
            parts = [standard_errors(each, chosen, dependence, self.fit) for each in self.passes]
            return np.concatenate(parts, axis=1)

        grouping = selection.grouping
        own = np.diag(within & (grouping.sizes > 1))
        if selection.listed is None:
            fields = of_blocks(Selection(grouping, selection.wanted | own, None))
        else:
            fields = of_blocks(selection)
            if own.any():
                fields = np.where(own, of_blocks(Selection(grouping, own, None)), fields)
        errors = Errors(*fields)
        if not self.groups_were_found:
            return errors
        choice = choice_errors(self.passes.ranks, self.passes.settings, selection.grouping)
        return errors._replace(
            se=np.hypot(errors.se, choice), spread=np.hypot(errors.spread, choice)
        )

    def wanders(self, dependence: Dependence) -> Flags:
        """Mark the blocks in which most columns of both groups wander."""
        grouping = self.selection.grouping
        mostly = 2 * np.bincount(grouping.codes, dependence.wanders) > grouping.sizes
        return mostly[:, None] & mostly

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
        check_lags(hac_lags, estimation.passes.ranks.n, estimation.rows)
        self._hac_lags = hac_lags
        self._errors_by_choice: dict[tuple[int | None, bool], tuple[Errors, Dependence]] = {}
        self._between = estimation.between()

    @cached_property
    def groups(self) -> Any:
        """The group of each column. It is a Series if the data were labelled, or else an array."""
        return self._estimation.selection.grouping.by_column(self._estimation.columns)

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
        """The jackknife standard error of each entry of `tau`, which allows for dependent rows.

        With `groups="auto"` it also allows for the choice of the groups. It is NaN where the rows
        are too dependent for an interval. Reading it raises ValueError if the averaging was a
        function of a block's taus.
        """
        errors, dependence = self._errors(self._hac_lags, True)
        estimation, se = self._estimation, errors.se.copy()
        lost = too_dependent(
            errors, estimation.support(), estimation.wanders(dependence), dependence.lags
        )
        if (lost & ~np.isnan(se)).any():
            warn_of_few_stretches("Some standard errors are")
        return self._label(np.where(lost, np.nan, se))

    @cached_property
    def inflation(self) -> Matrix:
        """The factor by which each squared standard error allows for dependent rows.

        It is 1 where the rows were taken as independent. The n rows are worth n / inflation
        independent ones.
        """
        return self._label(self._errors(self._hac_lags, True)[0].inflation.copy())

    def _errors(self, hac_lags: int | None, within: bool) -> tuple[Errors, Dependence]:
        if self._estimation.selection.statistic is not None:
            raise ValueError(
                "A function of a block's taus has no standard error here, since the jackknife "
                "needs a mean over pairs. Use a scheme such as 'block', or bootstrap the rows. To "
                "draw curves without bands, pass level=None."
            )
        if (hac_lags, within) not in self._errors_by_choice:
            estimation = self._estimation
            dependence = Dependence.of(
                hac_lags, estimation.passes.ranks, estimation.rows, estimation.covariate
            )
            errors = estimation.errors(dependence, within)
            for field in errors:
                field[np.isnan(self._tau if within else self._between)] = np.nan
            self._errors_by_choice[hac_lags, within] = errors, dependence
        return self._errors_by_choice[hac_lags, within]

    def confint(
        self, level: float = 0.95, *, hac_lags: int | None = None, within: bool = True
    ) -> tuple[Matrix, Matrix]:
        """Compute a confidence interval for each entry of `tau`.

        The intervals are symmetric on Fisher's scale, arctanh(tau), so they stay within [-1, 1].
        They use Student's quantile for few, sparse or dependent rows, and else the normal one.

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
            CalibrationWarning: If an interval is NaN, because the data are too few or too sparse,
                or the rows too dependent.
        """
        check_level(level)
        estimation, tau = self._estimation, self._tau if within else self._between
        errors, dependence = self._errors(self._hac_lags if hac_lags is None else hac_lags, within)
        support, wanders = estimation.support(), estimation.wanders(dependence)
        low, high = fisher_intervals(tau, errors, support, wanders, level, dependence.lags)
        return self._label(low), self._label(high)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(labels={self.labels}, tau=\n{self.tau})"


class ConditionalIntergroupTau(IntergroupTau[Matrix]):
    """The result of `conditional_intergroup_tau`: an `IntergroupTau` for each point.

    Its arrays have the shape (points, K, K), and its DataFrames have rows indexed by (at, group).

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
        if bandwidth is not None:
            self.bandwidth = float(bandwidth[0]) if one_dimension else bandwidth

    def confint(
        self,
        level: float = 0.95,
        *,
        hac_lags: int | None = None,
        within: bool = True,
        simultaneous: bool = False,
    ) -> tuple[Matrix, Matrix]:
        """Compute a confidence band for each block's curve.

        The band allows for the bias of smoothing that comes from the slope of the curve, which is
        large at the edges of the covariate. With `bandwidth="cv"` it allows for the curvature too.
        So it need not be centred on `tau`, and it is wider than `se` suggests.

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
            CalibrationWarning: If an interval is NaN, because the data are too few or too sparse,
                or the rows too dependent.
        """
        check_level(level)
        if simultaneous and (weighting := self._estimation.passes.weighting):
            level = pointwise_level(level, weighting, self._estimation.fit)
        return super().confint(level, hac_lags=hac_lags, within=within)
