"""Ranks each column once, so that the kernels work on integers only."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from blocktau._limits import require_memory
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.instruction_set import instruction_set
from blocktau.kernels.sparse import SparseRanks, StoredRanks, dense_parts
from blocktau.kernels.threads import run_all, slices, task_count, threads_for

MAX_ROWS = 2**31 - 1
# This many values stay in cache from reading to ranking.
VALUES_AT_A_TIME = 2**15


class Ranks:
    """The ranks of p columns. A rank is the number of smaller values, and -1 at a gap.

    For each column, `observed` is its number of values and `tied` its number of tied pairs.
    `levels` bounds its number of distinct values if they are few, and is 0 otherwise.
    `are_distinct` says that no column has a tie or a gap.
    """

    def __init__(self, stored: StoredRanks, summaries: NDArray[np.int64]) -> None:
        self.stored, self.summaries = stored, summaries
        self.p, self.n = stored.shape
        self.observed, self.tied, self.levels = summaries[0], summaries[1], summaries[2]
        self.are_distinct = not (
            np.count_nonzero(self.tied) or np.count_nonzero(self.observed != self.n)
        )

    @property
    def is_sparse(self) -> bool:
        return isinstance(self.stored, SparseRanks)

    @property
    def values(self) -> NDArray[np.int32]:
        """All the ranks as a (p, n) array, even if they are stored sparsely."""
        return self._filled_in if isinstance(self.stored, SparseRanks) else self.stored

    @cached_property
    def _filled_in(self) -> NDArray[np.int32]:
        require_room(self.n, self.p)
        return self.stored[:]

    def parts(self, count: int) -> list[slice]:
        """Cut `count` columns into parts that `dense` can take."""
        return dense_parts(count, self.n) if self.is_sparse else [slice(0, count)]

    def dense(self, columns: Indices) -> tuple[NDArray[np.int32], Indices]:
        """Return an array that holds the ranks of a few columns, and their places in it."""
        if isinstance(self.stored, SparseRanks):
            return self.stored[columns], np.arange(len(columns))
        return self.stored, columns

    def sparse(self) -> SparseRanks:
        if isinstance(self.stored, SparseRanks):
            return self.stored
        return SparseRanks.of_dense(self.stored, np.arange(self.p))

    def followed_by(self, other: "Ranks") -> "Ranks":
        """Return the columns of both, which are stored sparsely if those of either are."""
        summaries = np.hstack([self.summaries, other.summaries])
        if self.is_sparse or other.is_sparse:
            return Ranks(self.sparse().followed_by(other.sparse()), summaries)
        return Ranks(np.concatenate([self.values, other.values]), summaries)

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
        if self.are_distinct:
            return 0.0
        columns = np.concatenate(sides)
        if not (tied := self.tied[columns].sum()) and (self.observed[columns] == self.n).all():
            return 0.0
        return min(1.0, 0.2 + float(tied) / len(columns) / self.n)

    def subset(self, rows: Indices, columns: Indices, threads: int = 1) -> "Ranks":
        """Return the given columns, ranked again on the given rows."""
        if len(rows) == self.n:
            return Ranks(self.values[columns], self.summaries.take(columns, axis=1))

        def read(part: slice) -> Floats:
            kept = self.values[np.ix_(columns[part], rows)]
            return np.where(kept < 0, np.nan, kept)

        return rank_columns(read, len(rows), len(columns), threads)


def require_room(n: int, p: int) -> None:
    require_memory(n * p // 2, f"Ranking {n:,} x {p:,} values", "Use fewer.")


def rank_columns(
    read: Callable[[slice], Floats], n: int, p: int, threads: int = 1, simd: str = ""
) -> Ranks:
    """Rank p columns.

    `read` returns a slice of them as the rows of an array, with NaN for missing values.
    """
    if n * p > VALUES_AT_A_TIME:  # even wording the refusal would slow a small call
        require_room(n, p)
    ranks, summaries = np.empty((p, n), np.int32), np.empty((3, p), np.int64)
    simd = simd or instruction_set()

    def rank(part: slice) -> None:
        columns, out = read(part), ranks[part]
        if columns.shape != out.shape:  # the compiled loop would write past its arrays
            raise ValueError(
                f"read must return one row for each column asked for, each with {n} values: the "
                f"shape {out.shape}, and not {columns.shape}."
            )
        _native.assign_ranks(simd, columns, out, summaries[:, part])

    if n * p <= VALUES_AT_A_TIME:
        rank(slice(0, p))
        return Ranks(ranks, summaries)
    # A task takes several long columns, because page faults make fresh working memory slow, and
    # because columns that lie side by side are read faster together.
    width = max(1, VALUES_AT_A_TIME // max(1, n), min(16, 2**22 // max(1, n), p // threads))
    tasks = slices(p, -(-p // width))
    run_all(rank, tasks, threads_for(costs.ranking(n, p), threads))
    return Ranks(ranks, summaries)


def rank_sparse_columns(
    values: Floats, rows: Indices, starts: Indices, n: int, threads: int = 1
) -> Ranks:
    """Rank the columns of a compressed sparse matrix, which stores no zero and no row twice."""
    p = len(starts) - 1
    listed, usual = np.empty(len(values), np.int32), np.empty(p, np.int32)
    stored = SparseRanks(n, starts.astype(np.intp), rows.astype(np.int32), listed, usual)
    summaries = np.empty((3, p), np.int64)

    def rank(part: slice) -> None:
        own = stored.starts[part.start : part.stop + 1]
        out = stored.rows, listed, usual[part], summaries[:, part]
        _native.rank_sparse(instruction_set(), values, own, n, *out)

    seconds = costs.ranking(len(values), 1)
    run_all(rank, slices(p, task_count(seconds, threads)), threads_for(seconds, threads))
    return Ranks(stored, summaries)
