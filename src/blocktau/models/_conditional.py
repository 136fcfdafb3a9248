"""The paper's conditional model (its section 4.2)."""

from collections.abc import Callable

import numpy as np

from blocktau._types import Floats
from blocktau.models._elliptical import Student
from blocktau.models._sampling import Sampler
from blocktau.models._structure import Structure


class ConditionalGaussian(Sampler):
    """Z is uniform on [0, 1]. Given Z = z, the columns are Gaussian with mean z and variance
    1 + z^2, and the tau between the two groups is tau12(z)."""

    def __init__(
        self, b1: int, b2: int, tau11: float, tau22: float, tau12: Callable[[Floats], Floats]
    ) -> None:
        self.fixed = b1, b2, tau11, tau22
        self.tau12 = tau12
        self.given(np.linspace(0, 1, 1001)).require_correlation()

    def given(self, z: Floats) -> Structure:
        return Structure.of_two(*self.fixed, np.broadcast_to(self.tau12(z), np.shape(z)))

    def noise(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        return rng.standard_normal(shape)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> tuple[Floats, Floats]:
        """The columns (samples, p, n), and z (samples, n)."""
        z = rng.random(shape)
        structure = self.given(z)
        values = structure.correlate(self.noise(rng, (shape[0], len(structure.groups), shape[1])))
        values *= np.sqrt(1 + z**2)[:, None]
        values += z[:, None]
        return values, z


class ConditionalStudent(ConditionalGaussian):
    """The same taus, location and scale, with Student's tails."""

    def __init__(
        self,
        b1: int,
        b2: int,
        tau11: float,
        tau22: float,
        tau12: Callable[[Floats], Floats],
        df: float,
    ) -> None:
        super().__init__(b1, b2, tau11, tau22, tau12)
        self.tails = Student(self.given(np.array(0.0)), df)

    def noise(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        return self.tails.spherical(rng, shape)
