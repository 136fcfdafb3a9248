"""Groups that are exchangeable within, with one tau between each two."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from blocktau._engine import ROUNDING
from blocktau._types import Floats

# An eigenvalue this near zero is rounding: the matrix is singular.
SINGULAR = 1e-12


class InvalidModel(ValueError):
    """The settings describe no distribution."""


class Model(Protocol):
    def sample(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats: ...


class Structure:
    """`tau` is K x K, with the taus within groups on its diagonal. Leading axes stack several."""

    def __init__(self, sizes: Sequence[int], tau: ArrayLike) -> None:
        self.sizes = np.asarray(sizes)
        self.tau: Floats = np.asarray(tau, dtype=np.float64)
        if self.sizes.dtype.kind not in "iu" or (self.sizes < 1).any():
            raise InvalidModel(f"Group sizes must be whole numbers from 1, not {sizes}.")
        square = self.tau.shape[-2:] == (len(sizes), len(sizes))
        if not (square and (np.abs(self.tau - self.tau.mT) <= ROUNDING).all()):
            raise InvalidModel("tau must be symmetric, with a row for each group and no NaN.")
        if (np.abs(self.tau) > 1).any():
            raise InvalidModel("A tau must lie in [-1, 1].")
        self.groups = np.repeat(np.arange(len(sizes)), self.sizes)

    @classmethod
    def of_two(cls, b1: int, b2: int, tau11: float, tau22: float, tau12: ArrayLike) -> "Structure":
        tau = np.empty((*np.shape(tau12), 2, 2))
        tau[..., 0, 0], tau[..., 1, 1] = tau11, tau22
        tau[..., 0, 1] = tau[..., 1, 0] = tau12
        return cls([b1, b2], tau)

    def tau_matrix(self) -> Floats:
        return np.where(np.eye(len(self.groups)), 1, self.tau[np.ix_(self.groups, self.groups)])

    def spectrum(self) -> tuple[Floats, Floats]:
        """The two parts of sin(pi tau / 2): each group's variance of deviations from its mean, and
        the covariance of the groups' sums, each divided by the root of its size."""
        rho = np.sin(np.pi / 2 * self.tau)
        within = np.where(self.sizes > 1, 1 - np.diagonal(rho, axis1=-2, axis2=-1), 1)
        sums = rho * np.sqrt(np.outer(self.sizes, self.sizes))
        diagonal = np.arange(len(self.sizes))
        sums[..., diagonal, diagonal] = 1 + (self.sizes - 1) * (1 - within)
        return within, sums

    def require_correlation(self) -> None:
        within, sums = self.spectrum()
        smallest = min(within.min(), np.linalg.eigvalsh(sums).min())
        if smallest <= SINGULAR:
            raise InvalidModel(
                "These taus give no positive definite correlation matrix: its smallest "
                f"eigenvalue is {smallest:.3g}. An estimated matrix can be repaired first, as "
                "2 / np.pi * np.arcsin(tau_to_correlation(tau))."
            )

    def correlate(self, noise: Floats) -> Floats:
        """Multiply noise (samples, p, n) by a root of the correlation matrix, in place.

        It takes time linear in p. A stacked structure must have one tau for each observation.
        """
        within, sums = self.spectrum()
        if sums.ndim == 2 and len(self.sizes) == len(self.groups) > 2:  # each column is a group
            noise[:] = np.linalg.cholesky(sums) @ noise
            return noise
        parts = np.split(noise, np.cumsum(self.sizes)[:-1], axis=1)
        means = [part.mean(axis=1) for part in parts]
        root = np.linalg.cholesky(sums) * np.sqrt(self.sizes / self.sizes[:, None])
        for k, part in enumerate(parts):
            spread = np.sqrt(within[..., k])
            shared = sum(root[..., k, j] * means[j] for j in range(k + 1)) - spread * means[k]
            part *= spread[:, None] if spread.ndim else spread
            part += shared[:, None]
        return noise


def as_structure(given: Structure | ArrayLike) -> Structure:
    """A p x p tau matrix is a structure of p groups with one column each."""
    if isinstance(given, Structure):
        return given
    tau = np.asarray(given, dtype=np.float64)
    if tau.ndim != 2 or not np.allclose(tau.diagonal(), 1, rtol=0, atol=ROUNDING):
        raise InvalidModel(
            "A model needs a p x p tau matrix with ones on its diagonal. For the taus within and "
            "between groups, pass Structure(sizes, tau)."
        )
    return Structure([1] * len(tau), tau)
