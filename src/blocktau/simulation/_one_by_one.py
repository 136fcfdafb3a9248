"""Makes a distribution out of a function that draws one sample at a time."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._failures import WrongResult
from blocktau.simulation._functions import Function, Named, in_folder_of, model_named, name_of
from blocktau.simulation._values import as_numbers, what_is


def is_mutable(settings: Mapping[str, Any]) -> bool:
    """Return whether a function could change a setting, and so needs a copy for each call."""
    return any(not isinstance(value, int | float | str | None) for value in settings.values())


class OneByOne:
    """A `blocktau.models.Model`. `done` counts the samples of the latest batch.

    If the number of columns `p` is 0, a sample may be any object, and `sample` returns a list.
    """

    def __init__(self, model: Named, settings: Mapping[str, Any], p: int) -> None:
        self.model, self.settings, self.p, self.done = model, settings, p, 0

    def sample(self, rng: np.random.Generator, shape: tuple[int, int]) -> Any:
        with in_folder_of(self.model):
            return self.draw(model_named(self.model), rng, *shape)

    def draw(self, function: Function, rng: np.random.Generator, count: int, n: int) -> Any:
        settings = {**self.settings, **({"n": n} if "n" in self.settings else {})}
        needs_copies = is_mutable(settings)
        samples: Any = np.empty((count, self.p, n)) if self.p else [None] * count
        covariates = []
        for self.done in range(count):
            drawn = function(rng=rng, **deepcopy(settings) if needs_copies else settings)
            if not self.p:
                samples[self.done] = deepcopy(drawn)  # the model may fill the same array again
                continue
            if isinstance(drawn, tuple) and len(drawn) == 2:
                covariates.append(self.checked(drawn[1], (n,), "a covariate z").copy())
                drawn = drawn[0]
            samples[self.done] = self.checked(drawn, (n, self.p), "n rows of all groups' columns").T
        return (samples, np.array(covariates)) if covariates else samples

    def checked(self, value: Any, shape: tuple[int, ...], what: str) -> Floats:
        if (numbers := as_numbers(value)) is None or numbers.shape != shape:
            raise WrongResult(
                f"The model {name_of(self.model)} must return {what}, of the shape {shape}. It "
                f"returned {what_is(value)}."
            )
        return numbers
