"""Gives results the form of the input: arrays for an array, labelled DataFrames for a DataFrame."""

from typing import Any, NamedTuple

from blocktau._types import Floats


class Labelling(NamedTuple):
    """`names` is None for an array; `at` is None without conditioning."""

    names: Any = None
    at: Any = None

    def __call__(self, matrices: Floats) -> Any:
        """Label a stack of square matrices, one for each point."""
        if self.names is None:
            return matrices[0] if self.at is None else matrices

        import pandas as pd

        names = self.names if isinstance(self.names, pd.Index) else pd.Index(self.names)
        if self.at is None:
            return pd.DataFrame(matrices[0], index=names, columns=names, copy=False)
        points = self.at[:, 0] if self.at.shape[1] == 1 else list(map(tuple, self.at.tolist()))
        index = pd.MultiIndex.from_product(
            [pd.Index(points, tupleize_cols=False), names.to_flat_index()], names=["at", "column"]
        )
        return pd.DataFrame(matrices.reshape(-1, len(names)), index, names, copy=False)
