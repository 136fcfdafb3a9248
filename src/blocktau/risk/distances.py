"""Squared Mahalanobis distances of the days on which the generator is estimated."""

import numpy as np

from blocktau._types import Flags, Floats


def usable_days(gaps: Flags) -> Flags:
    """The complete days, as in the paper; if those are under half, all with half the assets."""
    missing = gaps.mean(axis=1)
    complete, half_full = missing == 0, missing <= 0.5
    return complete if 2 * complete.sum() >= half_full.sum() else half_full


def squared_distances(standardised: Floats, precision: Floats) -> Floats:
    """x' P x for each row. A row with gaps gets the distance of what it has, scaled up to p."""
    gaps = np.isnan(standardised)
    filled = np.where(gaps, 0, standardised)
    projected = filled @ precision
    xi = np.einsum("ij,ij->i", projected, filled)
    rows_by_pattern: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(gaps.any(axis=1)).tolist():
        rows_by_pattern.setdefault(gaps[row].tobytes(), []).append(row)
    for rows in rows_by_pattern.values():
        missing = gaps[rows[0]]
        # The precision of the observed part is a Schur complement of the whole.
        part = projected[np.ix_(rows, missing)].T
        xi[rows] -= np.sum(part * np.linalg.solve(precision[np.ix_(missing, missing)], part), 0)
        xi[rows] /= 1 - missing.mean()
    return xi
