"""A model with the block structure that is not elliptical: the nested Gumbel copula."""

import numpy as np

from blocktau._types import Floats
from blocktau.models._sampling import Sampler
from blocktau.models._structure import InvalidModel, Structure


def log_stable(rng: np.random.Generator, alpha: float, shape: tuple[int, ...]) -> Floats:
    """The log of a variable with Laplace transform exp(-t^alpha), by Kanter's formula."""
    if alpha == 1:
        return np.zeros(shape)
    angle = np.pi * (1 - rng.random(shape))
    tail = np.log(np.sin((1 - alpha) * angle) / rng.standard_exponential(shape))
    return np.log(np.sin(alpha * angle)) + ((1 - alpha) * tail - np.log(np.sin(angle))) / alpha


class NestedGumbel(Sampler):
    """A nested Gumbel copula with standard Gumbel margins, which is not elliptical.

    One Gumbel copula joins the groups, and one more holds within each. A Gumbel copula with
    parameter theta has tau = 1 - 1/theta. The sampling follows McNeil (2008).

    Args:
        structure: The sizes of the groups, and their taus.

    Raises:
        InvalidModel: Unless the same tau holds between all groups, at least 0 and no larger than
            any tau within a group.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.NestedGumbel(bt.models.Structure.of_two(2, 1, 0.6, 0.6, 0.3))
        >>> bt.kendall_matrix(model.sample(n=5000, rng=1)).round(2)
        array([[1.  , 0.61, 0.31],
               [0.61, 1.  , 0.31],
               [0.31, 0.31, 1.  ]])
    """

    def __init__(self, structure: Structure) -> None:
        if not isinstance(structure, Structure):
            raise InvalidModel("NestedGumbel needs groups. Pass Structure(sizes, tau).")
        self.structure = structure
        within = np.diag(structure.tau)
        between = np.unique(structure.tau[~np.eye(len(within), dtype=bool)])
        if len(between) != 1 or not 0 <= between[0] <= within.min() <= within.max() < 1:
            raise InvalidModel(
                "A nested Gumbel copula needs one tau between all groups, from 0 up to the "
                "smallest tau within, and taus below 1."
            )
        self.outer, self.inner = 1 - between[0], 1 - within

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        common = self.outer * log_stable(rng, self.outer, (shape[0], 1, shape[1]))
        groups = []
        for size, alpha in zip(self.structure.sizes, self.inner, strict=True):
            frailty = log_stable(rng, alpha / self.outer, common.shape)
            own = np.log(rng.standard_exponential((shape[0], size, shape[1])))
            groups.append(common + alpha * (frailty - own))
        return np.concatenate(groups, axis=1)
