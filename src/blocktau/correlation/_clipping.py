"""Eigenvalue clipping, which gives one value to all eigenvalues that pure noise could produce."""

import numpy as np

from blocktau._types import Floats

LOWEST_LEVEL = 0.01


def clip_spectrum(correlation: Floats, n_obs: int | None = None) -> Floats:
    """Flatten the small eigenvalues of a correlation matrix.

    The eigenvalues below (1 + sqrt(p / n_obs))^2, which noise alone could produce, are replaced by
    their mean, and the diagonal is scaled back to ones (Laloux, Cizeau, Bouchaud and Potters,
    1999). This also flattens real dependence, such as that of a close pair. The static VaR uses
    it for Mahalanobis distances alone.

    Args:
        correlation: A symmetric matrix with ones on its diagonal.
        n_obs: The number of observations behind the matrix, which determines the size of sampling
            noise. Without it, the bound is 1.

    Returns:
        A positive definite correlation matrix.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> indefinite = np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
        >>> bt.correlation.clip_spectrum(indefinite).round(2)
        array([[ 1.  ,  0.24, -0.24],
               [ 0.24,  1.  ,  0.24],
               [-0.24,  0.24,  1.  ]])
    """
    eigenvalues, vectors = np.linalg.eigh(correlation)
    edge = (1 + np.sqrt(len(eigenvalues) / n_obs)) ** 2 if n_obs else 1.0
    noise = eigenvalues <= max(eigenvalues[0], edge)
    level = eigenvalues[noise].mean()
    if level < LOWEST_LEVEL:  # negative eigenvalues cancel the others, so use absolute values
        level = max(np.abs(eigenvalues[noise]).mean(), LOWEST_LEVEL)
    roots = vectors * np.sqrt(np.where(noise, level, eigenvalues))
    roots /= np.linalg.norm(roots, axis=1, keepdims=True)
    clipped: Floats = np.clip(roots @ roots.T, -1, 1)
    np.fill_diagonal(clipped, 1.0)
    return clipped
