"""Ranks of which only those outside each column's usual value are stored."""

import math
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Indices
from blocktau.kernels import _native

# So many ranks are filled in at a time.
DENSE_VALUES = 2**21


@dataclass(frozen=True)
class SparseRanks:
    """Indexed like a (p, n) array of ranks, of which it fills in only the columns asked for.

    Column k has the rank `usual[k]`, except in `rows[starts[k]:starts[k + 1]]`, whose ranks are
    the same part of `listed`. The rows above the usual value come first, then the gaps, and then
    the rows below it, each in rising order.
    """

    n: int
    starts: Indices
    rows: NDArray[np.int32]
    listed: NDArray[np.int32]
    usual: NDArray[np.int32]

    @classmethod
    def of_dense(cls, ranks: NDArray[np.int32], columns: Indices) -> "SparseRanks":
        n, p = ranks.shape[1], len(columns)
        starts, usual = np.empty(p + 1, np.intp), np.empty(p, np.int32)
        rows, listed = np.empty((2, p * n), np.int32)  # the part that is not used takes no memory
        _native.list_dense(ranks, columns, starts, rows, listed, usual)
        return cls(n, starts, rows[: starts[-1]], listed[: starts[-1]], usual)

    def followed_by(self, other: "SparseRanks") -> "SparseRanks":
        return SparseRanks(
            self.n,
            np.append(self.starts, self.starts[-1] + other.starts[1:]),
            np.append(self.rows, other.rows),
            np.append(self.listed, other.listed),
            np.append(self.usual, other.usual),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.usual), self.n

    def __len__(self) -> int:
        return len(self.usual)

    def __getitem__(self, key: Any) -> NDArray[np.int32]:
        """`key` chooses columns, and may go on with a slice of the rows."""
        chosen, rows = key if isinstance(key, tuple) else (key, slice(None))
        columns = np.arange(len(self))[chosen]
        found = np.empty((columns.size, len(range(*rows.indices(self.n)))), np.int32)
        for part in dense_parts(columns.size, self.n):
            some = columns.ravel()[part]
            whole = np.empty((len(some), self.n), np.int32)
            _native.expand(self.starts, self.rows, self.listed, self.usual, some, whole)
            if whole.shape == found.shape:
                found = whole
            else:
                found[part] = whole[:, rows]
        return found if columns.ndim else found[0]


StoredRanks: TypeAlias = NDArray[np.int32] | SparseRanks


def dense_parts(count: int, n: int) -> list[slice]:
    """Cut `count` columns into parts that are small enough to be filled in."""
    step = math.ceil(DENSE_VALUES / n)
    return [slice(start, start + step) for start in range(0, count, step)]
