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
    def __init__(self, structure: Structure | ArrayLike) -> None:
        self.structure, self.labels = as_structure(structure), getattr(structure, "columns", None)
        self.structure.require_correlation()

    def correlation(self) -> Floats:
        return np.sin(np.pi / 2 * self.structure.tau_matrix())

    def spherical(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        return rng.standard_normal(shape)

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        noise = self.spherical(rng, (shape[0], len(self.structure.groups), shape[1]))
        return self.structure.correlate(noise)


class Student(Gaussian):
    def __init__(self, structure: Structure | ArrayLike, df: float) -> None:
        if not df > 0:
            raise InvalidModel(f"Degrees of freedom must be above 0, not {df}.")
        super().__init__(structure)
        self.df = df

    def spherical(self, rng: np.random.Generator, shape: tuple[int, int, int]) -> Floats:
        noise = rng.standard_normal(shape)
        noise *= np.sqrt(self.df / rng.chisquare(self.df, (shape[0], 1, shape[2])))
        return noise


class Elliptical(Gaussian):
    """The density is proportional to generator(x' Sigma^-1 x), and zero beyond `radius`."""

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
    """Gaussian columns with correlations loading_a * loading_b. Its blocks are not constant."""

    def __init__(self, loadings: Sequence[float]) -> None:
        self.loadings = np.asarray(loadings, dtype=np.float64)
        if not (np.abs(self.loadings) < 1).all():
            raise InvalidModel("A loading must lie strictly between -1 and 1.")

    def correlation(self) -> Floats:
        return np.where(np.eye(len(self.loadings)), 1, np.outer(self.loadings, self.loadings))

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        loadings = self.loadings[:, None]
        noise = rng.standard_normal((shape[0], len(loadings), shape[1]))
        factor = rng.standard_normal((shape[0], 1, shape[1]))
        return loadings * factor + np.sqrt(1 - loadings**2) * noise
