"""Eigenvalue clipping (Laloux, Cizeau, Bouchaud and Potters, 1999).

The nearest correlation matrix lies on the boundary of the positive semidefinite cone, so it is
singular. Clipping instead gives one common value to all eigenvalues that pure noise could produce,
since they carry no information.
"""

import numpy as np

from blocktau._types import Floats

# A smallest eigenvalue below this share of the noise level makes the inverse unusable.
LEAST_SHARE = 0.001
# The sine transform shifts eigenvalues by a few per cent, which matters more as p nears n.
SHARE_AT_P_EQUALS_N = 0.1
SINGULAR = 1e-8
LOWEST_LEVEL = 0.01


def noise_edge(p: int, n_obs: int | None) -> float:
    """The largest eigenvalue of p independent columns: the Marchenko-Pastur edge."""
    return (1 + np.sqrt(p / n_obs)) ** 2 if n_obs else 1.0


def is_well_conditioned(eigenvalues: Floats, n_obs: int | None = None) -> bool:
    """Decide whether a correlation matrix is far enough from singular to be inverted.

    Args:
        eigenvalues: The eigenvalues of the matrix.
        n_obs: The number of observations behind the matrix, which determines the size of sampling
            noise.

    Returns:
        True if the smallest eigenvalue exceeds a small share of the mean of the eigenvalues that
        noise could produce. The share is 0.1 p / n_obs, kept between 0.001 and 0.1.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.correlation.is_well_conditioned(np.array([1.5, 0.5]))
        True
    """
    p, smallest = len(eigenvalues), eigenvalues.min()
    noise = eigenvalues[eigenvalues <= max(smallest, noise_edge(p, n_obs))]
    share = max(LEAST_SHARE, SHARE_AT_P_EQUALS_N * min(1, p / n_obs) if n_obs else 0)
    return bool(smallest > max(SINGULAR, share * noise.mean()))


def clip_spectrum(correlation: Floats, n_obs: int | None = None) -> Floats:
    """Repair a correlation matrix by clipping its eigenvalues.

    The eigenvalues below (1 + sqrt(p / n_obs))^2, which noise alone could produce, are replaced by
    their mean, and the diagonal is scaled back to ones (Laloux, Cizeau, Bouchaud and Potters,
    1999).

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
    noise = eigenvalues <= max(eigenvalues[0], noise_edge(len(eigenvalues), n_obs))
    level = eigenvalues[noise].mean()
    if level < LOWEST_LEVEL:  # negative eigenvalues cancel the others, so use absolute values
        level = max(np.abs(eigenvalues[noise]).mean(), LOWEST_LEVEL)
    return with_eigenvalues(vectors, np.where(noise, level, eigenvalues))


def with_eigenvalues(vectors: Floats, eigenvalues: Floats) -> Floats:
    """Return the matrix that has this spectrum, scaled to have ones on its diagonal."""
    roots = vectors * np.sqrt(eigenvalues)
    roots /= np.linalg.norm(roots, axis=1, keepdims=True)
    repaired = np.clip(roots @ roots.T, -1, 1)
    np.fill_diagonal(repaired, 1.0)
    return repaired


def repair_averaged(averaged: Floats, plain: Floats) -> Floats:
    """Undo the spuriously small eigenvalues that averaging blocks can give a tau matrix.

    Averaging removes the noise between groups and leaves that within them, so some combination of
    the columns can seem to have a tiny or negative variance. If the smallest eigenvalue is under
    half of the plain matrix's, each eigenvector v is given the eigenvalue v' `plain` v.

    Args:
        averaged: A tau matrix whose blocks were averaged or shrunk.
        plain: The tau matrix of the same data, without averaging.

    Returns:
        A matrix with ones on its diagonal. It is `averaged` itself if that needs no repair.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> plain = np.array([[1, 0.1, 0.7], [0.1, 1, 0.1], [0.7, 0.1, 1]])
        >>> bt.correlation.repair_averaged(plain, plain) is plain
        True
    """
    eigenvalues, vectors = np.linalg.eigh(averaged)
    if eigenvalues[0] >= max(SINGULAR, np.linalg.eigvalsh(plain)[0] / 2):
        return averaged
    measured = np.einsum("ik,ik->k", vectors, plain @ vectors)
    return with_eigenvalues(vectors, measured) if measured.min() > 0 else averaged
