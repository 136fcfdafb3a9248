"""The paper's conditional model (its section 4.2)."""

from collections.abc import Callable

import numpy as np

from blocktau._types import Floats
from blocktau.models._elliptical import Student
from blocktau.models._sampling import Sampler
from blocktau.models._structure import Structure, mix_groups


class ConditionalGaussian(Sampler):
    """The paper's model of two groups whose tau depends on a covariate z.

    The covariate is uniform on [0, 1]. Given z, the columns are normal with mean z and variance 1 +
    z^2.

    Args:
        b1: The size of the first group.
        b2: The size of the second group.
        tau11: The tau within the first group.
        tau22: The tau within the second group.
        tau12: The tau between the groups, as a function of an array of values of z.

    Raises:
        InvalidModel: If the taus give no positive definite correlation matrix for some z.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.ConditionalGaussian(2, 2, 0.5, 0.5, lambda z: 0.3 * z)
        >>> X, z = model.sample(n=100, rng=1)
        >>> X.shape, z.shape
        ((100, 4), (100,))
    """

    def __init__(
        self, b1: int, b2: int, tau11: float, tau22: float, tau12: Callable[[Floats], Floats]
    ) -> None:
        self.fixed = b1, b2, tau11, tau22
        self.tau12 = tau12
        self.given(np.linspace(0, 1, 1001)).require_correlation()

    def given(self, z: Floats) -> Structure:
        """Find the taus at given values of the covariate.

        Args:
            z: An array of values.

        Returns:
            A `Structure` with a matrix of taus for each value.
        """
        return Structure.of_two(*self.fixed, np.broadcast_to(self.tau12(z), np.shape(z)))

    def noise(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        """Draw from the same family with no correlation.

        Args:
            rng: The source of randomness.
            shape: The shape (samples, p, n) of the result.

        Returns:
            An array in which each of the n observations is spherical over the p columns.
        """
        return rng.standard_normal(shape)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> tuple[Floats, Floats]:
        """Return the columns, of shape (samples, p, n), and z, of shape (samples, n)."""
        z = rng.random(shape)
        sizes, (within, sums) = self.fixed[:2], Structure.of_two(*self.fixed, 0).spectrum()
        # Only one entry depends on z, so the factor of each row's 2 x 2 matrix is written out.
        tau = np.broadcast_to(self.tau12(z), shape)
        first = np.sqrt(sums[0, 0])
        below = np.sin(np.pi / 2 * tau) * np.sqrt(sizes[0] * sizes[1]) / first
        rest = sums[1, 1] - below**2
        if not (rest > 0).all():
            self.given(z).require_correlation()
        noise = self.noise(rng, (shape[0], sum(sizes), shape[1]))
        values = mix_groups(noise, sizes, within, [[first], [below, np.sqrt(rest)]])
        values *= np.sqrt(1 + z**2)[:, None]
        values += z[:, None]
        return values, z


class ConditionalStudent(ConditionalGaussian):
    """The same model as `ConditionalGaussian`, with Student's distribution given z.

    Args:
        b1: The size of the first group.
        b2: The size of the second group.
        tau11: The tau within the first group.
        tau22: The tau within the second group.
        tau12: The tau between the groups, as a function of an array of values of z.
        df: The degrees of freedom, above 0.

    Raises:
        InvalidModel: If the taus give no positive definite correlation matrix for some z.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.ConditionalStudent(2, 2, 0.5, 0.5, lambda z: 0.3 * z, df=3)
        >>> model.sample(n=100, rng=1)[0].shape
        (100, 4)
    """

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
