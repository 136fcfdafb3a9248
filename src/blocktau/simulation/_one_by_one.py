"""Makes a distribution out of a function that draws one sample at a time."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._failures import WrongResult


def as_numbers(value: Any) -> Floats | None:
    try:
        array = np.asarray(value)
    except ValueError:  # rows of unequal length
        return None
    return array.astype(np.float64, copy=False) if array.dtype.kind in "biuf" else None


def what_is(value: Any) -> str:
    if (numbers := as_numbers(value)) is None:
        return "None" if value is None else f"a {type(value).__name__} that is no array of numbers"
    return f"the shape {numbers.shape}" if numbers.ndim else f"the number {value}"


class OneByOne:
    """A `blocktau.models.Model`. `done` counts the samples of the latest batch."""

    def __init__(self, function: Callable[..., Any], settings: Mapping[str, Any], p: int) -> None:
        self.function, self.settings, self.p, self.done = function, settings, p, 0
        self.has_lists = any(isinstance(value, list | dict) for value in settings.values())

    def sample(self, rng: np.random.Generator, shape: tuple[int, int]) -> Any:
        count, n = shape
        settings = {**self.settings, **({"n": n} if "n" in self.settings else {})}
        samples, covariates = np.empty((count, self.p, n)), []
        for self.done in range(count):
            drawn = self.function(rng=rng, **deepcopy(settings) if self.has_lists else settings)
            if isinstance(drawn, tuple) and len(drawn) == 2:
                covariates.append(self.checked(drawn[1], (n,), "a covariate z").copy())
                drawn = drawn[0]
            samples[self.done] = self.checked(drawn, (n, self.p), "an n x (b1 + b2) array").T
        return (samples, np.array(covariates)) if covariates else samples

    def checked(self, value: Any, shape: tuple[int, ...], what: str) -> Floats:
        if (numbers := as_numbers(value)) is None or numbers.shape != shape:
            name = getattr(self.function, "__name__", "")
            raise WrongResult(
                f"The model {name} must return {what}, of the shape {shape}. It returned "
                f"{what_is(value)}."
            )
        return numbers
