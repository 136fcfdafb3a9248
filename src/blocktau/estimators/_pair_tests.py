"""The steps that `kendall_test` and `top_pairs` share."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from blocktau._inference import (
    METHOD_NAMES,
    Tested,
    UntiedTests,
    autocorrelations,
    check_lags_of_test,
    tested_panels,
    warn_of_dependence,
)
from blocktau._inputs import Request, Sides, Table, joined
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import Panel, Ranks, Settings, cut_into_panels

if TYPE_CHECKING:
    import pandas as pd


class RankedData(NamedTuple):
    """The data of a test.

    The second table's columns are numbered from `offset`, which is 0 if there is one table.
    """

    ranks: Ranks
    settings: Settings
    offset: int
    lags: int

    @property
    def shape(self) -> tuple[int, int]:
        p = len(self.ranks.values)
        return self.offset or p, p - self.offset

    @property
    def are_untied(self) -> bool:
        """Whether `UntiedTests` gives the p-values, and sooner."""
        p, q = self.shape
        n_tests = p * q if self.offset else p * (p - 1) // 2
        return not self.lags and UntiedTests.pay_off(self.ranks, self.settings, n_tests)

    def panels(self) -> list[Panel]:
        p, q = self.shape
        return cut_into_panels(np.arange(p), p + np.arange(q) if self.offset else None)

    def tests(self, panels: list[Panel]) -> Iterator[Tested]:
        lags = range(1, self.lags + 1)
        persistence = autocorrelations(self.ranks.values, lags) if lags else None
        for panel, parts in zip(
            panels, tested_panels(self.ranks, panels, self.settings), strict=True
        ):
            if persistence is not None:
                inflation = 1 + 2 * persistence[panel.rows] @ persistence[panel.columns].T
                parts = parts._replace(pvalue=with_larger_variance(parts.pvalue, inflation))
            yield parts


def sides_of(X: Any, Y: Any) -> Sides:
    return Sides(table := Table(X), table, (False, False)) if Y is None else Sides.of(X, Y)


def ranked(
    sides: Sides, is_one: bool, min_periods: int, hac_lags: int | None, n_jobs: int | None
) -> tuple[RankedData, Flags]:
    """Return the data, and which columns of the first table have no tau."""
    first, second = (Request(table, "b", "omit", min_periods, n_jobs) for table in sides[:2])
    lags = check_lags_of_test(hac_lags, sides.first.n, sides.first.rows)
    parts = [first.rank()] if is_one else [first.rank(), second.rank()]
    warn_of_dependence(hac_lags, *(part[0] for part in parts))
    ranks, offset = (parts[0][0], 0) if is_one else (joined(*parts)[0], sides.first.p)
    return RankedData(ranks, first.settings, offset, lags), parts[0][1]


def check_top(top: Any, name: str) -> None:
    if isinstance(top, bool) or not (isinstance(top, int | np.integer) and top >= 1):
        raise ValueError(f"{name} must be a whole number from 1, not {top!r}.")


def with_larger_variance(pvalues: Floats, factor: Floats) -> Floats:
    """Return the p-values of the same statistics, if their variance is `factor` times as large.

    A factor below 1 is mostly noise in the autocorrelations, and is not applied.
    """
    from scipy.special import ndtr, ndtri

    z = ndtri(np.maximum(pvalues, np.finfo(float).tiny) / 2)
    return np.where(factor > 1, 2 * ndtr(z / np.sqrt(np.maximum(factor, 1))), pvalues)


def table_of_pairs(
    sides: Sides, places: tuple[Indices, Indices], tested: Tested, adjusted: Floats
) -> "pd.DataFrame":
    import pandas as pd

    names = [pd.Index([*table.names], tupleize_cols=False) for table in sides[:2]]
    return pd.DataFrame(
        {
            "first": names[0][places[0]],
            "second": names[1][places[1]],
            "tau": tested.tau,
            "n": tested.n,
            "pvalue": tested.pvalue,
            "adjusted": adjusted,
            "method": pd.Categorical.from_codes(tested.method, pd.Index(METHOD_NAMES)),
        }
    )
