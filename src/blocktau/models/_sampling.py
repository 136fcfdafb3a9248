"""The `sample` method that every model shares."""

from collections.abc import Callable
from functools import wraps
from numbers import Integral
from typing import Any

import numpy as np

from blocktau._types import Seed

USAGE = (
    "For one table of 500 rows, call sample(n=500, rng=1), where rng is a seed or a Generator. "
    "For 100 such samples at once, call sample(rng, (100, 500))."
)


def in_any_order(sample: Callable[..., Any]) -> Callable[..., Any]:
    """Let `sample` take the number of rows and the generator by position, in either order.

    They are told apart by type, and an ambiguous call raises a TypeError that shows the usage.
    """

    @wraps(sample)
    def call(self: Any, *given: Any, **named: Any) -> Any:
        counts = [value for value in given if isinstance(value, Integral)]
        if unknown := named.keys() - {"rng", "shape", "n"}:
            raise TypeError(f"sample has no argument {min(unknown)!r}. {USAGE}")
        if len(counts) > 1 or len(given) > 2:
            raise TypeError(f"sample cannot tell which argument is which. {USAGE}")
        if counts and not ({"n", "shape"} & {*named} or isinstance(given[-1], tuple | list)):
            given, named["n"] = tuple(v for v in given if v is not counts[0]), counts[0]
        return sample(self, *given, **named)

    return call


class Sampler:
    """The base class of the models. A subclass defines `_draw`, and inherits `sample`."""

    labels: Any = None

    def _draw(self, rng: np.random.Generator, shape: tuple[int, int]) -> Any:
        raise NotImplementedError

    @in_any_order
    def sample(self, rng: Seed = None, shape: Any = None, *, n: int | None = None) -> Any:
        """Draw one table of `n` rows, or a batch of samples for a simulation.

        Args:
            rng: A seed or a NumPy Generator. By default, each call gives different values.
            shape: The pair (samples, n), to draw a batch. Give either this or `n`.
            n: The number of rows, to draw one table. `sample(500)` and `sample(500, rng=1)` work
                too, but `sample(500, 1)` is refused, since either number could be the seed.

        Returns:
            For `n`, an n x p table with a row for each observation. It is a DataFrame if the model
            was made from one. For `shape`, an array of shape (samples, p, n), as
            `blocktau.estimators.estimate_batch` takes it. A conditional model returns a pair: these
            values, and the covariate z, of shape (n,) or (samples, n).

        Raises:
            TypeError: If the arguments are neither of these two forms.

        Examples:
            >>> import blocktau as bt
            >>> model = bt.models.Gaussian([[1, 0.5], [0.5, 1]])
            >>> model.sample(n=500, rng=1).shape
            (500, 2)
            >>> model.sample(1, (100, 500)).shape
            (100, 2, 500)
        """
        size: Any = (1, n) if shape is None else shape
        is_size = np.shape(size) == (2,) and all(
            isinstance(k, Integral) and not k < 0 for k in size
        )
        if not is_size or (shape is not None and n is not None):
            raise TypeError(f"sample needs either n or shape, in whole numbers. {USAGE}")
        drawn = self._draw(np.random.default_rng(rng), size)
        if n is None:
            return drawn
        if isinstance(drawn, tuple):
            return drawn[0][0].T, drawn[1][0]
        if self.labels is None:
            return drawn[0].T
        import pandas as pd

        return pd.DataFrame(drawn[0].T, columns=self.labels)
