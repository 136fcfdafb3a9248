"""The most significant pairs of a table that is too wide for its matrix."""

from typing import TYPE_CHECKING, Any

import numpy as np

from blocktau._inference import PvalueBins, Tested, UntiedTests, check_adjust
from blocktau._limits import require_memory
from blocktau._types import Flags, Floats
from blocktau.estimators._pair_tests import RankedData, check_top, ranked, sides_of, table_of_pairs
from blocktau.kernels import Panel, PlainTaus

if TYPE_CHECKING:
    import pandas as pd

# The pairs just behind the wanted ones are kept too, since they often decide the adjustment.
SPARE = 1000
PAIR = np.dtype(
    [
        *(("tau", float), ("n", np.int32), ("pvalue", float), ("method", np.uint8)),
        *(("first", np.intp), ("second", np.intp)),
    ]
)


class Best:
    """The best `count` pairs so far, and the p-value and size of tau that the last of them has."""

    def __init__(self, count: int, offset: int) -> None:
        self.count, self.offset, self.parts = count, offset, [np.empty(0, PAIR)]
        self.pvalue = self.size = np.nan

    def offer(self, panel: Panel, is_good: Flags, tested: Any) -> None:
        """`tested` gives the results at some places of the panel."""
        rows, columns = np.divmod(np.flatnonzero(is_good), is_good.shape[1])
        if panel.symmetric:
            rows, columns = rows[rows < columns], columns[rows < columns]
        if len(rows):
            fields = (
                *tested((rows, columns)),
                panel.rows[rows],
                panel.columns[columns] - self.offset,
            )
            self.parts.append(np.rec.fromarrays(np.broadcast_arrays(*fields), dtype=PAIR))
            if sum(map(len, self.parts)) >= 2 * self.count:
                last = self.sorted()[-1]
                self.pvalue, self.size = last["pvalue"], abs(last["tau"])

    def sorted(self) -> Any:
        pairs = np.concatenate(self.parts)
        keys = pairs["second"], pairs["first"], -np.abs(pairs["tau"]), pairs["pvalue"]
        self.parts = [pairs[np.lexsort(keys)[: self.count]]]
        return self.parts[0]


def scan(data: RankedData, best: Best) -> PvalueBins:
    bins, panels = PvalueBins.empty(), data.panels()
    for panel, tested in zip(panels, data.tests(panels), strict=True):
        bins.tally(tested.pvalue, panel.symmetric)
        if np.isnan(best.pvalue):  # untested pairs come last, and some are still needed
            is_good = ~(np.isnan(tested.pvalue) & (np.abs(tested.tau) < best.size))
        else:
            is_good = tested.pvalue <= best.pvalue
            if np.count_nonzero(is_good) > SPARE:  # as when many p-values are rounded to 0
                is_good &= (tested.pvalue < best.pvalue) | (np.abs(tested.tau) >= best.size)
        best.offer(panel, is_good, lambda at, tested=tested: (part[at] for part in tested))
    return bins


def scan_untied(data: RankedData, best: Best) -> PvalueBins:
    tests, panels = UntiedTests(data.ranks.n), data.panels()

    def tested(tau: Floats) -> tuple[Any, ...]:
        return tau, data.ranks.n, tests.look_up(tau[None], tests.pvalues)[0], tests.method

    for panel, (tau,) in zip(panels, PlainTaus(*data[:2]).panels(panels), strict=True):
        tests.tally(tau, panel.symmetric)
        best.offer(panel, ~(np.abs(tau) < best.size), lambda at, tau=tau: tested(tau[at]))
    return PvalueBins(tests.counts, tests.pvalues, tests.pvalues)


def top_pairs(
    X: Any,
    k: int = 100,
    *,
    Y: Any = None,
    adjust: str | None = "bh",
    min_periods: int = 10,
    hac_lags: int | None = None,
    n_jobs: int | None = None,
) -> "pd.DataFrame":
    """List the pairs of columns with the smallest p-values, without holding a matrix.

    The rows are those of `kendall_test(X, Y).pairs(k)`. Every pair is tested, one tile of the
    matrix at a time, so the memory grows with the table and `k`, and not with the number of pairs.

    Args:
        X: The data, as for `kendall_test`.
        k: The number of pairs to list.
        Y: A second table or a single series. If it is given, each column of `X` is tested against
            each column of `Y`.
        adjust: "bh" (Benjamini and Hochberg), "holm" or "none". The adjustment is for all the pairs
            that were tested, and not only for those that are listed.
        min_periods: The least number of rows that two columns must share to be tested.
        hac_lags: The number of lags of dependence between rows, as for `kendall_test`.
        n_jobs: The number of threads. By default, all the cores that the process may use.

    Returns:
        A DataFrame with the columns first, second, tau, n, pvalue, adjusted, method, inflation and
        adjusted_is_bound. The last is True where `adjusted` may exceed the value of `kendall_test`,
        by at most 0.1% of it. That can happen with "bh", whose values depend on the pairs that are
        not listed.

    Raises:
        ValueError: If a column has no order, or an argument is invalid.
        MemoryError: If `k` pairs would not fit in memory.

    Warns:
        CalibrationWarning: If a p-value is NaN, because too few independent stretches remain.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> X = np.random.default_rng(0).normal(size=(50, 1000))
        >>> X[:, 7] += 3 * X[:, 500]
        >>> bt.top_pairs(X, 1)[["first", "second", "n"]]
           first  second   n
        0      7     500  50
    """
    check_adjust(adjust)
    check_top(k, "k")
    sides = sides_of(X, Y)
    count = min(int(k), sides.first.p * sides.second.p) + SPARE
    require_memory(30 * count, f"A table of {count - SPARE:,} pairs", "Use a smaller k.")
    data = ranked(sides, Y is None, min_periods, hac_lags, n_jobs)[0]
    best = Best(count, data.offset)
    bins = (scan_untied if data.are_untied else scan)(data, best)

    pairs = best.sorted()
    lower, upper = np.full((2, len(pairs)), np.nan)
    is_tested = ~np.isnan(pairs["pvalue"])
    lower[is_tested], upper[is_tested] = bins.adjusted(pairs["pvalue"][is_tested], adjust)
    pairs = pairs[:k]
    tested = Tested._make(pairs[name] for name in Tested._fields)
    inflation = data.inflation.of_pairs(pairs["first"], data.offset + pairs["second"])
    table = table_of_pairs(sides, (pairs["first"], pairs["second"]), tested, upper[:k], inflation)
    return table.assign(adjusted_is_bound=(lower < upper)[:k])
