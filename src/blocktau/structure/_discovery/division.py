"""Divides the columns into groups, for as long as their taus differ by more than noise.

`matrices` is the tau matrix followed by its noise replicas, with zeros on their diagonals.
"""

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


def groups_in(matrices: Floats, loose: Flags) -> list[Indices]:
    """Return the groups. `loose` marks the columns that seem unrelated to all others.

    Those are set aside at first, because their noise would hide the groups among the rest.
    """
    pool, core = np.flatnonzero(loose), np.flatnonzero(~loose)
    if len(pool) == 0 or len(core) < 2 or not are_unrelated(matrices[:, pool[:, None], core]):
        return divide_all(matrices, np.arange(len(loose)))
    groups, pool = attach(matrices, *dismiss(matrices, divide_all(matrices, core), pool))
    return groups + (divide_all(matrices, pool) if len(pool) else [])


def divide_all(matrices: Floats, columns: Indices) -> list[Indices]:
    """Divide these columns recursively, depth first, so that one submatrix is held at a time."""
    groups, waiting = [], [(columns, True)]
    while waiting:
        columns, top = waiting.pop()
        parts, are_final = divide(among(matrices, columns), top)
        if are_final:
            groups += [columns[part] for part in parts]
        else:
            waiting += [(columns[part], False) for part in reversed(parts)]
    return groups


def among(matrices: Floats, columns: Indices) -> Floats:
    if np.array_equal(columns, np.arange(matrices.shape[1])):
        return matrices
    some = np.empty((len(matrices), len(columns), len(columns)), matrices.dtype)
    for part, matrix in zip(some, matrices, strict=True):
        matrix[columns].take(columns, axis=1, out=part, mode="clip")
    return some


def divide(matrices: Floats, top: bool) -> tuple[list[Indices], bool]:
    """Divide one set of columns. Return its parts, and whether to stop dividing them."""
    p = matrices.shape[1]
    whole = [np.arange(p)], True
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
            return parts, False
        tried.append((found, labels))
        previous = found
    if not top:
        return whole
    # Mallows' Cp: averaging adds a squared bias of observed - noise, and removes the noise.
    _, best = min(tried[: max(1, int(p**0.5) - 1)], key=lambda t: t[0].observed - 2 * t[0].noise)
    return [np.flatnonzero(best == label) for label in range(best.max() + 1)], True
