"""Columns with far fewer values than the others, whose noise would hide the others' groups."""

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.structure._discovery.sums import membership

# A column is short if it has under half as many values as the longest tenth of the columns have.
SHORT, LONGEST = 0.5, 0.9
# A column misfits a group if one of its mean taus is off by this many standard errors of a tau.
MISFIT = 3.5


def short_columns(counts: Indices) -> Flags:
    return counts < SHORT * np.quantile(counts, LONGEST)


def nearest_groups(
    tau: Floats, short: Flags, labels: Indices, counts: Indices
) -> tuple[Indices, Flags]:
    """Return the group whose mean taus are nearest to each short column's, and whether it misfits.

    `labels` are the groups of the columns that are not short, and `tau` has NaN on its diagonal.
    """
    member, known = membership(labels).T, ~np.isnan(tau[:, ~short])
    sums, pairs = np.where(known, tau[:, ~short], 0) @ member, known @ member
    with np.errstate(invalid="ignore"):
        blocks = member.T @ sums[~short] / (member.T @ pairs[~short])
        means = sums[short] / pairs[short]
    # A group of one column has no tau of its own. Its largest tau with another group stands in.
    alone = np.isnan(blocks) & np.eye(len(blocks), dtype=bool)
    blocks = np.nan_to_num(np.where(alone, np.fmax.reduce(blocks, axis=1), blocks))
    distances = [np.nansum(pairs[short] * (means - block) ** 2, axis=1) for block in blocks]
    nearest = np.argmin(distances, axis=0)
    se = np.sqrt(4 / 9 / np.maximum(1, counts[short]))
    return nearest, (np.abs(means - blocks[nearest]) > MISFIT * se[:, None]).any(axis=1)
