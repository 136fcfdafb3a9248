"""The witness of a user's code: a few numbers that sum up what it does in one replication.

It shows a change that no fingerprint can, such as that of a variable of the environment, or of a
file that compiled code reads.
"""

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from blocktau.simulation import Design, replicate

# Two processors, or two numbers of threads, may add in different orders.
RELATIVE_ROUNDING, ABSOLUTE_ROUNDING = 1e-6, 1e-12


def witness_of(planned: Mapping[str, Any]) -> list[list[float]] | None:
    """Sum up the first replication of every cell, or return None if it fails."""
    try:
        with warnings.catch_warnings(action="ignore"):
            parts = list(first_replication(Design(**planned)))
    except (Exception, SystemExit):  # the job that meets the error will report it
        return None
    return [digest(numbers) for part in parts for numbers in numbers_in(part)]


def value_names(results: Any) -> list[str]:
    """A warning is no value, since a function may warn only in its first call."""
    return [name for name in results.dtype.names if name != "(warned)"]


def first_replication(design: Design) -> Iterator[Any]:
    """Yield each cell's sample and target, and every value that an estimator returns for it."""
    results = replicate(design, 0, 1)
    for cell, of_cell in zip(design.cells, results, strict=True):
        rng = design.stream(cell, 0, "sample")
        yield cell.sampler.sample(rng, (1, cell.values.get("n", 0)))
        if design.has_target(cell):
            yield design.target_of(cell, design.labels[0])
        yield from (values[name] for values in of_cell for name in value_names(results))


def numbers_in(value: Any) -> Iterator[Any]:
    """Yield the arrays of numbers in a sample, which may be any object."""
    if isinstance(value, Mapping):
        value = list(value.values())
    try:
        numbers = np.asarray(value, np.float64).ravel()
    except (TypeError, ValueError, OverflowError):
        for item in value if isinstance(value, list | tuple) else ():
            yield from numbers_in(item)
        return
    is_finite = np.isfinite(numbers)
    yield numbers[is_finite]
    if not is_finite.all():
        yield np.nan_to_num(numbers, nan=1, posinf=2, neginf=3) * ~is_finite


def digest(numbers: Any) -> list[float]:
    """Return a weighted sum of the numbers, and their norm, by which rounding is judged."""
    largest = float(np.abs(numbers).max(initial=0)) or 1.0
    scaled, weights = numbers / largest, np.cos(np.arange(len(numbers)))
    return [float(scaled @ weights) * largest, float(np.linalg.norm(scaled)) * largest]


def is_repeated(then: list[list[float]] | None, now: list[list[float]] | None) -> bool:
    if then is None or now is None or len(then) != len(now):
        return False
    one, other = np.array(then), np.array(now)
    tolerance = RELATIVE_ROUNDING * one[:, 1:] + ABSOLUTE_ROUNDING
    return bool(np.isclose(one, other, rtol=0, atol=tolerance).all())
