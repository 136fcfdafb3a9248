"""Distances and determinants for the part of a row that was observed."""

import numpy as np

from blocktau._types import Floats


def observed_distances(centred: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """Compute squared Mahalanobis distances over the entries that each row has.

    Args:
        centred: An n x p array of observations less their mean, with NaN for a missing value.
        precision: The inverse of the p x p covariance matrix.

    Returns:
        Two arrays with a value for each row: the squared distance under the covariance of its
        observed entries, and the log determinant of that covariance less that of the whole
        covariance.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.correlation.observed_distances(np.array([[3.0, np.nan]]), np.eye(2))
        (array([9.]), array([0.]))
    """
    gaps = np.isnan(centred)
    filled = np.where(gaps, 0, centred)
    projected = filled @ precision
    distances, excess = np.einsum("ij,ij->i", projected, filled), np.zeros(len(centred))
    rows_by_pattern: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(gaps.any(axis=1)).tolist():
        rows_by_pattern.setdefault(gaps[row].tobytes(), []).append(row)
    for rows in rows_by_pattern.values():
        missing = gaps[rows[0]]
        # The precision of the observed part is a Schur complement of the whole.
        part, corner = projected[np.ix_(rows, missing)].T, precision[np.ix_(missing, missing)]
        distances[rows] -= np.sum(part * np.linalg.solve(corner, part), 0)
        excess[rows] = np.linalg.slogdet(corner)[1]
    return distances, excess
