"""The paper's own assumption: one tau between two groups, and any taus within them."""

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats
from blocktau.models._sampling import Sampler
from blocktau.models._structure import SINGULAR, InvalidModel


class UnevenGaussian(Sampler):
    """`first` and `second` are the tau matrices within the groups."""

    def __init__(self, first: ArrayLike, second: ArrayLike, tau12: float) -> None:
        first, second = np.asarray(first, np.float64), np.asarray(second, np.float64)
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
        return np.sin(np.pi / 2 * self.tau)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        noise = rng.standard_normal((shape[0], len(self.tau), shape[1]))
        return np.linalg.cholesky(self.correlation()) @ noise


def with_clique(size: int, tau: float, clique: int = 0, tau_clique: float = 0) -> Floats:
    """A group's taus, where its last `clique` columns have another tau with each other."""
    if not 0 <= clique <= size:
        raise InvalidModel(f"A clique of {clique} does not fit in a group of {size}.")
    inside = np.arange(size) >= size - clique
    return np.where(np.eye(size), 1, np.where(np.outer(inside, inside), tau_clique, tau))
