"""Applies a user's function, such as the median, to the taus of each block."""

from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from blocktau._inputs import Grouping
from blocktau._limits import require_memory
from blocktau._types import Flags, Floats
from blocktau.kernels import TauSource, cut_into_panels


def block_statistics(
    source: TauSource, grouping: Grouping, wanted: Flags, statistic: Callable[[Floats], Any]
) -> Floats:
    """An array (points, K, K). It is NaN where a block is not wanted, or has no defined tau."""
    found = np.full((source.n_points, *wanted.shape), np.nan)
    for group, later in enumerate(np.triu(wanted)):
        rows, columns = grouping.members(group), np.flatnonzero(later[grouping.codes])
        shape = source.n_points, len(rows), len(columns)
        require_memory(2 * int(np.prod(shape)), "Holding the blocks of one group", "Use a scheme.")
        taus, panels = np.empty(shape), cut_into_panels(rows, columns)
        for panel, part in zip(panels, source.panels(panels), strict=True):
            taus[:, rows.searchsorted(panel.rows)[:, None], columns.searchsorted(panel.columns)] = (
                part
            )
        for other in np.flatnonzero(later):
            blocks = taus[:, :, grouping.codes[columns] == other]
            found[:, group, other] = found[:, other, group] = [
                applied(statistic, block[~np.isnan(block)]) for block in blocks
            ]
    return found


def applied(statistic: Callable[[Floats], Any], taus: Floats) -> Any:
    try:
        value = statistic(taus) if len(taus) else np.nan
    except AttributeError as error:
        error.add_note("averaging got an array of taus. A function of a Block needs @scheme.")
        raise
    if not isinstance(value, Real) or abs(float(value)) > 1 + 1e-9:
        raise ValueError(f"averaging must return one number from -1 to 1, but returned {value!r}.")
    return np.clip(float(value), -1, 1)
