"""Nadaraya-Watson weights (the paper's section 3.1)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats

# The product of two weights must not underflow, so one this far below the largest counts as none.
NEGLIGIBLE_WEIGHT = 1e-150


class Kernel(NamedTuple):
    """A density, and the distance past which it is zero."""

    density: Callable[[Floats], Floats]
    reach: float


KERNELS = {
    "epanechnikov": Kernel(lambda u: 0.75 * np.maximum(0, 1 - u * u), 1),
    "gaussian": Kernel(lambda u: np.exp(-u * u / 2) / np.sqrt(2 * np.pi), np.inf),
    "uniform": Kernel(lambda u: np.where(np.abs(u) <= 1, 0.5, 0.0), 1),
}


def kernel_named(name: str) -> Kernel:
    if not isinstance(name, str) or name not in KERNELS:
        raise ValueError(f"Unknown kernel {name!r}. Choose from {', '.join(KERNELS)}.")
    return KERNELS[name]


def kernel_weights(z: Floats, at: Floats, bandwidth: Floats | float, kernel: str) -> Floats:
    """Weights (..., points, n), for z (..., n, d) and at (points, d). A gap in z gets none.

    The largest at each point is one. Every estimator is a ratio, so their scale does not matter.
    """
    with np.errstate(over="ignore"):
        distances = (z[..., None, :, :] - at[:, None, :]) / bandwidth
        weights = kernel_named(kernel).density(distances).prod(axis=-1)
    return relative_weights(weights)


def relative_weights(weights: Floats) -> Floats:
    """With the largest along the last axis as one, and the negligible as none."""
    weights = np.where(weights >= np.finfo(float).tiny, weights, 0)
    weights /= np.maximum(weights.max(axis=-1, keepdims=True), np.finfo(float).tiny)
    return np.where(weights >= NEGLIGIBLE_WEIGHT, weights, 0)
