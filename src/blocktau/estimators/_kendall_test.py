"""Each pair's tau, overlap and p-value."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import numpy as np

from blocktau._engine import (
    METHOD_NAMES,
    ListedPairs,
    Request,
    Sides,
    Table,
    Tested,
    adjusted_pvalues,
    autocorrelations,
    check_adjust,
    check_lags_of_test,
    check_level,
    fisher_intervals,
    joined,
    pair_errors,
    require_memory,
    span,
    support_of_pairs,
    tested_panels,
    warn_of_dependence,
)
from blocktau._types import DataFrame, Floats, Returns
from blocktau.kernels import Panel, Ranks, Settings, cut_into_panels

if TYPE_CHECKING:
    import pandas as pd

Matrix = TypeVar("Matrix")


class RankedData(NamedTuple):
    """The data of a test, kept so that the intervals are computed only if they are asked for.

    The second table's columns are numbered from `offset`, which is 0 if there is one table.
    """

    ranks: Ranks
    settings: Settings
    offset: int
    lags: int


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
            on those rows.
    """

    def __init__(
        self, tested: Tested, sides: Sides, symmetric: bool, adjust: str | None, data: Any = None
    ) -> None:
        self._tested, self._sides, (p, q) = tested, sides, tested.tau.shape
        self._data: RankedData = data
        self._listed = np.arange(p)[:, None] < np.arange(q) if symmetric else np.ones((p, q), bool)
        pvalues = tested.pvalue[self._listed]
        self._adjusted = np.full((p, q), np.nan)
        self._adjusted[self._listed] = adjusted_pvalues(pvalues, adjust)
        if symmetric:
            for matrix in (tested.tau, tested.n, tested.pvalue, self._adjusted):
                mirror(matrix)
        self.tau: Matrix = sides.label(tested.tau)
        self.n: Matrix = sides.label(tested.n)
        self.pvalue: Matrix = sides.label(tested.pvalue)
        self.adjusted: Matrix = sides.label(self._adjusted)
        self.n_untested = int(np.isnan(pvalues).sum())

    @cached_property
    def _errors(self) -> Floats:
        ranks, settings, offset, lags = self._data
        require_memory(
            14 * self._listed.size, "The intervals", "Test some columns against the rest."
        )
        rows, columns = np.nonzero(self._listed & ~np.isnan(self._tested.tau))
        errors = np.full(self._listed.shape, np.nan)
        pairs = ListedPairs(rows.copy(), columns + offset)
        errors[rows, columns] = pair_errors(ranks, settings, pairs, lags)
        return errors if offset else np.fmax(errors, errors.T)

    def confint(self, level: float = 0.95) -> tuple[Matrix, Matrix]:
        """Compute a confidence interval for each pair's tau.

        The intervals rest on the jackknife standard error, as those of `intergroup_tau` do, and
        they allow for the test's `hac_lags`. The p-value uses the variance under independence
        instead, so an interval can just include zero where the p-value is just significant.

        Args:
            level: The probability that one interval covers its true tau.

        Returns:
            The lower ends and the upper ends, each in the form of `tau`, with NaN on the diagonal.

        Warns:
            CalibrationWarning: If an interval rests on very few rows, or if the data are so sparse
                that an interval is NaN.
        """
        check_level(level)
        (ranks, _, offset, lags), (p, q) = self._data, self._listed.shape
        errors, shared = self._errors, self._tested.n.astype(np.float64)
        support = support_of_pairs(ranks, np.arange(p), offset + np.arange(q), shared)
        low, high = fisher_intervals(self._tested.tau, errors, support, level, lags)
        return self._sides.label(low), self._sides.label(high)

    def pairs(self, top: int | None = None) -> "pd.DataFrame":
        """List the pairs, sorted by p-value and then by the absolute value of tau.

        Args:
            top: The number of pairs to list. By default, all.

        Returns:
            A DataFrame with the columns first, second, tau, n, pvalue, adjusted and method. The
            method is the test that gave the p-value: "normal", "exact", "fisher", or "none".
        """
        import pandas as pd

        tested, listed = self._tested, self._listed
        if top is not None and not (isinstance(top, int | np.integer) and top >= 1):
            raise ValueError(f"top must be a whole number from 1, not {top!r}.")
        if top is not None and top < len(pvalues := tested.pvalue[listed]):
            listed = listed & ~(tested.pvalue > np.partition(pvalues, top)[top])
        require_memory(12 * int(listed.sum()), "The table of pairs", "Ask for the top ones.")
        rows, columns = np.nonzero(listed)
        order = np.lexsort((-np.abs(tested.tau[listed]), tested.pvalue[listed]))[:top]
        places = rows[order], columns[order]
        names = [pd.Index([*table.names], tupleize_cols=False) for table in self._sides[:2]]
        return pd.DataFrame(
            {
                "first": names[0][places[0]],
                "second": names[1][places[1]],
                "tau": tested.tau[places],
                "n": tested.n[places],
                "pvalue": tested.pvalue[places],
                "adjusted": self._adjusted[places],
                "method": pd.Categorical.from_codes(tested.method[places], pd.Index(METHOD_NAMES)),
            }
        )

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


def gather(data: RankedData, panels: list[Panel]) -> Tested:
    ranks, settings, offset, lags = data
    shape = offset or len(ranks.values), len(ranks.values) - offset
    whole = Tested(*(np.empty(shape, kind) for kind in (float, np.int32, float, np.uint8)))
    persistence = autocorrelations(ranks.values, range(1, lags + 1)) if lags else None
    for panel, parts in zip(panels, tested_panels(ranks, panels, settings), strict=True):
        if persistence is not None:
            inflation = 1 + 2 * persistence[panel.rows] @ persistence[panel.columns].T
            parts = parts._replace(pvalue=with_larger_variance(parts.pvalue, inflation))
        matrix: Any
        for matrix, part in zip(whole, parts, strict=True):
            matrix[span(panel.rows), span(panel.columns, offset)] = part
    return whole


def with_larger_variance(pvalues: Floats, factor: Floats) -> Floats:
    """Return the p-values of the same statistics, if their variance is `factor` times as large.

    A factor below 1 is mostly noise in the autocorrelations, and is not applied.
    """
    from scipy.special import ndtr, ndtri

    z = ndtri(np.maximum(pvalues, np.finfo(float).tiny) / 2)
    return np.where(factor > 1, 2 * ndtr(z / np.sqrt(np.maximum(factor, 1))), pvalues)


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
    takes over. For a time series, set `hac_lags`.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        Y: A second table or a single series, on the same rows. Two pandas objects are matched on
            the index labels that both have. If it is given, each column of `X` is tested against
            each column of `Y`.
        adjust: "bh" (Benjamini and Hochberg) controls the false discovery rate, "holm" controls the
            probability of any false discovery, and "none" adjusts nothing.
        min_periods: The least number of rows that two columns must share to be tested.
        hac_lags: For a time series: the test then allows for dependence between rows up to this
            many apart, by Bartlett's formula. By default the rows are taken as independent, with a
            warning if they plainly are not. 0 takes them as independent without that check.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A `KendallTest`, with the matrices `tau`, `n`, `pvalue` and `adjusted`, the table
        `pairs()`, and the intervals `confint()`.

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns. Also if there are fewer than 6 (hac_lags + 1) rows.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        CalibrationWarning: If the rows depend on each other more than `hac_lags` allows for.

    Examples:
        >>> import blocktau as bt
        >>> X = bt.models.Gaussian([[1, 0.5, 0.2], [0.5, 1, 0.2], [0.2, 0.2, 1]]).sample(50, rng=1)
        >>> bt.kendall_test(X).pairs().round(4)
           first  second     tau   n  pvalue  adjusted  method
        0      0       1  0.5216  50  0.0000    0.0000  normal
        1      0       2  0.1673  50  0.0864    0.1296  normal
        2      1       2  0.1429  50  0.1432    0.1432  normal
    """
    check_adjust(adjust)
    sides = Sides(table := Table(X), table, (False, False)) if Y is None else Sides.of(X, Y)
    p, q = sides.first.p, sides.second.p
    require_memory(7 * p * q, f"Testing {p:,} x {q:,} pairs", "Test some columns against the rest.")
    first, second = (Request(table, "b", "omit", min_periods, n_jobs) for table in sides[:2])
    lags = check_lags_of_test(hac_lags, sides.first.n, sides.first.rows)
    if Y is None:
        ranks, undefined, _ = first.rank()
        warn_of_dependence(hac_lags, ranks)
        data = RankedData(ranks, first.settings, 0, lags)
        tested = gather(data, cut_into_panels(np.arange(p)))
        np.fill_diagonal(tested.tau, np.where(undefined, np.nan, 1))
        np.fill_diagonal(tested.pvalue, np.nan)
    else:
        x, y = first.rank(), second.rank()
        warn_of_dependence(hac_lags, x[0], y[0])
        data = RankedData(joined(x, y)[0], first.settings, p, lags)
        tested = gather(data, sides.panels())
    return KendallTest(tested, sides, Y is None, adjust, data)
