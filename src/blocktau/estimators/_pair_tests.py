"""The steps that `kendall_test` and `top_pairs` share."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from blocktau._inference import (
    METHOD_NAMES,
    Dependence,
    PairInflation,
    Tested,
    UntiedTests,
    check_lags_of_test,
    tested_panels,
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
    inflation: PairInflation

    @property
    def shape(self) -> tuple[int, int]:
        p = self.ranks.p
        return self.offset or p, p - self.offset

    @property
    def are_untied(self) -> bool:
        """Whether `UntiedTests` gives the p-values, and sooner."""
        p, q = self.shape
        n_tests = p * q if self.offset else p * (p - 1) // 2
        pay_off = UntiedTests.pay_off(self.ranks, self.settings, n_tests)
        return pay_off and not self.inflation.is_needed

    def panels(self) -> list[Panel]:
        p, q = self.shape
        return cut_into_panels(np.arange(p), p + np.arange(q) if self.offset else None)

    def tests(self, panels: list[Panel]) -> Iterator[Tested]:
        return tested_panels(self.ranks, panels, self.settings, self.inflation)


def sides_of(X: Any, Y: Any) -> Sides:
    return Sides(table := Table(X), table, (False, False)) if Y is None else Sides.of(X, Y)


def ranked(
    sides: Sides, is_one: bool, min_periods: int, hac_lags: int | None, n_jobs: int | None
) -> tuple[RankedData, Flags]:
    """Return the data, and which columns of the first table have no tau."""
    first, second = (Request(table, "b", "omit", min_periods, n_jobs) for table in sides[:2])
    check_lags_of_test(hac_lags, sides.first.n)
    parts = [side.rank(keep_sparse=True) for side in ([first] if is_one else [first, second])]
    ranks, offset = (parts[0][0], 0) if is_one else (joined(*parts)[0], sides.first.p)
    labels = sides.second.rows if sides.first.rows is None else sides.first.rows
    inflation = PairInflation.of(ranks, Dependence.of(hac_lags, ranks, labels))
    return RankedData(ranks, first.settings, offset, inflation), parts[0][1]


def check_top(top: Any, name: str) -> None:
    if isinstance(top, bool) or not (isinstance(top, int | np.integer) and top >= 1):
        raise ValueError(f"{name} must be a whole number from 1, not {top!r}.")


def table_of_pairs(
    sides: Sides,
    places: tuple[Indices, Indices],
    tested: Tested,
    adjusted: Floats,
    inflation: Floats,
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
            "inflation": inflation,
        }
    )
