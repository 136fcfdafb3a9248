"""The asymptotic variance of the conditional estimators (the paper's Theorem in section 3.2)."""

import numpy as np
from numpy.typing import ArrayLike

from blocktau.smoothing import kernel_named

NODES, WEIGHTS = np.polynomial.legendre.leggauss(64)
GAUSSIAN_REACH = 9


def kernel_roughness(kernel: str, low: float = -np.inf, high: float = np.inf) -> float:
    """Compute the integral of K^2, for a kernel K that is cut off and rescaled to mass 1.

    Args:
        kernel: "epanechnikov", "gaussian" or "uniform".
        low: Where the kernel is cut off below.
        high: Where it is cut off above.

    Returns:
        The integral.

    Raises:
        ValueError: If the kernel has no mass between `low` and `high`.

    Examples:
        >>> import blocktau as bt
        >>> round(bt.theory.kernel_roughness("epanechnikov"), 6)
        0.6
    """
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
    """Compute the asymptotic variance of a conditional tau: V R(K) / (n h^d f(z)).

    R(K) is the integral of K^2, h the bandwidth, and f the density of the d-dimensional covariate.

    Args:
        V: The `asymptotic_variance` under the distribution of the data given z.
        n: The number of observations.
        bandwidth: One bandwidth for each dimension of z.
        density: The density f of the covariate at the point.
        kernel: "epanechnikov", "gaussian" or "uniform".
        at: The point. It matters only near an edge of `support`, where the kernel is cut off and
            the paper's theorem does not apply.
        support: The lowest and the highest values of the covariate.

    Returns:
        The variance.

    Examples:
        >>> import blocktau as bt
        >>> round(bt.theory.conditional_variance(4 / 9, n=1000, bandwidth=0.1), 5)
        0.00267
    """
    result = V / (n * density)
    for h, point, low, high in np.broadcast(bandwidth, at, *support):
        result *= kernel_roughness(kernel, (low - point) / h, (high - point) / h) / h
    return float(result)
