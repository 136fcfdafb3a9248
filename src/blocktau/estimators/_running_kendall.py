"""The update behind `rolling_kendall` and `ewm_kendall`, for rows that arrive one by one."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np

from blocktau._compute import average_in_place, refuse_correction, select_for_matrix
from blocktau._inputs import (
    Blocks,
    Columns,
    Decay,
    Groups,
    Labelling,
    StreamEncoder,
    as_array,
    as_pandas,
    checked_settings,
    is_pandas,
    refuse_falling_dates,
    require_time_order,
    row_labels,
)
from blocktau._limits import require_memory
from blocktau._types import Floats, Seed
from blocktau.kernels import RunningTaus
from blocktau.schemes import Averaging

if TYPE_CHECKING:
    import pandas as pd


class RunningKendall:
    """One tau matrix that is updated as rows arrive, in memory that does not grow with them.

    It gives the last matrix of `rolling_kendall` or `ewm_kendall`. The first rows fix the columns.
    If those have names, later rows are matched by name.

    Args:
        window: The number of latest rows that count, all alike.
        halflife: The number of rows after which the weight of a row has halved.
        groups: The group of each column: a sequence of labels, or a mapping from column name to
            label. Without groups, nothing is averaged.
        min_periods: The least number of rows that two columns must share. By default there is no
            result until a window is full, and two rows suffice under a half-life.
        averaging: How one tau is made of a block: the mean of all its pairs ("block"), of one row
            ("row"), of its diagonal ("diag") or of random pairs ("random"). "naive" averages
            nothing. It may also be a function of the block's taus, such as `np.median`, or a
            function marked with `blocktau.schemes.scheme`.
        n_pairs: The number of pairs that a scheme other than "block" averages. By default it is
            the size of the smaller group.
        blocks: The blocks to average, as pairs of group labels. By default, all between two groups.
        variant: "b" for tau-b, which corrects for ties as SciPy, pandas and R do. "a" for tau-a,
            which the paper uses.
        rng: A seed or a NumPy Generator, for a scheme that draws its pairs.

    Attributes:
        n_rows: The number of rows seen so far.

    Raises:
        ValueError: Unless exactly one of `window` and `halflife` is given.

    Examples:
        >>> import blocktau as bt
        >>> running = bt.RunningKendall(window=3).update([[1, 1], [2, 3], [3, 2]])
        >>> running.update([4, 1]).tau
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
        refuse_correction(averaging)
        self._settings = checked_settings(variant, min_periods or 0, 1)
        self._rows_needed = self._decay.rows_needed(min_periods)
        self._averaging = groups, averaging, n_pairs, blocks, rng
        self._names: Any = None
        self._last: Any = None
        self._encoder = StreamEncoder()
        self.n_rows = 0

    def update(self, rows: Any) -> Self:
        """Take in new rows.

        Args:
            rows: One row, or a table of rows with the oldest first. NaN marks a missing value.
                For one row of a DataFrame with ordered categories, pass `.iloc[[i]]`, since pandas
                drops their order from `.iloc[i]`. Once it has been seen, the order is remembered.

        Returns:
            This object, so that calls can be chained.

        Raises:
            ValueError: If the rows do not have the columns of the earlier ones, if a column has no
                order, or if a row's date is earlier than that of the row before it.
        """
        given, rows = rows, as_pandas(rows, "rows")
        dated = row_labels(given, rows) is not None
        rows = rows.to_frame().T if is_pandas(rows, "Series") else rows
        labelled = is_pandas(rows, "DataFrame")
        if labelled and self._names is not None and not rows.columns.equals(self._names):
            if unmatched := [*rows.columns.symmetric_difference(self._names, sort=False)]:
                raise ValueError(f"{unmatched[0]!r} is not among the columns of every row.")
            rows = rows[self._names]
        table = rows if labelled else np.atleast_2d(as_array(rows, "rows"))
        if table.ndim != 2 or (self.n_rows and table.shape[1] != self._p) or not table.size:
            raise ValueError(f"rows has shape {np.shape(rows)}, unlike a row of this matrix.")
        if dated:
            labels = rows.index if self._last is None else self._last.append(rows.index)
            require_time_order(labels, "the whole series")
        refuse_falling_dates(rows)
        if not self.n_rows:
            self._begin(table.shape[1], rows.columns if labelled else None)
        self._taus.add(self._encoder.encode(table))
        self._last = rows.index[-1:] if dated else self._last
        self.n_rows += len(table)
        return self

    def _begin(self, p: int, names: Any) -> None:
        require_memory(5 * p**2, f"A running matrix of {p:,} columns", "Use fewer.")
        self._selection = select_for_matrix(Columns(p, names), *self._averaging)
        self._p, self._names = p, names
        self._taus = RunningTaus(p, *self._decay, self._settings)

    @property
    def tau(self) -> "Floats | pd.DataFrame":
        """The p x p matrix after the last row. It is a DataFrame if the first rows had names."""
        if not self.n_rows:
            raise ValueError("There is no matrix before the first row. Call update.")
        matrix = np.full((1, self._p, self._p), np.nan)
        if self.n_rows >= self._rows_needed:
            self._taus.write(matrix[0])
        if self._selection:
            average_in_place(matrix, self._selection)
        return Labelling(self._names)(matrix)
