"""The paper's own assumption: one tau between two groups, and any taus within them."""

import numpy as np
from numpy.typing import ArrayLike

from blocktau._inputs import rows_like_columns
from blocktau._types import Floats
from blocktau.models._sampling import Sampler
from blocktau.models._structure import SINGULAR, InvalidModel


class UnevenGaussian(Sampler):
    """A normal distribution with one tau between two groups, and any taus within them.

    Args:
        first: The tau matrix within the first group.
        second: The tau matrix within the second group.
        tau12: The tau between the groups.

    Raises:
        InvalidModel: If the taus give no positive definite correlation matrix.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.UnevenGaussian([[1, 0.6], [0.6, 1]], [[1]], 0.2)
        >>> bt.kendall_matrix(model.sample(n=5000, rng=1)).round(2)
        array([[1.  , 0.59, 0.21],
               [0.59, 1.  , 0.21],
               [0.21, 0.21, 1.  ]])
    """

    def __init__(self, first: ArrayLike, second: ArrayLike, tau12: float) -> None:
        first, second = (np.asarray(rows_like_columns(tau), np.float64) for tau in (first, second))
        between = np.full((len(first), len(second)), tau12)
        self.tau = np.block([[first, between], [between.T, second]])
        if not (np.allclose(self.tau, self.tau.T) and np.allclose(self.tau.diagonal(), 1)):
            raise InvalidModel("A tau matrix must be symmetric, with ones on its diagonal.")
        smallest = np.linalg.eigvalsh(self.correlation())[0]
        if not (smallest > SINGULAR and np.abs(self.tau).max() <= 1):
            raise InvalidModel(
                "These taus give no positive definite correlation matrix: its smallest "
                f"eigenvalue is {smallest:.3g}."
            )

    def correlation(self) -> Floats:
        """Compute the correlation matrix.

        Returns:
            A p x p array.
        """
        return np.sin(np.pi / 2 * self.tau)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        noise = rng.standard_normal((shape[0], len(self.tau), shape[1]))
        return np.linalg.cholesky(self.correlation()) @ noise


def with_clique(size: int, tau: float, clique: int = 0, tau_clique: float = 0) -> Floats:
    """Make the tau matrix of a group in which some columns have a tau of their own.

    Args:
        size: The number of columns.
        tau: The tau of every other pair.
        clique: The number of columns in the clique, which are the last.
        tau_clique: The tau between two columns of the clique.

    Returns:
        A square array with `size` rows.

    Raises:
        InvalidModel: If the clique is larger than the group.

    Examples:
        >>> import blocktau as bt
        >>> bt.models.with_clique(3, 0.2, clique=2, tau_clique=0.7)
        array([[1. , 0.2, 0.2],
               [0.2, 1. , 0.7],
               [0.2, 0.7, 1. ]])
    """
    if not 0 <= clique <= size:
        raise InvalidModel(f"A clique of {clique} does not fit in a group of {size}.")
    inside = np.arange(size) >= size - clique
    return np.where(np.eye(size), 1, np.where(np.outer(inside, inside), tau_clique, tau))
