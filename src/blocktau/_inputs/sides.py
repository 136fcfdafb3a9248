"""Two tables on the same rows, whose columns are paired across the tables."""

from typing import Any, NamedTuple

import numpy as np

from blocktau._inputs.rows import as_columns, on_shared_rows
from blocktau._inputs.table import Table
from blocktau._types import Flags, Indices
from blocktau.kernels import Panel, Ranks, cut_into_panels


class Sides(NamedTuple):
    """Two tables on the same rows. `single` says of each whether it was given as one series."""

    first: Table
    second: Table
    single: tuple[bool, bool]

    @classmethod
    def of(cls, X: Any, Y: Any) -> "Sides":
        (first, x_single), (second, y_single) = as_columns(X, "X"), as_columns(Y, "Y")
        return cls(*on_shared_rows(first, second), (x_single, y_single))

    def panels(self) -> list[Panel]:
        """The second table's columns are numbered after the first's."""
        return cut_into_panels(np.arange(self.first.p), self.first.p + np.arange(self.second.p))

    def label(self, matrix: Any) -> Any:
        """Give the result its labels. If X or Y is one series, it is a vector and not a matrix."""
        x_single, y_single = self.single
        if x_single and y_single:
            return matrix.item()
        if not (self.first.is_frame or self.second.is_frame):
            return matrix[0] if x_single else matrix[:, 0] if y_single else matrix
        import pandas as pd

        frame = pd.DataFrame(matrix, self.first.labels, self.second.labels, copy=False)
        return frame.iloc[0] if x_single else frame.iloc[:, 0] if y_single else frame


def joined(
    first: tuple[Ranks, Flags, Flags], second: tuple[Ranks, Flags, Flags]
) -> tuple[Ranks, Flags]:
    """Join the ranks of two tables, and their masks of the columns whose NaN propagate."""
    return first[0].followed_by(second[0]), np.append(first[2], second[2])


def span(columns: Indices, offset: int = 0) -> slice:
    return slice(columns[0] - offset, columns[-1] + 1 - offset)
