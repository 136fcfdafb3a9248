"""Collects what an estimator returns: an estimate, or several named values."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._failures import WrongResult

# It is 1 where the estimator gave a warning. No value of an estimator's own can have this name.
WARNED = "(warned)"
EVERY_POINT = slice(None)


def as_numbers(value: Any) -> Floats | None:
    """Return an array of floats, in which masked values are NaN, or None if there is none."""
    try:
        is_listed = isinstance(value, list | tuple)  # its items may be masked
        array = np.ma.asarray(value) if is_listed else np.asanyarray(value)
    except ValueError:  # rows of unequal length
        return None
    if array.dtype.kind not in "biuf":
        return None
    return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))


def what_is(value: Any) -> str:
    if (numbers := as_numbers(value)) is None:
        return "None" if value is None else f"a {type(value).__name__} that is no array of numbers"
    return f"the shape {numbers.shape}" if numbers.ndim else f"the number {value}"


def off_diagonal(matrix: Floats) -> Floats:
    return matrix[~np.eye(len(matrix), dtype=bool)]


class Values:
    """One estimator's results in one run. Each name has an array of replications x points.

    `shape` is that of an estimate: () for a number, (points,) for a curve, or (p, p) for a matrix.
    """

    def __init__(self, label: str, count: int, points: int, shape: tuple[int, ...]) -> None:
        self.label, self.shape = label, shape
        self.arrays = defaultdict[str, Floats](lambda: np.full((count, points), np.nan))

    def add(self, result: Any, place: int, point: int | slice = EVERY_POINT) -> None:
        if hasattr(result, "_asdict"):
            result = result._asdict()
        named = result.items() if isinstance(result, Mapping) else [("estimate", result)]
        for name, value in named:
            if name not in self.arrays and not (isinstance(name, str) and name.isidentifier()):
                raise WrongResult(
                    f"The estimator {self.label} returned a value named {name!r}. Choose a name "
                    "that could be a variable's: letters, digits and underscores."
                )
            is_plain = isinstance(value, float) and not self.shape
            self.arrays[name][place, point] = value if is_plain else self.at_points(name, value)

    def at_points(self, name: str, value: Any) -> Floats | float:
        if (numbers := as_numbers(value)) is not None:
            if self.shape and numbers.shape == self.shape:
                return off_diagonal(numbers) if numbers.ndim == 2 else numbers
            # One NaN leaves a whole curve undefined, and one p-value may be about all of it.
            may_be_one = not self.shape or name != "estimate" or np.isnan(numbers).all()
            if numbers.size == 1 and may_be_one:
                return numbers.item()
        role = "" if name == "estimate" else f" as its {name}"
        raise WrongResult(
            f"The estimator {self.label} must return {self.wanted()}{role}. It returned "
            f"{what_is(value)}.{self.way_out(value)}"
        )

    def wanted(self) -> str:
        if len(self.shape) == 2:
            return f"a {self.shape[0]} x {self.shape[1]} matrix, as the target is"
        if self.shape:
            return f"a number for each of the {self.shape[0]} values `at`"
        return "one number"

    def way_out(self, value: Any) -> str:
        if isinstance(value, tuple):
            return (
                ' Give each value its own name, as in {"estimate": 0.3, "low": 0.1, "high": 0.5}.'
            )
        if not self.shape and (numbers := as_numbers(value)) is not None and numbers.ndim == 2:
            return " To compare matrices, give the true matrix as the target."
        return ""

    def faults(self) -> Iterator[tuple[int, str]]:
        """Yield each impossible result, with the place of the first replication that has it."""
        arrays = dict(self.arrays)
        impossible = {
            f"an infinite {name}. Return NaN where it is undefined": np.isinf(values)
            for name, values in arrays.items()
            if name not in ("se", "low", "high")
        }
        for name, other in ("low", "high"), ("high", "low"), ("se", "estimate"):
            if name in arrays and other not in arrays:
                impossible[f"{name} without {other}. Return both"] = ~np.isnan(arrays[name])
        if "se" in arrays:
            impossible["a negative se"] = arrays["se"] < 0
        if "pvalue" in arrays:
            impossible["a pvalue outside [0, 1]"] = (arrays["pvalue"] < 0) | (arrays["pvalue"] > 1)
        if "low" in arrays and "high" in arrays:
            impossible["a low that exceeds its high"] = arrays["low"] > arrays["high"]
        for words, where in impossible.items():
            if where.any():
                place = int(where.any(axis=1).argmax())
                yield place, f"The estimator {self.label} returned {words}."
