"""Each pair's tau, overlap and p-value."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from blocktau._compute import ListedPairs
from blocktau._inference import (
    Errors,
    Tested,
    UntiedTests,
    adjusted_counted,
    adjusted_pvalues,
    check_adjust,
    check_level,
    fisher_intervals,
    pair_errors,
    support_of_pairs,
)
from blocktau._inputs import Sides, span
from blocktau._limits import require_memory
from blocktau._types import DataFrame, Flags, Floats, Returns
from blocktau.estimators._pair_tests import RankedData, check_top, ranked, sides_of, table_of_pairs
from blocktau.kernels import PlainTaus

if TYPE_CHECKING:
    import pandas as pd

Matrix = TypeVar("Matrix")


class KendallTest(Generic[Matrix]):
    """The result of `kendall_test`. Its matrices have the form of `kendall_matrix`'s.

    For two tables they have the form of `cross_kendall`'s.

    Attributes:
        tau: Tau-b of each pair.
        n: The number of rows that each pair shares.
        pvalue: The two-sided p-value against independence. It is NaN on the diagonal, and for a
            pair that was not tested.
        adjusted: The p-value adjusted for all the pairs that were tested, each counted once.
        n_untested: The number of pairs that share too few rows, or have a column that is constant
            on those rows, or whose rows are too dependent for a test.
    """

    def __init__(
        self,
        tested: Tested,
        sides: Sides,
        symmetric: bool,
        adjust: str | None,
        data: Any = None,
        adjusted: Floats | None = None,
    ) -> None:
        """`adjusted` is given if every pair was tested, and all the matrices are complete."""
        self._tested, self._sides, self._symmetric = tested, sides, symmetric
        self._data: RankedData = data
        self.n_untested = 0
        if adjusted is None:
            pvalues, adjusted = tested.pvalue[self._listed], np.full(tested.tau.shape, np.nan)
            adjusted[self._listed] = adjusted_pvalues(pvalues, adjust)
            self.n_untested = int(np.isnan(pvalues).sum())
            for matrix in (tested.tau, tested.n, tested.pvalue, adjusted) if symmetric else ():
                mirror(matrix)
        self._adjusted = adjusted
        self.tau: Matrix = sides.label(tested.tau)
        self.n: Matrix = sides.label(tested.n)
        self.pvalue: Matrix = sides.label(tested.pvalue)
        self.adjusted: Matrix = sides.label(self._adjusted)

    @cached_property
    def _listed(self) -> Flags:
        p, q = self._tested.tau.shape
        return np.arange(p)[:, None] < np.arange(q) if self._symmetric else np.ones((p, q), bool)

    @cached_property
    def _inflation(self) -> Floats:
        p, q = self._listed.shape
        factors = self._data.inflation.between(np.arange(p), self._data.offset + np.arange(q))
        if self._symmetric:
            mirror(factors)
            np.fill_diagonal(factors, np.nan)
        return factors

    @cached_property
    def inflation(self) -> Matrix:
        """The factor on each tau's variance by which its p-value allows for dependent rows.

        It is 1 where the rows were taken as independent.
        """
        return self._sides.label(self._inflation.copy())

    @cached_property
    def _errors(self) -> Errors:
        ranks, settings, offset, inflation = self._data
        require_memory(
            22 * self._listed.size, "The intervals", "Test some columns against the rest."
        )
        rows, columns = np.nonzero(self._listed & ~np.isnan(self._tested.tau))
        errors = Errors.empty(self._listed.shape)
        found = pair_errors(
            ranks, settings, ListedPairs(rows.copy(), columns + offset), inflation.dependence
        )
        for matrix, values in zip(errors, found, strict=True):
            matrix[rows, columns] = values
            if self._symmetric:
                mirror(matrix)
        return errors

    @cached_property
    def interval_inflation(self) -> Matrix:
        """The factor on each tau's variance by which `confint` allows for dependent rows.

        It can be far above `inflation`, which holds for columns that are independent of each other.
        """
        return self._sides.label(self._errors.inflation.copy())

    def confint(self, level: float = 0.95) -> tuple[Matrix, Matrix]:
        """Compute a confidence interval for each pair's tau.

        The intervals rest on the jackknife standard error, as those of `intergroup_tau` do, and
        they allow for dependent rows as those do. The p-value uses the variance under independence
        instead, so an interval can include zero where the p-value is significant.

        Args:
            level: The probability that one interval covers its true tau.

        Returns:
            The lower ends and the upper ends, each in the form of `tau`, with NaN on the diagonal.

        Warns:
            CalibrationWarning: If an interval is NaN, because the data are too few or too sparse,
                or the rows too dependent.
        """
        check_level(level)
        (ranks, _, offset, inflation), (p, q) = self._data, self._listed.shape
        first, second, dependence = np.arange(p), offset + np.arange(q), inflation.dependence
        support = support_of_pairs(ranks, first, second, self._tested.n.astype(np.float64))
        wanders = dependence.wanders[first, None] & dependence.wanders[second]
        low, high = fisher_intervals(
            self._tested.tau, self._errors, support, wanders, level, dependence.lags
        )
        return self._sides.label(low), self._sides.label(high)

    def pairs(self, top: int | None = None) -> "pd.DataFrame":
        """List the pairs, sorted by p-value and then by the absolute value of tau.

        Args:
            top: The number of pairs to list. By default, all.

        Returns:
            A DataFrame with the columns first, second, tau, n, pvalue, adjusted, method and
            inflation. The method is the test that gave the p-value: "normal", "exact", "fisher", or
            "none".
        """
        tested, listed = self._tested, self._listed
        if top is not None:
            check_top(top, "top")
        if top is not None and top < len(pvalues := tested.pvalue[listed]):
            listed = listed & ~(tested.pvalue > np.partition(pvalues, top)[top])
        require_memory(12 * int(listed.sum()), "The table of pairs", "Ask for the top ones.")
        rows, columns = np.nonzero(listed)
        order = np.lexsort((-np.abs(tested.tau[listed]), tested.pvalue[listed]))[:top]
        places = rows[order], columns[order]
        chosen = Tested._make(matrix[places] for matrix in tested)
        inflation = (
            self._inflation[places] if self._data.inflation.is_needed else np.ones(len(order))
        )
        return table_of_pairs(self._sides, places, chosen, self._adjusted[places], inflation)

    def __repr__(self) -> str:
        return f"KendallTest(untested={self.n_untested}, best=\n{self.pairs(5)})"


def mirror(matrix: Any, tile: int = 128) -> None:
    """Copy the upper triangle to the lower, in strips that stay in cache."""
    below = np.tri(tile, k=-1, dtype=bool)
    for start in range(0, len(matrix), tile):
        strip, rest = slice(start, start + tile), slice(start + tile, None)
        matrix[rest, strip] = matrix[strip, rest].T
        corner = matrix[strip, strip]
        np.copyto(corner, corner.T, where=below[: len(corner), : len(corner)])


def gather(data: RankedData) -> Tested:
    kinds, panels = (float, np.int32, float, np.uint8), data.panels()
    whole = Tested(*(np.empty(data.shape, kind) for kind in kinds))
    for panel, parts in zip(panels, data.tests(panels), strict=True):
        matrix: Any
        for matrix, part in zip(whole, parts, strict=True):
            matrix[span(panel.rows), span(panel.columns, data.offset)] = part
    return whole


def gather_untied(data: RankedData, adjust: str | None) -> tuple[Tested, Floats]:
    """Return the complete matrices, and that of the adjusted p-values."""
    tests, tau, panels = UntiedTests(data.ranks.n), np.empty(data.shape), data.panels()
    for panel, (taus,) in zip(panels, PlainTaus(*data[:2]).panels(panels), strict=True):
        tests.tally(taus, panel.symmetric)
        tau[span(panel.rows), span(panel.columns, data.offset)] = taus
        if not (data.offset or panel.symmetric):
            tau[span(panel.columns), span(panel.rows)] = taus.T
    if not data.offset:
        np.fill_diagonal(tau, 1)
    tables = tests.pvalues, adjusted_counted(tests.pvalues, tests.counts, adjust)
    pvalue, adjusted = (tests.look_up(tau, table) for table in tables)
    if not data.offset:
        np.fill_diagonal(adjusted, np.nan)
    n = np.full(tau.shape, data.ranks.n, np.int32)
    return Tested(tau, n, pvalue, np.broadcast_to(np.uint8(tests.method), tau.shape)), adjusted


@Returns[KendallTest[DataFrame], KendallTest[Floats]]()
def kendall_test(
    X: Any,
    Y: Any = None,
    *,
    adjust: str | None = "bh",
    min_periods: int = 10,
    hac_lags: int | None = None,
    n_jobs: int | None = None,
) -> KendallTest[Any]:
    """Test every pair of columns for independence, with p-values adjusted for multiple testing.

    The p-values are two-sided. They are SciPy's asymptotic ones, corrected for the ties on the rows
    that each pair shares. Where few rows or few untied values would make those wrong, an exact test
    takes over. If both columns of a pair depend on their own past, as in a time series, the test
    allows for that.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        Y: A second table or a single series, on the same rows. Two pandas objects are matched on
            the index labels that both have. If it is given, each column of `X` is tested against
            each column of `Y`.
        adjust: "bh" (Benjamini and Hochberg) controls the false discovery rate, "holm" controls the
            probability of any false discovery, and "none" adjusts nothing.
        min_periods: The least number of rows that two columns must share to be tested.
        hac_lags: By default, the test allows for as much dependence between rows as the data show.
            0 takes the rows as independent. A positive number allows for dependence between rows up
            to this many apart and no farther, by Bartlett's formula.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A `KendallTest`, with the matrices `tau`, `n`, `pvalue`, `adjusted` and `inflation`, the
        table `pairs()`, and the intervals `confint()`.

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns. Also if there are fewer than 6 (hac_lags + 1) rows.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        CalibrationWarning: If a p-value is NaN, because too few independent stretches remain.

    Examples:
        >>> import blocktau as bt
        >>> X = bt.models.Gaussian([[1, 0.5, 0.2], [0.5, 1, 0.2], [0.2, 0.2, 1]]).sample(50, rng=1)
        >>> bt.kendall_test(X).pairs().round(4)
           first  second     tau   n  pvalue  adjusted  method  inflation
        0      0       1  0.5216  50  0.0000    0.0000  normal        1.0
        1      0       2  0.1673  50  0.0864    0.1296  normal        1.0
        2      1       2  0.1429  50  0.1432    0.1432  normal        1.0
    """
    check_adjust(adjust)
    sides = sides_of(X, Y)
    p, q = sides.first.p, sides.second.p
    require_memory(7 * p * q, f"Testing {p:,} x {q:,} pairs", "top_pairs needs no matrix.")
    data, undefined = ranked(sides, Y is None, min_periods, hac_lags, n_jobs)
    tested, adjusted = gather_untied(data, adjust) if data.are_untied else (gather(data), None)
    if Y is None:
        np.fill_diagonal(tested.tau, np.where(undefined, np.nan, 1))
        np.fill_diagonal(tested.pvalue, np.nan)
    return KendallTest(tested, sides, Y is None, adjust, data, adjusted)
