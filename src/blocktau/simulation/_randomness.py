"""Refuses random numbers that do not come from an experiment's streams."""

import pickle
import random
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.random import Generator

from blocktau.simulation._failures import WrongResult
from blocktau.simulation._values import WARNED, as_numbers

Result = TypeVar("Result")
WAY_OUT = (
    "Let the function take the argument rng, and draw all its random numbers from that. With "
    "SciPy, pass random_state=rng."
)


def is_same(one: Any, other: Any) -> bool:
    """Compare the numbers in two results. Objects that hold none in the open count as the same."""
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        keys = one.keys() - {WARNED}  # a function may warn only in its first call
        return keys == other.keys() - {WARNED} and all(is_same(one[k], other[k]) for k in keys)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(is_same, one, other))
    first, second = as_numbers(one), as_numbers(other)
    if first is None or second is None:
        return first is second
    return first.shape == second.shape and np.allclose(first, second, equal_nan=True)


def require_same(source: str, one: Any, other: Any) -> None:
    if not is_same(one, other):
        raise WrongResult(
            f"The {source} gave two results for the same replication. {WAY_OUT} If it returns a "
            "measured time, remove that."
        )


def global_states() -> tuple[bytes, bytes]:
    """Return the states of the generators behind np.random and random."""
    return pickle.dumps(np.random.get_state()), pickle.dumps(random.getstate())  # noqa: NPY002


def repeatably(source: str, compute: Callable[[], Result]) -> Result:
    """If a computation uses a global generator, require that doing it again gives the same.

    That holds for a function which seeds the generator from its `rng`.
    """
    before, result = global_states(), compute()
    if global_states() != before:
        require_same(source, result, compute())
    return result


def refuse_constant_seed(source: str, draw: Callable[[int], Any]) -> None:
    """Refuse a model that leaves a global generator in the same state after different runs."""
    states = []
    for run in 0, 1:
        # After these steps, a generator that the model leaves alone ends in two states.
        np.random.random()  # noqa: NPY002
        random.random()
        draw(run)
        states.append(global_states())
    if any(one == other for one, other in zip(*states, strict=True)):
        raise WrongResult(
            f"The {source} sets the same global seed in every replication, which makes the "
            f"replications alike. Remove the call of seed. {WAY_OUT} For numbers that are meant "
            "to stay fixed, use a generator of their own, such as np.random.default_rng(1)."
        )


def refuse_copies(source: str, samples: Any, rng: Generator, unused: Generator) -> None:
    """Refuse a model that ignores `rng` and returns the same sample each time."""
    is_ignored = pickle.dumps(rng.bit_generator) == pickle.dumps(unused.bit_generator)
    if is_ignored and is_same(samples[0], samples[1]):
        raise WrongResult(
            f"The {source} returns the same sample in every replication. Remove any seed of its "
            f"own. {WAY_OUT}"
        )
