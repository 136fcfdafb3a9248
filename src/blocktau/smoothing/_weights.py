"""Nadaraya-Watson weights (the paper's section 3.1)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats

# The product of two weights must not underflow, so one this far below the largest counts as none.
NEGLIGIBLE_WEIGHT = 1e-150


class Kernel(NamedTuple):
    """A smoothing kernel.

    Attributes:
        density: The function K(u).
        reach: The value of abs(u) beyond which K is zero.
    """

    density: Callable[[Floats], Floats]
    reach: float


KERNELS = {
    "epanechnikov": Kernel(lambda u: 0.75 * np.maximum(0, 1 - u * u), 1),
    "gaussian": Kernel(lambda u: np.exp(-u * u / 2) / np.sqrt(2 * np.pi), np.inf),
    "uniform": Kernel(lambda u: np.where(np.abs(u) <= 1, 0.5, 0.0), 1),
}


def kernel_named(name: str) -> Kernel:
    """Look up a smoothing kernel.

    Args:
        name: "epanechnikov", "gaussian" or "uniform".

    Returns:
        The `Kernel`.

    Raises:
        ValueError: If there is no kernel of that name.

    Examples:
        >>> import blocktau as bt
        >>> bt.smoothing.kernel_named("uniform").reach
        1
    """
    if not isinstance(name, str) or name not in KERNELS:
        raise ValueError(f"Unknown kernel {name!r}. Choose from {', '.join(KERNELS)}.")
    return KERNELS[name]


def kernel_weights(z: Floats, at: Floats, bandwidth: Floats | float, kernel: str) -> Floats:
    """Compute the weight K((z - at) / bandwidth) of each row at each point.

    Over several dimensions, K is the product of one kernel for each.

    Args:
        z: The covariate, of shape (..., n, d).
        at: The points, of shape (points, d).
        bandwidth: One number, or one for each dimension.
        kernel: "epanechnikov", "gaussian" or "uniform".

    Returns:
        An array of shape (..., points, n), scaled so that the largest weight at each point is 1. A
        row whose covariate is missing has weight 0.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> z = np.array([[0.0], [0.5], [1.0]])
        >>> bt.smoothing.kernel_weights(z, np.array([[0.0]]), 1.0, "epanechnikov")
        array([[1.  , 0.75, 0.  ]])
    """
    with np.errstate(over="ignore"):
        distances = (z[..., None, :, :] - at[:, None, :]) / bandwidth
        weights = kernel_named(kernel).density(distances).prod(axis=-1)
    # Far in the Gaussian tail, a weight has too few digits to be compared with another.
    return relative_weights(np.where(weights >= np.finfo(float).tiny, weights, 0))


def relative_weights(weights: Floats) -> Floats:
    """Scale weights so that the largest is 1, and set those below 1e-150 to 0.

    Every weighted tau is a ratio, so the scale does not change it.

    Args:
        weights: Weights of at least zero, with a set along the last axis.

    Returns:
        The scaled weights.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.smoothing.relative_weights(np.array([1.0, 4.0]))
        array([0.25, 1.  ])
    """
    largest = np.fmax.reduce(weights, axis=-1, keepdims=True)
    weights = weights / np.where(largest > 0, largest, 1)
    return np.where(weights >= NEGLIGIBLE_WEIGHT, weights, 0)
