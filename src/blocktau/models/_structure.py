"""Block structures: exchangeable groups of columns, with one tau between any two groups."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from blocktau._inputs import ROUNDING, rows_like_columns
from blocktau._types import Floats

# An eigenvalue below this is zero up to rounding, so the matrix is singular.
SINGULAR = 1e-12


class InvalidModel(ValueError):
    """Raised if the parameters of a model describe no distribution."""


class Model(Protocol):
    """Any object that can draw a batch of samples, as every model here can."""

    def sample(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        """Draw a batch of samples.

        Args:
            rng: The source of randomness.
            shape: The pair (samples, n).

        Returns:
            An array of shape (samples, p, n).
        """


class Structure:
    """K groups of columns, with one tau within each group and one between any two.

    Args:
        sizes: The number of columns in each group.
        tau: The K x K taus, with those within the groups on the diagonal. Leading axes may stack
            several such matrices.

    Attributes:
        groups: The group of each column, from 0 to K - 1.

    Raises:
        InvalidModel: If a size is below 1, or if `tau` is not a symmetric K x K matrix within [-1,
            1].

    Examples:
        >>> import blocktau as bt
        >>> bt.models.Structure([2, 1], [[0.5, 0.2], [0.2, 0.5]]).tau_matrix()
        array([[1. , 0.5, 0.2],
               [0.5, 1. , 0.2],
               [0.2, 0.2, 1. ]])
    """

    def __init__(self, sizes: Sequence[int], tau: ArrayLike) -> None:
        self.sizes = np.asarray(sizes)
        self.tau: Floats = np.asarray(rows_like_columns(tau), dtype=np.float64)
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
        """Make a structure of two groups.

        Args:
            b1: The size of the first group.
            b2: The size of the second group.
            tau11: The tau within the first group.
            tau22: The tau within the second group.
            tau12: The tau between the groups, or an array of such taus.

        Returns:
            The structure.
        """
        tau = np.empty((*np.shape(tau12), 2, 2))
        tau[..., 0, 0], tau[..., 1, 1] = tau11, tau22
        tau[..., 0, 1] = tau[..., 1, 0] = tau12
        return cls([b1, b2], tau)

    def tau_matrix(self) -> Floats:
        """Expand the taus of the groups to those of the columns.

        Returns:
            The p x p tau matrix.
        """
        return np.where(np.eye(len(self.groups)), 1, self.tau[np.ix_(self.groups, self.groups)])

    def spectrum(self) -> tuple[Floats, Floats]:
        """Split the correlation matrix sin(pi tau / 2) into the two parts of its spectrum.

        Returns:
            Each group's eigenvalue 1 - rho, for its correlation rho within; and the K x K
            covariance of the groups' sums, each divided by the square root of its size.
        """
        rho = np.sin(np.pi / 2 * self.tau)
        within = np.where(self.sizes > 1, 1 - np.diagonal(rho, axis1=-2, axis2=-1), 1)
        sums = rho * np.sqrt(np.outer(self.sizes, self.sizes))
        diagonal = np.arange(len(self.sizes))
        sums[..., diagonal, diagonal] = 1 + (self.sizes - 1) * (1 - within)
        return within, sums

    def require_correlation(self) -> None:
        """Check that sin(pi tau / 2) is positive definite.

        Raises:
            InvalidModel: If it is not.
        """
        within, sums = self.spectrum()
        smallest = min(within.min(), np.linalg.eigvalsh(sums).min())
        if smallest <= SINGULAR:
            repair = " A valid matrix near them is 2 / np.pi * np.arcsin(tau_to_correlation(tau))."
            raise InvalidModel(
                "These taus give no positive definite correlation matrix: its smallest "
                f"eigenvalue is {smallest:.3g}.{repair if self.sizes.max() == 1 else ''}"
            )

    def correlate(self, noise: Floats) -> Floats:
        """Multiply uncorrelated noise by a square root of the correlation matrix, in place.

        For a fixed number of groups, the time is linear in p.

        Args:
            noise: An array of shape (samples, p, n). A stacked structure needs one matrix of taus
                for each of its observations.

        Returns:
            The same array.
        """
        within, sums = self.spectrum()
        if sums.ndim == 2 and len(self.sizes) == len(self.groups) > 2:  # each column is a group
            noise[:] = np.linalg.cholesky(sums) @ noise
            return noise
        root = np.moveaxis(np.linalg.cholesky(sums), (-2, -1), (0, 1))
        return mix_groups(noise, self.sizes, np.moveaxis(within, -1, 0), root)


def mix_groups(noise: Floats, sizes: Any, within: Any, root: Any) -> Floats:
    """Give each group's columns the variance within[k] about their mean, and mix the means.

    root[k][j] is an entry of the Cholesky factor of the second matrix of `Structure.spectrum`.
    """
    parts = np.split(noise, np.cumsum(sizes)[:-1], axis=1)
    means = [part.mean(axis=1) for part in parts]
    for k, part in enumerate(parts):
        spread = np.sqrt(within[k])
        terms = (root[k][j] * np.sqrt(sizes[j] / sizes[k]) * means[j] for j in range(k + 1))
        shared = sum(terms) - spread * means[k]
        part *= spread[:, None] if spread.ndim else spread
        part += shared[:, None]
    return noise


def as_structure(given: Structure | ArrayLike) -> Structure:
    """Convert to a `Structure`. A p x p tau matrix becomes p groups of one column each."""
    if isinstance(given, Structure):
        return given
    tau = np.asarray(rows_like_columns(given), dtype=np.float64)
    if tau.ndim != 2 or not np.allclose(tau.diagonal(), 1, rtol=0, atol=ROUNDING):
        raise InvalidModel(
            "A model needs a p x p tau matrix with ones on its diagonal. For the taus within and "
            "between groups, pass Structure(sizes, tau)."
        )
    return Structure([1] * len(tau), tau)
