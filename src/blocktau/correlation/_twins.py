"""The repair of a correlation matrix that keeps what is nearly singular for a real reason.

Clipping takes every small eigenvalue for noise. The difference of two funds on one index has a
small variance in truth, and clipping would pull their correlation from 0.9995 to about a half.
"""

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.correlation._repair import (
    LOWEST_LEVEL,
    clip_spectrum,
    is_well_conditioned,
    with_eigenvalues,
)

# Two columns are twins if they are this correlated, and clipping would double their distance to 1.
TWINS = 0.8
# With this many rows for each column, sampling noise cannot bring an eigenvalue near zero.
AMPLE_ROWS = 10


def repair_correlation(correlation: Floats, n_obs: int | None = None) -> Floats:
    """Make a correlation matrix positive definite and safe to invert, if it is not.

    This is `clip_spectrum`, with two exceptions. Columns that are nearly copies of each other keep
    their correlations. And with ten observations for each column, an eigenvalue near zero is taken
    as real, as that of a sum of other columns is, and is only raised to 0.01.

    Args:
        correlation: A symmetric matrix with ones on its diagonal.
        n_obs: The number of observations behind the matrix, which determines the size of sampling
            noise.

    Returns:
        A positive definite correlation matrix. A well-conditioned matrix is returned as it is.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> twins = np.array([[1, 0.9995, 0.3], [0.9995, 1, 0.4], [0.3, 0.4, 1]])
        >>> bt.correlation.repair_correlation(twins).round(4)
        array([[1.    , 0.9995, 0.35  ],
               [0.9995, 1.    , 0.35  ],
               [0.35  , 0.35  , 1.    ]])
    """
    eigenvalues: Floats = np.linalg.eigvalsh(correlation).astype(np.float64)
    if is_well_conditioned(eigenvalues, n_obs):
        return correlation
    clipped, sizes = clip_spectrum(correlation, n_obs), np.abs(correlation)
    twins = (sizes > TWINS) & (1 - np.abs(clipped) > 2 * (1 - sizes))
    np.fill_diagonal(twins, False)
    if twins.any() and len(families := connected(twins)) > 1:
        return with_families(correlation, families, n_obs)
    if n_obs and n_obs >= AMPLE_ROWS * len(correlation) and eigenvalues[0] > -(n_obs**-0.5):
        eigenvalues, vectors = np.linalg.eigh(correlation)
        return with_eigenvalues(vectors, np.maximum(eigenvalues, LOWEST_LEVEL))
    return clipped


def connected(edges: Flags) -> list[Indices]:
    from scipy.sparse.csgraph import connected_components

    count, labels = connected_components(edges, directed=False)
    return [np.flatnonzero(labels == label) for label in range(count)]


def with_families(correlation: Floats, families: list[Indices], n_obs: int | None) -> Floats:
    """Repair each family of twins, and the matrix of the families' first principal components.

    A column is then related to other families through its own family's component alone, so the
    whole is positive definite.
    """
    weights, loadings = np.zeros((2, len(correlation), len(families)))
    within = [repair_correlation(correlation[np.ix_(own, own)], n_obs) for own in families]
    for place, (own, block) in enumerate(zip(families, within, strict=True)):
        values, vectors = np.linalg.eigh(block)
        loadings[own, place] = vectors[:, -1] * np.sqrt(values[-1])
        weights[own, place] = vectors[:, -1] / np.sqrt(values[-1])
    between = np.clip(weights.T @ correlation @ weights, -1, 1)
    np.fill_diagonal(between, 1)
    repaired = loadings @ repair_correlation(between, n_obs) @ loadings.T
    for own, block in zip(families, within, strict=True):
        repaired[np.ix_(own, own)] = block
    return (repaired + repaired.T) / 2
