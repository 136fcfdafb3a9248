"""P, Q and S of a Gaussian model: four-dimensional orthant probabilities, by one integral each."""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats, Indices
from blocktau.theory._concordances import Concordances

# Gauss-Legendre nodes in v, with t = 1 - v^2. The substitution removes the square-root singularity
# that a nearly singular matrix has at t = 1.
_nodes, _weights = np.polynomial.legendre.leggauss(96)
T, DT = 1 - ((_nodes + 1) / 2) ** 2, _weights * (_nodes + 1) / 2
SPLITS = np.array([(*two, *({0, 1, 2, 3} - {*two})) for two in combinations(range(4), 2)]).T
# Differences that share one observation have half the correlation.
SHARED_OBSERVATION = np.kron([[1, 0.5], [0.5, 1]], np.ones((2, 2)))
QUADRUPLES_AT_A_TIME = 64


def gaussian_concordances(correlation: ArrayLike, quadruples: Indices) -> Concordances:
    """Compute P, Q and S exactly, for a multivariate normal distribution.

    Args:
        correlation: The p x p correlation matrix.
        quadruples: An integer array with a row (a, b, c, d) for each two pairs of columns, as
            `quadruples` makes it.

    Returns:
        The `Concordances`, with one batch.

    Raises:
        ValueError: If `correlation` is no correlation matrix.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> independent = bt.theory.gaussian_concordances(np.eye(2), bt.theory.quadruples([(0, 1)]))
        >>> independent.Q.round(4)
        array([[0.2778]])
    """
    matrix = np.asarray(correlation, dtype=np.float64)
    if np.linalg.eigvalsh(matrix)[0] < -1e-12 or not np.allclose(matrix.diagonal(), 1):
        raise ValueError("correlation must be positive semidefinite, with ones on its diagonal.")
    R = matrix[quadruples[:, :, None], quadruples[:, None, :]]
    first, second = (2 / np.pi * np.arcsin(R[:, k, k + 1]) for k in (0, 2))
    # Exchangeable columns repeat a matrix many times, and so does exchanging the two pairs.
    a, b, c, d = quadruples.T
    is_later = (a > c) | ((a == c) & (b > d))
    ordered = np.where(is_later[:, None, None], np.roll(R, 2, axis=(1, 2)), R)
    rows = np.ascontiguousarray(ordered).reshape(-1, 16).view("V128").ravel()
    _, examples, places = np.unique(rows, return_index=True, return_inverse=True)
    parts = np.array_split(ordered[examples], len(examples) // QUADRUPLES_AT_A_TIME + 1)
    same = np.concatenate([mean_sign_product(part) for part in parts])
    shared = np.concatenate([mean_sign_product(part * SHARED_OBSERVATION) for part in parts])
    return Concordances.from_signs(
        (first + second)[None], same[places], shared[places], first * second
    )


def mean_sign_product(R: Floats) -> Floats:
    """E[sign(Y_1 Y_2 Y_3 Y_4)] for each 4 x 4 correlation matrix.

    Plackett's identity gives its derivative along t R + (1 - t) I, where it starts at 0.
    """
    i, j, k, m = SPLITS
    along = R[..., None] * T
    r = along[:, i, j]
    ki, kj, mi, mj = along[:, k, i], along[:, k, j], along[:, m, i], along[:, m, j]
    # The covariance of k and m given i and j, and their variances, all times 1 - r^2.
    covariance = along[:, k, m] * (1 - r**2) - ki * (mi - r * mj) - kj * (mj - r * mi)
    left = 1 - r**2 - ki**2 - kj**2 + 2 * r * ki * kj
    right = 1 - r**2 - mi**2 - mj**2 + 2 * r * mi * mj
    partial = np.clip(covariance / np.sqrt(np.maximum(left * right, 1e-300)), -1, 1)
    total = (
        4 / np.pi**2 * np.sum(R[:, i, j] * (np.arcsin(partial) / np.sqrt(1 - r**2) @ DT), axis=1)
    )

    # The signs of two perfectly correlated variables cancel.
    rows, split = np.nonzero(np.abs(R[:, i, j]) == 1)
    total[rows] = R[rows, i[split], j[split]] * 2 / np.pi * np.arcsin(R[rows, k[split], m[split]])
    return total
