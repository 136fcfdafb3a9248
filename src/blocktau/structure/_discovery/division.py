"""Divides the columns into groups, for as long as their taus differ by more than noise.

`matrices` is the tau matrix followed by its noise replicas, with zeros on their diagonals.
"""

from enum import Enum, auto

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.structure._discovery.noise import Misfits
from blocktau.structure._discovery.partitions import candidates
from blocktau.structure._discovery.unrelated import (
    are_unrelated,
    attach,
    dismiss,
    stand_apart,
)

# Enough parts would approximate any smooth variation of the taus. So a group is divided only if one
# more part lowers the lack of fit by this factor, as true subgroups do.
ABRUPT = 3


class Outcome(Enum):
    """Whether a set's parts are final, may be divided further, or have blocks that do not fit."""

    FINAL, DIVISIBLE, APPROXIMATE = auto(), auto(), auto()


def groups_in(matrices: Floats, loose: Flags) -> tuple[list[Indices], bool]:
    """Return the groups, and whether their blocks are constant up to noise.

    `loose` marks the columns that seem unrelated to all others. Those are set aside at first,
    because their noise would hide the groups among the rest.
    """
    pool, core = np.flatnonzero(loose), np.flatnonzero(~loose)
    if len(pool) == 0 or len(core) < 2 or not are_unrelated(matrices[:, pool[:, None], core]):
        return divide_all(matrices, np.arange(len(loose)))
    groups, constant = divide_all(matrices, core)
    groups, pool = attach(matrices, *dismiss(matrices, groups, pool))
    return groups + (divide_all(matrices, pool)[0] if len(pool) else []), constant


def divide_all(matrices: Floats, columns: Indices) -> tuple[list[Indices], bool]:
    """Divide these columns recursively, depth first, so that one submatrix is held at a time."""
    groups, waiting = [], [(columns, True)]
    while waiting:
        columns, top = waiting.pop()
        parts, outcome = divide(among(matrices, columns), top)
        if outcome is Outcome.DIVISIBLE:
            waiting += [(columns[part], False) for part in reversed(parts)]
        else:
            groups += [columns[part] for part in parts]
    return groups, outcome is not Outcome.APPROXIMATE


def among(matrices: Floats, columns: Indices) -> Floats:
    if np.array_equal(columns, np.arange(matrices.shape[1])):
        return matrices
    some = np.empty((len(matrices), len(columns), len(columns)), matrices.dtype)
    for part, matrix in zip(some, matrices, strict=True):
        matrix[columns].take(columns, axis=1, out=part, mode="clip")
    return some


def divide(matrices: Floats, top: bool) -> tuple[list[Indices], Outcome]:
    """Divide one set of columns. `top` says that the set is not itself a part of another."""
    p = matrices.shape[1]
    whole = [np.arange(p)], Outcome.FINAL
    if p < 3 or (previous := (misfits := Misfits(matrices)).of_one_group).is_noise:
        return whole

    tried = []
    for labels in candidates(matrices[0], range(2, min(p - 1, int(2 * p**0.5)) + 1)):
        found = misfits.of(labels)
        if found.is_noise:
            parts = [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]
            abrupt = previous.ratio > ABRUPT * max(1, found.ratio)
            if not (top or abrupt or stand_apart(matrices, labels)):
                return whole
            return parts, Outcome.DIVISIBLE
        tried.append((found, labels))
        previous = found
    if not top:
        return whole
    # Mallows' Cp: averaging adds a squared bias of observed - noise, and removes the noise.
    _, best = min(tried[: max(1, int(p**0.5) - 1)], key=lambda t: t[0].observed - 2 * t[0].noise)
    return [np.flatnonzero(best == label) for label in range(best.max() + 1)], Outcome.APPROXIMATE
