"""Moves a correlation matrix away from singularity, by a small and continuous change.

The nearest correlation matrix is singular, so its inverse is useless. The repair instead asks for
R >= level * U, where the diagonal matrix U holds each column's distance 1 - |rho| from its closest
partner. Two funds on one index have a tiny distance, and so may keep their tiny eigenvalue.
"""

import numpy as np

from blocktau._types import Floats

# Exact copies count as this far apart, so that the inverse exists.
LEAST_DISTANCE = 1e-5
LEAST_LEVEL = 0.01
USUAL_ROWS = 500
# With more rows than this, noise cannot bring an eigenvalue near zero, so a small one is real.
AMPLE_ROWS_PER_COLUMN = 10
# Each round leaves less of the change on the diagonal, where the final scaling would spread it.
ROUNDS = 5


def repair_correlation(
    correlation: Floats, n_obs: int | None = None, *, level: float | None = None
) -> Floats:
    """Make a correlation matrix positive definite and safe to invert, by a small change.

    Let u be a column's distance 1 - abs(rho) from the column that is most correlated with it, and U
    the diagonal matrix of these distances. The repair removes the negative eigenvalues of R - c U,
    and restores the ones on the diagonal. The level c measures the sampling noise in R. It is
    sqrt(p / n_obs), times 10 p / n_obs if that is below 1, and is kept between 0.01 and 1.

    Args:
        correlation: A symmetric matrix R with ones on its diagonal.
        n_obs: The number of observations behind the matrix. By default 500 are assumed. The more
            there are, the smaller the change.
        level: The level c itself, in place of the one that `n_obs` gives.

    Returns:
        A positive definite correlation matrix, which is continuous in R. It is R itself if R - c U
        has no negative eigenvalue.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> indefinite = np.array([[1, 0.8, 0.8], [0.8, 1, 0.2], [0.8, 0.2, 1]])
        >>> bt.correlation.repair_correlation(indefinite).round(2)
        array([[1.  , 0.77, 0.77],
               [0.77, 1.  , 0.22],
               [0.77, 0.22, 1.  ]])
    """
    if level is None:
        level = noise_level(len(correlation), n_obs)
    return above_floor(correlation, min(level, 1))


def noise_level(p: int, n_obs: int | None) -> float:
    ratio = p / (n_obs or USUAL_ROWS)
    level = float(np.sqrt(ratio))
    if n_obs:
        level *= min(AMPLE_ROWS_PER_COLUMN * ratio, 1)
    return level


def distances_to_closest(correlation: Floats) -> Floats:
    closest: Floats = np.abs(correlation - np.eye(len(correlation))).max(axis=1)
    return np.maximum(1 - closest, LEAST_DISTANCE)


def above_floor(correlation: Floats, level: float, rounds: int = ROUNDS) -> Floats:
    """Lift R to at least level * U, by steps towards the nearest such matrix (Higham, 2002)."""
    floor = max(level, LEAST_LEVEL) * distances_to_closest(correlation)
    # In this metric a change of a close pair costs more, so the others give way.
    metric = floor**0.25
    start = correlation
    for _ in range(rounds):
        eigenvalues, vectors = np.linalg.eigh((start - np.diag(floor)) / np.outer(metric, metric))
        is_short = eigenvalues < 0
        if start is correlation and not is_short.any():
            return correlation
        lift = metric[:, None] * vectors[:, is_short] * np.sqrt(-eigenvalues[is_short])
        lifted = start + lift @ lift.T
        start = start + np.diag(1 - lifted.diagonal())
    roots = np.sqrt(lifted.diagonal())
    repaired: Floats = (lifted + lifted.T) / 2 / np.outer(roots, roots)
    np.fill_diagonal(repaired, 1)
    return repaired
