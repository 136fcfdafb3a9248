"""Quadratic-inverse shrinkage (Ledoit and Wolf, Bernoulli 28, 2022)."""

import numpy as np

from blocktau._types import Floats


def nonlinear_shrinkage(centred: Floats) -> Floats:
    """The covariance of rows whose means were removed, with each eigenvalue shrunk on its own."""
    n, p = len(centred) - 1, centred.shape[1]
    eigenvalues, vectors = np.linalg.eigh(centred.T @ centred / n)
    if not (rank := min(n, int(np.sum(eigenvalues > 1e-12 * eigenvalues[-1])))):
        raise ValueError("The columns are constant, so they have no covariance to shrink.")
    inverses, ratio = 1 / eigenvalues[-rank:], p / n
    smoothing = min(ratio**2, ratio**-2) ** 0.35 / p**0.35

    # A smoothed Stieltjes transform of the inverse eigenvalues, at each of them.
    widened = inverses - inverses[:, None] - 1j * smoothing * inverses
    transform = np.mean(inverses / widened, axis=1)
    if rank == p:
        shrunk = 1 / (inverses * np.abs(1 - ratio + ratio * transform) ** 2)
    else:
        null = np.full(p - rank, 1 / ((p / rank - 1) * inverses.mean()))
        shrunk = np.concatenate([null, 1 / (inverses * np.abs(transform) ** 2)])
    return (vectors * shrunk * eigenvalues.sum() / shrunk.sum()) @ vectors.T
