"""Elliptical models, in which a correlation is sin(pi tau / 2)."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats
from blocktau.models._sampling import Sampler
from blocktau.models._structure import InvalidModel, Structure, as_structure

# The law of log R^2 is tabulated on this range; its density must have fallen by e^-12 at each end.
LOG_RANGE, TABLE_SIZE, FALL = 60.0, 2**18, 12.0


class Gaussian(Sampler):
    """The multivariate normal distribution with given taus, and standard normal margins.

    Its correlations are sin(pi tau / 2).

    Args:
        structure: A p x p tau matrix, as an array or a DataFrame; or a `Structure` of groups.

    Raises:
        InvalidModel: If the taus give no positive definite correlation matrix.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.Gaussian([[1, 0.5], [0.5, 1]])
        >>> bt.kendall_matrix(model.sample(n=5000, rng=1)).round(2)
        array([[1.  , 0.49],
               [0.49, 1.  ]])
    """

    def __init__(self, structure: Structure | ArrayLike) -> None:
        self.structure, self.labels = as_structure(structure), getattr(structure, "columns", None)
        self.structure.require_correlation()

    def correlation(self) -> Floats:
        """Compute the correlation matrix.

        Returns:
            A p x p array.
        """
        return np.sin(np.pi / 2 * self.structure.tau_matrix())

    def spherical(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        """Draw from the same family with no correlation.

        Args:
            rng: The source of randomness.
            shape: The shape (samples, p, n) of the result.

        Returns:
            An array in which each of the n observations is spherical over the p columns.
        """
        return rng.standard_normal(shape)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        noise = self.spherical(rng, (shape[0], len(self.structure.groups), shape[1]))
        return self.structure.correlate(noise)


class Student(Gaussian):
    """The multivariate Student distribution with given taus.

    Args:
        structure: A p x p tau matrix, as an array or a DataFrame; or a `Structure` of groups.
        df: The degrees of freedom, above 0.

    Raises:
        InvalidModel: If the taus give no positive definite correlation matrix.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.Student([[1, 0.5], [0.5, 1]], df=3)
        >>> bt.kendall_matrix(model.sample(n=5000, rng=1)).round(2)
        array([[1.  , 0.49],
               [0.49, 1.  ]])
    """

    def __init__(self, structure: Structure | ArrayLike, df: float) -> None:
        if not df > 0:
            raise InvalidModel(f"Degrees of freedom must be above 0, not {df}.")
        super().__init__(structure)
        self.df = df

    def spherical(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        noise = rng.standard_normal(shape)
        with np.errstate(divide="ignore", over="ignore"):
            scale = np.sqrt(self.df / rng.chisquare(self.df, (shape[0], 1, shape[2])))
        if np.isinf(scale).any():
            raise InvalidModel(f"With df = {self.df}, some values overflow. Take a larger df.")
        noise *= scale
        return noise


class Elliptical(Gaussian):
    """The elliptical distribution with given taus and a given density generator g.

    Its density is proportional to g(x' R^-1 x), where R = sin(pi tau / 2).

    Args:
        structure: A p x p tau matrix, as an array or a DataFrame; or a `Structure` of groups.
        generator: The function g, which takes an array of squared distances.
        radius: A distance beyond which the density is zero. By default there is none.

    Raises:
        InvalidModel: If the taus give no positive definite matrix, or if the generator is not
            integrable in p dimensions.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> model = bt.models.Elliptical([[1, 0.5], [0.5, 1]], lambda x: np.exp(-np.sqrt(x)))
        >>> bt.kendall_matrix(model.sample(n=5000, rng=1)).round(2)
        array([[1.  , 0.49],
               [0.49, 1.  ]])
    """

    def __init__(
        self,
        structure: Structure | ArrayLike,
        generator: Callable[[Floats], Floats],
        radius: float | None = None,
    ) -> None:
        super().__init__(structure)
        if radius is not None and not radius > 0:
            raise InvalidModel(f"The radius must be above 0, not {radius}.")
        p = len(self.structure.groups)
        top = LOG_RANGE if radius is None else 2 * np.log(radius)
        self.log_squares = np.linspace(-LOG_RANGE, top, TABLE_SIZE)
        with np.errstate(all="ignore"):
            values = np.broadcast_to(generator(np.exp(self.log_squares)), TABLE_SIZE)
            log_density = np.log(values) + p / 2 * self.log_squares
        if not (np.isfinite(values).all() and values.min() >= 0 and values.max() > 0):
            raise InvalidModel(
                "A generator must be finite, never negative, and somewhere positive."
            )
        log_density -= log_density.max()
        if radius is None and log_density[-1] > -FALL:
            raise InvalidModel(
                f"The generator falls too slowly to give a density in {p} dimensions: it must fall "
                f"faster than x^-{p / 2:g}. Cut it off at a radius."
            )
        if log_density[0] > -FALL:
            raise InvalidModel(f"The generator's pole at 0 is too steep for {p} dimensions.")
        density = np.exp(log_density)
        mass = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
        self.cumulative = mass / mass[-1]

    def spherical(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        noise = rng.standard_normal(shape)
        uniform = rng.random((shape[0], 1, shape[2]))
        radii = np.exp(np.interp(uniform, self.cumulative, self.log_squares) / 2)
        return noise * (radii / np.linalg.norm(noise, axis=1, keepdims=True))


class OneFactor(Sampler):
    """Normal columns whose correlations are products of loadings, so no block is constant.

    Args:
        loadings: Each column's correlation with the common factor.

    Raises:
        InvalidModel: If a loading is not strictly between -1 and 1.

    Examples:
        >>> import blocktau as bt
        >>> bt.models.OneFactor([0.9, 0.5, 0.2]).correlation()
        array([[1.  , 0.45, 0.18],
               [0.45, 1.  , 0.1 ],
               [0.18, 0.1 , 1.  ]])
    """

    def __init__(self, loadings: Sequence[float]) -> None:
        self.loadings = np.asarray(loadings, dtype=np.float64)
        if not (np.abs(self.loadings) < 1).all():
            raise InvalidModel("A loading must lie strictly between -1 and 1.")

    def correlation(self) -> Floats:
        """Compute the correlation matrix.

        Returns:
            A p x p array.
        """
        return np.where(np.eye(len(self.loadings)), 1, np.outer(self.loadings, self.loadings))

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        loadings = self.loadings[:, None]
        noise = rng.standard_normal((shape[0], len(loadings), shape[1]))
        factor = rng.standard_normal((shape[0], 1, shape[1]))
        return loadings * factor + np.sqrt(1 - loadings**2) * noise
