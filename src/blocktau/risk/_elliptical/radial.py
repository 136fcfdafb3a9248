"""Liebscher's estimate of the density generator, stored as a distribution of squared radii.

The generator itself underflows for p near 240, and r**(p/2) overflows, so neither is computed.
"""

from dataclasses import dataclass
from functools import cache
from numbers import Real

import numpy as np
from scipy.optimize import brentq
from scipy.special import betainc, gammaln, ndtri, roots_jacobi

from blocktau._types import Floats
from blocktau.risk._arguments import check_alpha

# A Gauss rule whose weight function is the Epanechnikov kernel.
NODES, NODE_WEIGHTS = roots_jacobi(16, 1, 1)
# In more dimensions than this the density is smooth, and Newton's method saves half the steps.
SMOOTH_FROM, NEWTON_STEPS = 10, 6
# In these dimensions a recurrence is faster than `betainc`. It subtracts, so it serves no far tail.
FEW_DIMENSIONS, LEAST_BY_RECURRENCE = range(2, 101), 1e-5


def psi(xi: Floats, p: float) -> Floats:
    """Liebscher's transform with a = 1: (1 + xi^(p/2))^(2/p) - 1."""
    with np.errstate(divide="ignore"):
        return np.expm1(np.logaddexp(0, p / 2 * np.log(xi)) * 2 / p)


def psi_inverse(y: Floats, p: float) -> Floats:
    with np.errstate(divide="ignore"):
        return (1 + y) * np.exp(np.log(-np.expm1(-p / 2 * np.log1p(y))) * 2 / p)


def chance_beyond(share: Floats, p: int) -> Floats:
    """Return the chance that one of p coordinates has over this share of the squared radius.

    That is I((p - 1)/2, 1/2), the incomplete beta function at x = 1 - share. With B the beta
    function, I(a + 1, 1/2) = I(a, 1/2) - x^a sqrt(1 - x) / (a B(a, 1/2)).
    """
    x, root = 1 - share, np.sqrt(share)
    if p % 2:
        chance, term = 1 - root, x * root / 2
    else:
        chance, term = np.arccos(root) * (2 / np.pi), np.sqrt(x) * root * (2 / np.pi)
    for a in np.arange(1 if p % 2 else 0.5, (p - 1) / 2).tolist():
        chance -= term
        term *= x
        term *= (a + 0.5) / (a + 1)
    return chance


@dataclass(frozen=True)
class RadialLaw:
    """A spherical distribution, held as a discrete distribution of its squared radius.

    Below, Z is any one coordinate of it.

    Attributes:
        p: The dimension.
        squared_radii: The values that the squared radius takes.
        masses: The probability of each.
        bandwidth: The bandwidth with which it was estimated.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> xi = np.random.default_rng(0).chisquare(5, 5000)
        >>> round(bt.risk.RadialLaw.estimate(xi, 5).quantile(0.05), 2)
        1.66
    """

    p: float
    squared_radii: Floats
    masses: Floats
    bandwidth: float

    @classmethod
    def estimate(cls, xi: Floats, p: float, bandwidth: float | str = "silverman") -> "RadialLaw":
        """Estimate the distribution by Liebscher's method, with the kernel reflected at zero.

        Args:
            xi: A sample of squared Mahalanobis distances.
            p: The dimension.
            bandwidth: The bandwidth of the kernel estimate of the density generator: "silverman" or
                a number.

        Returns:
            The distribution.
        """
        centres = psi(xi, p)
        if bandwidth == "silverman":
            h = 1.06 * float(centres.std(ddof=1)) * len(xi) ** -0.2
        elif isinstance(bandwidth, Real) and 0 < bandwidth < np.inf:
            h = float(bandwidth)
        else:
            raise ValueError(f"bandwidth must be 'silverman' or above 0, not {bandwidth!r}.")
        atoms = psi_inverse(np.abs(centres[:, None] + h * NODES), p)
        masses = np.tile(NODE_WEIGHTS / NODE_WEIGHTS.sum() / len(xi), len(xi))
        return cls(p, atoms.ravel(), masses, h)

    def tail(self, s: float) -> float:
        """Compute the paper's function G(s).

        Args:
            s: A value of at least 0.

        Returns:
            The probability that Z exceeds s.
        """
        beyond = self.squared_radii > s**2
        share = s**2 / self.squared_radii[beyond]
        if self.p in FEW_DIMENSIONS:
            found = float(self.masses[beyond] @ chance_beyond(share, int(self.p))) / 2
            if found > LEAST_BY_RECURRENCE:
                return found
        # A coordinate's share of the squared radius is Beta(1/2, (p - 1)/2).
        chance = betainc((self.p - 1) / 2, 0.5, 1 - share) if self.p > 1 else 1.0
        return float(np.sum(self.masses[beyond] * chance)) / 2

    def density(self, s: float) -> float:
        """Compute the density of Z, in more than one dimension.

        Args:
            s: A value of at least 0.

        Returns:
            The density at s.
        """
        beyond = self.squared_radii > s**2
        xi, p = self.squared_radii[beyond], self.p
        terms = np.exp((p - 3) / 2 * np.log1p(-(s**2) / xi)) / np.sqrt(np.pi * xi)
        return float(np.exp(gammaln(p / 2) - gammaln((p - 1) / 2)) * (self.masses[beyond] @ terms))

    def quantile(self, alpha: float) -> float:
        """Compute an upper quantile of Z.

        Args:
            alpha: A probability between 0 and 0.5.

        Returns:
            The value q such that G(q) = alpha.
        """
        check_alpha(alpha)
        second_moment = float(self.masses @ self.squared_radii) / self.p

        @cache
        # On the probit scale G is nearly linear, so the root is found in few steps.
        def excess(s: float) -> float:
            return float(ndtri(max(self.tail(s), alpha * 1e-12)) - ndtri(alpha))

        low = high = s = -float(ndtri(alpha)) * second_moment**0.5  # start from the normal quantile
        for _ in range(NEWTON_STEPS if self.p > SMOOTH_FROM and s > 0 else 0):
            level = excess(s) + ndtri(alpha)
            slope = self.density(s) * np.sqrt(2 * np.pi) * np.exp(level**2 / 2)
            if not abs(excess(s)) < slope * s / 2:
                break
            s += (step := excess(s) / slope)
            if abs(step) < 1e-5 * s:  # the remaining error is about the square of the step
                return float(s)
        while excess(high) > 0:
            low, high = high, 1.25 * high
        while excess(low) <= 0 and low > 1e-100:
            low, high = 0.8 * low, low
        return float(brentq(excess, low, high, rtol=1e-9)) if excess(low) > 0 else 0.0

    def tail_risk(self, alpha: float) -> tuple[float, float]:
        """Compute the VaR and the expected shortfall of Z.

        Args:
            alpha: A probability between 0 and 0.5.

        Returns:
            The upper alpha-quantile of Z, and the mean of Z beyond it.
        """
        q = self.quantile(alpha)
        return q, max(q, self.partial_mean(q) / alpha)

    def partial_mean(self, s: float) -> float:
        """Compute a partial expectation of Z.

        Args:
            s: A value of at least 0.

        Returns:
            The mean of Z 1[Z > s].
        """
        beyond = self.squared_radii > s**2
        xi, p = self.squared_radii[beyond], self.p
        constant = np.exp(gammaln(p / 2) - gammaln((p + 1) / 2)) / (2 * np.sqrt(np.pi))
        terms = np.sqrt(xi) * (1 - s**2 / xi) ** ((p - 1) / 2)
        return float(constant * (self.masses[beyond] @ terms))
