"""The interface between estimators and kernels: taus of listed pairs, panels and block sums.

Every result has a first axis of grid points, which has length one without conditioning.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np

from blocktau._types import Flags, Floats, Indices

# With a width of 512, all entries of a panel's column would map to the same cache set.
PANEL_WIDTH = 528


class Settings(NamedTuple):
    tau_b: bool
    min_periods: int
    simd: str
    threads: int


class Panel(NamedTuple):
    """A rectangle of the tau matrix.

    A symmetric panel has the same rows as columns, and the values on its diagonal are unspecified.
    """

    rows: Indices
    columns: Indices
    symmetric: bool

    @property
    def n_pairs(self) -> int:
        height, width = len(self.rows), len(self.columns)
        return height * (height - 1) // 2 if self.symmetric else height * width


class BlockSums(NamedTuple):
    """For each point and block: the sum of its defined taus, and how many there are."""

    total: Floats
    n_pairs: Floats


class TauSource(Protocol):
    @property
    def n_points(self) -> int: ...

    def pairs(self, first: Indices, second: Indices) -> Floats:
        """Return the taus of the listed pairs, with shape (points, pairs).

        It is fastest if pairs with the same first column are adjacent.
        """

    def panels(self, panels: list[Panel]) -> Iterator[Floats]:
        """The taus of each panel in turn: (points, rows, columns)."""

    def summable(self, columns: Indices, n_blocks: int) -> Flags:
        """The columns for which `block_sums` is both valid and faster than `panels`."""

    def block_sums(self, columns: Indices, groups: Indices, blocks: Indices) -> BlockSums:
        """Sums over summable columns. A block (k, k) counts each pair within k in both orders."""


def cut_into_panels(rows: Indices, columns: Indices | None = None) -> list[Panel]:
    """Cover rows x columns; or, with no columns, all pairs among the rows."""
    tall = [rows[k : k + PANEL_WIDTH] for k in range(0, len(rows), PANEL_WIDTH)]
    if columns is None:
        return [Panel(a, b, a is b) for k, a in enumerate(tall) for b in tall[k:]]
    wide = [columns[k : k + PANEL_WIDTH] for k in range(0, len(columns), PANEL_WIDTH)]
    return [Panel(a, b, False) for a in tall for b in wide]


def panel_from_pairs(pairs: Callable[[Indices, Indices], Floats], panel: Panel) -> Floats:
    """A panel's taus, by listing its pairs."""
    height, width = len(panel.rows), len(panel.columns)
    if not panel.symmetric:
        taus = pairs(np.repeat(panel.rows, width), np.tile(panel.columns, height))
        return taus.reshape(-1, height, width)
    places = np.arange(height)
    row, column = np.nonzero(places[:, None] < places)
    listed = pairs(panel.rows[row], panel.rows[column])
    taus = np.ones((len(listed), height, height))
    taus[:, row, column] = taus[:, column, row] = listed
    return taus


Places: TypeAlias = Indices | slice


def panel_from_pieces(
    compute: Callable[[list[Panel]], Iterator[Floats]],
    panel: Panel,
    down: Sequence[Places],
    across: Sequence[Places],
) -> Floats:
    """A panel's taus, from those between some sets of its rows and of its columns."""
    pieces = pieces_of(panel, down, across)
    if len(pieces) == 1:
        return next(compute([panel]))
    taus = np.empty((len(panel.rows), len(panel.columns)))
    results = compute([piece for _, _, piece in pieces])
    for (rows, columns, _), part in zip(pieces, results, strict=True):
        rows, columns = np.arange(taus.shape[0])[rows], np.arange(taus.shape[1])[columns]
        taus[rows[:, None], columns] = part
        if panel.symmetric:
            taus[columns[:, None], rows] = part.T
    return taus


def pieces_of(
    panel: Panel, down: Sequence[Places], across: Sequence[Places]
) -> list[tuple[Places, Places, Panel]]:
    """A symmetric panel must be cut alike both ways, and has no pieces below its diagonal."""
    return [
        (rows, columns, Panel(panel.rows[rows], panel.columns[columns], panel.symmetric and a == b))
        for a, rows in enumerate(down)
        for b, columns in enumerate(across)
        if b >= a or not panel.symmetric
    ]
