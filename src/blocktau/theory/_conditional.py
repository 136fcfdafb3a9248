"""The asymptotic variance of the conditional estimators (the paper's Theorem in section 3.2)."""

import numpy as np
from numpy.typing import ArrayLike

from blocktau.smoothing import kernel_named

NODES, WEIGHTS = np.polynomial.legendre.leggauss(64)
GAUSSIAN_REACH = 9


def kernel_roughness(kernel: str, low: float = -np.inf, high: float = np.inf) -> float:
    """The integral of K^2, for the kernel cut to [low, high] and scaled back to mass one."""
    density, reach = kernel_named(kernel)
    reach = min(reach, GAUSSIAN_REACH)
    low, high = max(low, -reach), min(high, reach)
    if not low < high:
        raise ValueError("The kernel has no mass on the support of z.")
    values, weights = density(low + (high - low) * (NODES + 1) / 2), WEIGHTS * (high - low) / 2
    return float(weights @ values**2 / (weights @ values) ** 2)


def conditional_variance(
    V: float,
    n: int,
    bandwidth: ArrayLike,
    *,
    density: float = 1.0,
    kernel: str = "epanechnikov",
    at: ArrayLike = 0.0,
    support: tuple[ArrayLike, ArrayLike] = (-np.inf, np.inf),
) -> float:
    """V * integral(K^2) / (n h^d f(z)).

    Args:
        V: The `asymptotic_variance` under the law of X given z.
        n: The number of observations.
        bandwidth: One for each dimension of z.
        density: The density of z at the point.
        kernel: As in `conditional_kendall_matrix`.
        at: The point. With `support`, it cuts the kernel at an edge, where the theorem fails.
        support: The lowest and highest values of z.
    """
    result = V / (n * density)
    for h, point, low, high in np.broadcast(bandwidth, at, *support):
        result *= kernel_roughness(kernel, (low - point) / h, (high - point) / h) / h
    return float(result)
