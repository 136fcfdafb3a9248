"""The cells of an experiment. The study's plan uses them, and may have no NumPy."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

Settings = dict[str, Any]


def combinations(
    settings: Settings, cases: Sequence[Settings], grid: Mapping[str, Sequence[Any]]
) -> list[Settings]:
    """Combine the common settings with each case and each point of the grid."""
    points = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    return [settings | case | point for case in cases for point in points]
