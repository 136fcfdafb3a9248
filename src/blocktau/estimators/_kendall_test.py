"""Each pair's tau, overlap and p-value."""

from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from blocktau._engine import (
    METHOD_NAMES,
    Request,
    Sides,
    Table,
    Tested,
    adjusted_pvalues,
    check_adjust,
    joined,
    require_memory,
    span,
    tested_panels,
)
from blocktau._types import DataFrame, Floats, Returns
from blocktau.kernels import Panel, Ranks, Settings, cut_into_panels

if TYPE_CHECKING:
    import pandas as pd

Matrix = TypeVar("Matrix")


class KendallTest(Generic[Matrix]):
    """Matrices in the form of `kendall_matrix`, or of `cross_kendall` for two tables.

    Attributes:
        tau: Tau-b.
        n: The rows that each pair shares.
        pvalue: Two-sided, against independence. It is NaN on the diagonal, and for a pair untested.
        adjusted: The same, allowing for all the pairs tested, each counted once.
        n_untested: The pairs with too few rows, or with a column that is constant on those.
    """

    def __init__(self, tested: Tested, sides: Sides, symmetric: bool, adjust: str | None) -> None:
        self._tested, self._sides = tested, sides
        p, q = tested.tau.shape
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

    def pairs(self, top: int | None = None) -> "pd.DataFrame":
        """A row for each pair, or for the `top` ones: by p-value, then by the size of tau.

        `method` is how the p-value came: "normal", "exact", "fisher", or "none" if there is none.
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


def gather(ranks: Ranks, panels: list[Panel], offset: int, settings: Settings) -> Tested:
    """The panels' columns are numbered from `offset`."""
    shape = offset or len(ranks.values), len(ranks.values) - offset
    whole = Tested(*(np.empty(shape, kind) for kind in (float, np.int32, float, np.uint8)))
    for panel, parts in zip(panels, tested_panels(ranks, panels, settings), strict=True):
        matrix: Any
        for matrix, part in zip(whole, parts, strict=True):
            matrix[span(panel.rows), span(panel.columns, offset)] = part
    return whole


@Returns[KendallTest[DataFrame], KendallTest[Floats]]()
def kendall_test(
    X: Any,
    Y: Any = None,
    *,
    adjust: str | None = "bh",
    min_periods: int = 10,
    n_jobs: int | None = None,
) -> KendallTest[Any]:
    """Test every pair of columns of X for independence; or each column of X against each of Y.

    The p-values are SciPy's asymptotic ones, corrected for the ties on each pair's overlap. Where
    few rows or few untied values make those false, an exact test takes over. The rows must be
    independent of each other.

    Args:
        adjust: "bh" (Benjamini-Hochberg) for the false discovery rate, "holm" for the chance of any
            false discovery, or "none".
        min_periods: A pair with fewer shared rows is not tested.

    >>> round(kendall_test(range(12), [1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10]).pvalue, 6)
    4.4e-05
    """
    check_adjust(adjust)
    sides = Sides(table := Table(X), table, (False, False)) if Y is None else Sides.of(X, Y)
    p, q = sides.first.p, sides.second.p
    require_memory(7 * p * q, f"Testing {p:,} x {q:,} pairs", "Test some columns against the rest.")
    first, second = (Request(table, "b", "omit", min_periods, n_jobs) for table in sides[:2])
    if Y is None:
        ranks, undefined, _ = first.rank()
        tested = gather(ranks, cut_into_panels(np.arange(p)), 0, first.settings)
        np.fill_diagonal(tested.tau, np.where(undefined, np.nan, 1))
        np.fill_diagonal(tested.pvalue, np.nan)
    else:
        ranks, _ = joined(first.rank(), second.rank())
        tested = gather(ranks, sides.panels(), p, first.settings)
    return KendallTest(tested, sides, Y is None, adjust)
