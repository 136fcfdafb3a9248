"""The off-diagonal block that a scheme picks its pairs from."""

from dataclasses import dataclass
from numbers import Integral
from typing import TypeAlias

import numpy as np

from blocktau._types import Indices

# Places in the smaller group and in the larger, each of shape (pairs,) or (draws, pairs).
Pairs: TypeAlias = tuple[Indices, Indices]


@dataclass(frozen=True)
class Block:
    """The sizes of two groups, and what the caller asked for.

    One call of a scheme serves `draws` blocks of this shape, or as many replications.
    """

    smaller: int
    larger: int
    requested_pairs: int | None
    rng: np.random.Generator
    draws: int = 1

    @property
    def size(self) -> int:
        return self.smaller * self.larger

    def n_pairs(self, at_most: int) -> int:
        """The number of pairs to average: the smaller group's size, unless the caller said."""
        wanted = self.requested_pairs
        if wanted is None:
            return self.smaller
        if isinstance(wanted, bool) or not isinstance(wanted, Integral) or wanted < 1:
            raise ValueError(f"n_pairs must be a whole number of at least 1, not {wanted!r}.")
        if wanted > at_most:
            raise ValueError(
                f"n_pairs is {wanted}, but this averaging has only {at_most} pairs between "
                f"groups of {self.smaller} and {self.larger} columns."
            )
        return int(wanted)

    def sample(self, count: int, population: int) -> Indices:
        """For each draw, `count` different numbers below `population`, in rising order."""
        if 4 * count > population:
            everything = np.tile(np.arange(population), (self.draws, 1))
            return np.sort(self.rng.permuted(everything, axis=1)[:, :count])
        # Drawing repeats again treats all numbers alike, so every set is equally likely.
        chosen = np.sort(self.rng.integers(population, size=(self.draws, count)))
        while (repeats := chosen[:, 1:] == chosen[:, :-1]).any():
            chosen[:, 1:][repeats] = self.rng.integers(population, size=repeats.sum())
            chosen.sort()
        return chosen
