"""Columns, and sets of columns, whose taus with the rest are zero up to noise.

`matrices` is the tau matrix followed by its noise replicas, with zeros on their diagonals.
"""

import numpy as np
from scipy.special import chdtrc, ndtri

from blocktau._inference import tested_panels
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import Panel, Ranks, Settings, cut_into_panels
from blocktau.structure._discovery.noise import LEVEL, against_noise, products_of
from blocktau.structure._discovery.partitions import block_means

NEIGHBOURS = 128


def all_have_a_strong_relation(ranks: Ranks, settings: Settings) -> bool:
    """Whether each column has a highly significant tau with another, as stock returns do.

    Neighbouring columns are tried first, which usually saves testing every pair.
    """
    every = np.arange(p := ranks.p)
    if p < 2 * NEIGHBOURS:
        return False
    found = np.zeros(p, bool)

    def look_in(panels: list[Panel]) -> None:
        for (rows, columns, symmetric), tested in zip(
            panels, tested_panels(ranks, panels, settings), strict=True
        ):
            is_pair = rows[:, None] < columns if symmetric else rows[:, None] != columns
            strong = is_pair & (tested.pvalue * p < LEVEL / p)
            found[rows] |= strong.any(axis=1)
            found[columns] |= strong.any(axis=0)

    look_in([Panel(near, near, True) for near in np.array_split(every, p // NEIGHBOURS)])
    if found.mean() > 0.8:
        look_in(cut_into_panels(every[~found], every))
    return bool(found.all())


def unrelated_columns(ranks: Ranks, settings: Settings) -> Flags:
    """Mark the columns with no significant tau, and no significant sum of squared z-scores."""
    p = ranks.p
    if all_have_a_strong_relation(ranks, settings):
        return np.zeros(p, bool)
    panels, squares = cut_into_panels(np.arange(p)), np.zeros((p, p))
    for panel, tested in zip(panels, tested_panels(ranks, panels, settings), strict=True):
        pvalues = np.nan_to_num(tested.pvalue, nan=1).clip(1e-300)
        squares[np.ix_(panel.rows, panel.columns)] = ndtri(pvalues / 2) ** 2
    squares = np.triu(squares, 1)
    squares += squares.T
    # A lone column's z-scores are correlated as the other columns are, which widens their sum.
    spread = 1 + max(0, np.sum(squares) / p - (p - 1)) / ranks.n
    strong = chdtrc(1, squares.max(axis=1)) * p < LEVEL / p
    many = chdtrc(max(1, p - 1) / spread, squares.sum(axis=1) / spread) < LEVEL / p
    return ~(strong | many)


def are_unrelated(between: Floats) -> bool:
    """Whether a rectangle of the matrices is no more than noise."""
    return against_noise(products_of(between)).is_noise


def stand_apart(matrices: Floats, labels: Indices) -> bool:
    """Whether the parts have no tau with each other, though each has within itself."""
    means = block_means(matrices, labels)
    noise, own = np.sqrt(np.mean(means[1:] ** 2, axis=0)), np.eye(means.shape[1], dtype=bool)
    real = np.abs(means[0]) > -ndtri(LEVEL / own.size) * noise
    return bool(real[own].all() and not real[~own].any())


def dismiss(
    matrices: Floats, groups: list[Indices], pool: Indices
) -> tuple[list[Indices], Indices]:
    """Move a group of one column to the pool, unless its tau with some group is significant."""
    lone = np.array([members[0] for members in groups if len(members) == 1], np.intp)
    related = np.zeros(len(lone), bool)
    bar = -ndtri(LEVEL / matrices.shape[1] / len(groups) / 2)
    for members in groups:
        noise = np.mean(matrices[1:, pool[:, None], members].mean(axis=2) ** 2)
        related |= np.abs(matrices[0][np.ix_(lone, members)].mean(axis=1)) > bar * noise**0.5
    kept = [members for members in groups if members[0] not in lone[~related]]
    return kept, np.append(pool, lone[~related])


def attach(matrices: Floats, groups: list[Indices], pool: Indices) -> tuple[list[Indices], Indices]:
    """Give a group each column of the pool that is more likely its member, by Bayes' rule."""
    grown = []
    for members in groups:
        size = len(members)
        within = matrices[0][np.ix_(members, members)].sum() / max(1, size * (size - 1))
        means = matrices[:, pool[:, None], members].mean(axis=2)
        noise = np.sum(means[1:] ** 2) / max(1, means[1:].size)
        joins = within * (means[0] - within / 2) > noise * np.log(max(1, len(pool)) / size)
        joins &= within > 0
        grown.append(np.append(members, pool[joins]))
        pool = pool[~joins]
    return grown, pool
