"""A model with a constant block that is neither elliptical nor exchangeable."""

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats
from blocktau.models._sampling import Sampler
from blocktau.models._structure import InvalidModel
from blocktau.models._uneven import UnevenGaussian


def clayton_given(v: Floats, w: Floats, tau: float) -> Floats:
    """Return the w-quantile of U given V = v, where (U, V) has a Clayton copula with this tau."""
    theta = 2 * tau / (1 - tau)
    with np.errstate(divide="ignore"):  # v^-theta overflows for a large tau, so stay in logs
        excess = np.log(np.expm1(-theta / (1 + theta) * np.log(w))) - theta * np.log(v)
    return np.exp(-np.logaddexp(0, excess) / theta)


class LinkedGroups(Sampler):
    """Two groups of uniform variables, each linked to a hidden variable by a Clayton copula.

    The two hidden variables also have a Clayton copula. Given its hidden variable, a group has a
    Gaussian copula, and is independent of the other group. Every pair of columns from different
    groups then has the same copula, whatever the dependence within the groups.

    Args:
        first: The tau matrix of the first group, given its hidden variable.
        second: The same for the second group.
        link: The tau of each column with its group's hidden variable.
        between: The tau of the two hidden variables.

    Raises:
        InvalidModel: If `link` or `between` is not strictly between 0 and 1, or if a matrix gives
            no positive definite correlation matrix.

    Examples:
        >>> import blocktau as bt
        >>> first = [[1, 0.8, -0.5], [0.8, 1, -0.5], [-0.5, -0.5, 1]]
        >>> model = bt.models.LinkedGroups(first, [[1]], link=0.5, between=0.7)
        >>> bt.kendall_matrix(model.sample(n=20_000, rng=1)).round(1)
        array([[1. , 0.9, 0.1, 0.3],
               [0.9, 1. , 0.1, 0.3],
               [0.1, 0.1, 1. , 0.3],
               [0.3, 0.3, 0.3, 1. ]])
    """

    def __init__(self, first: ArrayLike, second: ArrayLike, link: float, between: float) -> None:
        if not (0 < link < 1 and 0 < between < 1):
            raise InvalidModel("link and between must lie strictly between 0 and 1.")
        self.given, self.link, self.between = UnevenGaussian(first, second, 0), link, between
        self.sizes = len(np.asarray(first)), len(np.asarray(second))

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        from scipy.special import ndtr

        hidden = 1 - rng.random((shape[0], 2, shape[1]))
        hidden[:, 1] = clayton_given(hidden[:, 0], hidden[:, 1], self.between)
        own = ndtr(self.given.sample(rng, shape))
        return clayton_given(hidden.repeat(self.sizes, axis=1), own, self.link)
