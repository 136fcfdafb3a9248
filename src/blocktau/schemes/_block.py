"""The off-diagonal block that a scheme picks its pairs from."""

from dataclasses import dataclass
from numbers import Integral
from typing import TypeAlias

import numpy as np

from blocktau._types import Indices

# Positions in the smaller and the larger group, each of shape (pairs,) or (draws, pairs).
Pairs: TypeAlias = tuple[Indices, Indices]


@dataclass(frozen=True)
class Block:
    """What a scheme is told about the block whose pairs it chooses.

    Attributes:
        smaller: The number of columns in the smaller group.
        larger: The number of columns in the larger group.
        requested_pairs: The caller's `n_pairs`, or None.
        rng: The source of randomness, for a scheme that draws its pairs.
        draws: The number of blocks of this shape, or of replications, that this call serves. A
            random scheme returns a row of pairs for each.
    """

    smaller: int
    larger: int
    requested_pairs: int | None
    rng: np.random.Generator
    draws: int = 1

    @property
    def size(self) -> int:
        """The number of pairs in the block."""
        return self.smaller * self.larger

    def n_pairs(self, at_most: int) -> int:
        """Find the number of pairs to average.

        Args:
            at_most: The largest number of pairs that the scheme can choose.

        Returns:
            The caller's `n_pairs`, or by default the size of the smaller group.

        Raises:
            ValueError: If the caller asked for fewer than 1, or for more than `at_most`.
        """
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
        """Draw integers without replacement, separately for each of `draws`.

        Args:
            count: How many integers to draw.
            population: They are drawn from 0 to population - 1.

        Returns:
            An array of shape (draws, count), with each row in increasing order.
        """
        if 4 * count > population:
            everything = np.tile(np.arange(population), (self.draws, 1))
            return np.sort(self.rng.permuted(everything, axis=1)[:, :count])
        # Redrawing the duplicates is symmetric in all integers, so every subset is equally likely.
        chosen = self.rng.integers(population, size=(self.draws, count))
        chosen.sort()
        while redrawn := np.count_nonzero(repeats := chosen[:, 1:] == chosen[:, :-1]):
            chosen[:, 1:][repeats] = self.rng.integers(population, size=redrawn)
            chosen.sort()
        return chosen
