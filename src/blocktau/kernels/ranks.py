"""Ranks each column once, so that the kernels work on integers only."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.threads import run_all, slices, threads_for

MAX_ROWS = 2**31 - 1
# This many values stay in cache from reading to ranking.
VALUES_AT_A_TIME = 2**15


class Ranks(NamedTuple):
    """For each column: its ranks, its number of values, and its number of tied pairs.

    A rank is the number of smaller values in the column, and -1 at a gap.
    """

    values: NDArray[np.int32]
    observed: NDArray[np.int64]
    tied: NDArray[np.int64]

    @classmethod
    def empty(cls, n: int, p: int) -> "Ranks":
        return cls(np.empty((p, n), np.int32), np.empty(p, np.int64), np.empty(p, np.int64))

    @property
    def n(self) -> int:
        return self.values.shape[1]

    @property
    def complete(self) -> Flags:
        return self.observed == self.n

    @property
    def distinct(self) -> Flags:
        """The columns with neither ties nor gaps."""
        return self.complete & (self.tied == 0)

    @property
    def untied(self) -> NDArray[np.int64]:
        return self.observed * (self.observed - 1) // 2 - self.tied

    def roughness(self, *sides: Indices) -> float:
        """Return a measure of ties and missing values in these columns, for the cost models.

        It is 0 if there are none, and rises to 1 as most rows become tied.
        """
        columns = np.concatenate(sides)
        if not (tied := self.tied[columns].sum()) and (self.observed[columns] == self.n).all():
            return 0.0
        return min(1.0, 0.2 + float(tied) / len(columns) / self.n)

    def subset(self, rows: Indices, columns: Indices, threads: int = 1) -> "Ranks":
        """Return the given columns, ranked again on the given rows."""
        if len(rows) == self.n:
            return Ranks(self.values[columns], self.observed[columns], self.tied[columns])

        def read(part: slice) -> Floats:
            kept = self.values[np.ix_(columns[part], rows)]
            return np.where(kept < 0, np.nan, kept)

        return rank_columns(read, len(rows), len(columns), threads)


def rank_columns(read: Callable[[slice], Floats], n: int, p: int, threads: int = 1) -> Ranks:
    """Rank p columns.

    `read` returns a slice of them as the rows of an array, with NaN for missing values.
    """
    ranks = Ranks.empty(n, p)

    def rank(part: slice) -> None:
        columns, out = read(part), ranks.values[part]
        if columns.shape != out.shape:  # the compiled loop would write past its arrays
            raise ValueError(
                f"read must return one row for each column asked for, each with {n} values: the "
                f"shape {out.shape}, and not {columns.shape}."
            )
        _native.assign_ranks(columns, out, ranks.observed[part], ranks.tied[part])

    # A task takes several long columns, because page faults make fresh working memory slow.
    width = max(1, VALUES_AT_A_TIME // max(1, n), min(4, 2**22 // max(1, n), p // threads))
    tasks = slices(p, -(-p // width))
    run_all(rank, tasks, threads_for(costs.ranking(n, p), threads))
    return ranks
