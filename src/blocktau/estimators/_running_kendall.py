"""The update behind `rolling_kendall` and `ewm_kendall`, for rows that arrive one by one."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np

from blocktau._engine import (
    LARGEST_EXACT,
    Blocks,
    Columns,
    Decay,
    Groups,
    Labelling,
    as_pandas,
    average_in_place,
    checked_settings,
    is_pandas,
    numbers,
    require_memory,
    select_for_matrix,
)
from blocktau._types import Floats, Seed
from blocktau.kernels import RunningTaus
from blocktau.schemes import Averaging

if TYPE_CHECKING:
    import pandas as pd


class RunningKendall:
    """One tau matrix that follows a stream of rows, in memory that does not grow with the stream.

    Give either `window` or `halflife`. The other arguments are those of `rolling_kendall`. The
    first rows fix the columns; if those have names, later rows are matched by name.

    >>> running = RunningKendall(window=3)
    >>> for row in [[1, 1], [2, 3], [3, 2], [4, 1]]:
    ...     tau = running.update(row).tau
    >>> tau
    array([[ 1., -1.],
           [-1.,  1.]])
    """

    def __init__(
        self,
        window: int | None = None,
        *,
        halflife: float | None = None,
        groups: Groups | None = None,
        min_periods: int | None = None,
        averaging: Averaging = "block",
        n_pairs: int | None = None,
        blocks: Blocks | None = None,
        variant: str = "b",
        rng: Seed = None,
    ) -> None:
        if window is not None and halflife is None:
            self._decay = Decay.of_window(window)
        elif halflife is not None and window is None:
            self._decay = Decay.of_halflife(halflife)
        else:
            raise ValueError("Give either window or halflife.")
        self._settings = checked_settings(variant, min_periods or 0, 1)
        self._rows_needed = self._decay.rows_needed(min_periods)
        self._averaging = groups, averaging, n_pairs, blocks, rng
        self._names: Any = None
        self.n_rows = 0

    def update(self, rows: Any) -> Self:
        """Take in one row, or a table of rows with the oldest first. NaN is a gap."""
        rows = as_pandas(rows, "rows")
        rows = rows.to_frame().T if is_pandas(rows, "Series") else rows
        labelled = is_pandas(rows, "DataFrame")
        if labelled and self._names is not None and not rows.columns.equals(self._names):
            if unmatched := [*rows.columns.symmetric_difference(self._names, sort=False)]:
                raise ValueError(f"{unmatched[0]!r} is not among the columns of every row.")
            rows = rows[self._names]
        values = np.atleast_2d(numbers(rows, "rows")).astype(np.float64)
        if values.ndim != 2 or (self.n_rows and values.shape[1] != self._p) or not values.size:
            raise ValueError(f"rows has shape {np.shape(rows)}, unlike a row of this matrix.")
        if np.asarray(rows).dtype.kind in "iu" and np.abs(values).max() >= LARGEST_EXACT:
            raise ValueError("rows holds integers that floats would merge. Subtract an offset.")
        if not self.n_rows:
            self._begin(values.shape[1], rows.columns if labelled else None)
        self._taus.add(values.T)
        self.n_rows += len(values)
        return self

    def _begin(self, p: int, names: Any) -> None:
        require_memory(5 * p**2, f"A running matrix of {p:,} columns", "Use fewer.")
        self._selection = select_for_matrix(Columns(p, names), *self._averaging)
        self._p, self._names = p, names
        self._taus = RunningTaus(p, *self._decay, self._settings)

    @property
    def tau(self) -> "Floats | pd.DataFrame":
        """The matrix after the last row."""
        if not self.n_rows:
            raise ValueError("There is no matrix before the first row. Call update.")
        matrix = np.full((1, self._p, self._p), np.nan)
        if self.n_rows >= self._rows_needed:
            self._taus.write(matrix[0])
        if self._selection:
            average_in_place(matrix, self._selection)
        return Labelling(self._names)(matrix)
