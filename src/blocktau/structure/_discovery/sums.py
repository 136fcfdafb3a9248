"""Sums of symmetric matrices' rows by group, kept up as the partition changes."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from blocktau._types import Floats, Indices

ENTRIES_AT_A_TIME = 2**20


def membership(labels: Indices) -> Floats:
    """Return the indicator matrix, with a row for each group."""
    return (np.arange(labels.max() + 1)[:, None] == labels).astype(np.float64)


def in_parts(rows: Indices, width: int) -> list[Indices]:
    step = max(1, ENTRIES_AT_A_TIME // width)
    return [rows[first : first + step] for first in range(0, len(rows), step)]


class GroupSums(NamedTuple):
    """The sums of some p x p matrices over the rows of each group, and over each block.

    `matrices` is (count, p, p), `sums` is (count, groups, p), and `blocks` is (count, groups,
    groups). `moved` lists the columns that changed group since the previous partition. Only their
    rows are read again.
    """

    matrices: Floats
    labels: Indices
    sums: Floats
    blocks: Floats
    moved: Indices

    @classmethod
    def of_one_group(cls, matrices: Floats) -> "GroupSums":
        labels = np.zeros(matrices.shape[1], np.intp)
        sums = matrices.sum(1, np.float64, keepdims=True)
        return cls(matrices, labels, sums, sums.sum(2, keepdims=True), labels[:0])

    def regrouped(self, labels: Indices) -> "GroupSums":
        new, old = membership(labels), membership(self.labels)
        shared = np.bincount(labels * len(old) + self.labels, minlength=len(new) * len(old))
        nearest = shared.reshape(len(new), len(old)).argmax(axis=1)
        change = new - old[nearest]
        sums, moved = self.sums[:, nearest], np.flatnonzero(change.any(axis=0))
        for rows in in_parts(moved, len(labels)):
            weights = change[:, rows]
            is_large = weights.size * len(labels) > ENTRIES_AT_A_TIME
            weights = csr_array(weights) if is_large else weights
            for own, matrix in zip(sums, self.matrices, strict=True):
                own += weights @ matrix[rows]
        change = change[:, moved]
        new_by_old = self.blocks[:, nearest] + change @ self.sums[:, :, moved].mT
        blocks = new_by_old[:, :, nearest] + sums[:, :, moved] @ change.T
        return GroupSums(self.matrices, labels, sums, blocks, moved)
