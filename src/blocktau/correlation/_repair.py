"""Eigenvalue clipping (Laloux, Cizeau, Bouchaud and Potters, 1999).

The nearest valid matrix lies on the edge of the cone, so its inverse is useless. The principle here
is another: eigenvalues that pure noise could produce carry no information, so they share one value.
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
    """Whether the smallest eigenvalue stands clear of zero, on the scale of its neighbours."""
    p, smallest = len(eigenvalues), eigenvalues.min()
    noise = eigenvalues[eigenvalues <= max(smallest, noise_edge(p, n_obs))]
    share = max(LEAST_SHARE, SHARE_AT_P_EQUALS_N * min(1, p / n_obs) if n_obs else 0)
    return bool(smallest > max(SINGULAR, share * noise.mean()))


def clip_spectrum(correlation: Floats, n_obs: int | None = None) -> Floats:
    """Replace the eigenvalues below the noise edge by their mean, and restore the unit diagonal."""
    eigenvalues, vectors = np.linalg.eigh(correlation)
    noise = eigenvalues <= max(eigenvalues[0], noise_edge(len(eigenvalues), n_obs))
    level = eigenvalues[noise].mean()
    if level < LOWEST_LEVEL:  # negative eigenvalues cancel the rest; their size is then the noise
        level = max(np.abs(eigenvalues[noise]).mean(), LOWEST_LEVEL)
    roots = vectors * np.sqrt(np.where(noise, level, eigenvalues))
    roots /= np.linalg.norm(roots, axis=1, keepdims=True)
    repaired = np.clip(roots @ roots.T, -1, 1)
    np.fill_diagonal(repaired, 1.0)
    return repaired
