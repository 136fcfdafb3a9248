"""The caller's data, read a few columns at a time and never copied whole."""

from numbers import Real
from threading import Lock
from typing import Any

import numpy as np

from blocktau._inputs.columns import Columns
from blocktau._inputs.containers import as_array, as_pandas, is_pandas, row_labels
from blocktau._inputs.ordinals import as_floats_if_exact, encode_column
from blocktau._types import Floats, Indices

# Shorter or fuller columns are faster dense, and then take little more memory.
SPARSE_FROM, SPARSE_SHARE = 512, 0.2


class Table(Columns):
    """An array, sparse matrix or data frame, with a row for each observation.

    `rows` holds the labels of the rows, if the caller's own data had any.
    """

    def __init__(self, X: Any, name: str = "X") -> None:
        given, X = X, as_pandas(X, name)
        self.rows: Any = row_labels(given, X)
        labels = X.columns if is_pandas(X, "DataFrame") else None
        self.data = as_array(X, name) if labels is None else X
        shape = self.data.shape
        if len(shape) != 2:
            raise ValueError(
                f"{name} must have two dimensions, with a row for each observation and a column "
                f"for each variable, but its shape is {shape}."
            )
        self.n: int = shape[0]
        super().__init__(shape[1], labels)
        if self.n < 2:
            raise ValueError(f"{name} needs at least 2 rows (observations), but has {self.n}.")
        if self.p < 1:
            raise ValueError(f"{name} has no columns.")
        self._pandas_lock = Lock()  # pandas does not promise that reading is thread-safe

    def read(self, columns: slice) -> Floats:
        """Return some columns as the rows of a float array, keeping their order, ties and NaN."""
        if self.is_frame:
            with self._pandas_lock:
                return self._read_frame(self.data.iloc[:, columns])
        part = self.data[:, columns]
        plain = part.toarray() if hasattr(part, "toarray") else np.asarray(part)
        floats = as_floats_if_exact(plain)
        if floats is None:
            named = zip(plain.T, self.names[columns], strict=True)
            floats = np.column_stack([encode_column(*column) for column in named])
        return (np.where(part.mask, np.nan, floats) if hasattr(part, "mask") else floats).T

    def compressed(self) -> tuple[Floats, Indices, Indices] | None:
        """Return the values other than zero, their rows, and where each column's start.

        Return None unless the table is sparse, and long and empty enough to gain by it.
        """
        if self.n < SPARSE_FROM:
            return None
        matrix = self.data
        if self.is_frame:
            dtype = matrix.dtypes.iloc[0]
            is_sparse = is_pandas(dtype, "SparseDtype") and dtype.subtype.kind in "biuf"
            is_sparse = is_sparse and isinstance(dtype.fill_value, Real) and dtype.fill_value == 0
            if not (is_sparse and (matrix.dtypes == dtype).all()):
                return None
            matrix = matrix.sparse.to_coo()
        if not hasattr(matrix, "tocsc") or matrix.nnz > SPARSE_SHARE * self.n * self.p:
            return None
        matrix = matrix.tocsc(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        values = as_floats_if_exact(matrix.data) if matrix.nnz else np.empty(0)
        return None if values is None else (values, matrix.indices, matrix.indptr)

    def floats(self, name: str) -> Floats:
        """Return the values themselves as an (n, p) array, with NaN where one is missing."""
        self.read(slice(None))  # names any column that is not numeric
        if not self.is_frame:
            dense = self.data.toarray() if hasattr(self.data, "toarray") else self.data
            return np.ma.filled(dense.astype(np.float64), np.nan)
        for place, dtype in enumerate(self.data.dtypes):
            if dtype.kind in "mM":
                raise ValueError(f"{name} has dates in {self.describe([place])}. Index by them.")
        return self.data.to_numpy(np.float64, na_value=np.nan)

    @staticmethod
    def _read_frame(part: Any) -> Floats:
        types = set(part.dtypes)
        if len(types) == 1 and isinstance(types.pop(), np.dtype):
            floats = as_floats_if_exact(part.to_numpy())
            if floats is not None:
                return floats.T
        return np.stack([encode_column(column, name) for name, column in part.items()])
