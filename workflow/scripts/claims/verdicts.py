"""The decision rules that every claim is built from."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from scripts.theory.scores import critical_z

REPRODUCED, REFUTED, INCONCLUSIVE, NOT_TESTED = (
    "reproduced",
    "refuted",
    "inconclusive",
    "not tested",
)

# The chance that Monte Carlo error alone decides a claim, over all its comparisons.
LEVEL = 0.001
# The paper's loose words get one meaning throughout. "Close", "similar", "constant": a ratio within
CLOSE = 1.25
# "Inversely proportional": a log-log slope within this of -1.
SLOPE = 0.25
# Times are rougher. "Similar" is within this factor, and an order of growth is the nearest whole
# one.
CLOSE_TIME, TIME_SLOPE = 2.0, 0.5
# A formula for a variance counts as confirmed only if an error of this share would have shown.
RESOLUTION = 0.1
# The same, for the exact curves that stand in for a figure's simulated ones.
CURVE_RESOLUTION = 0.2
# What a limit theorem may be off by at a finite n: in a variance, and in a probability.
LIMIT_VARIANCE, LIMIT_PROBABILITY = 0.15, 0.025


class Finding(NamedTuple):
    verdict: str
    evidence: str


class Untestable(Exception):
    """The config leaves out something that the claim needs."""


class Claim(NamedTuple):
    statement: str
    source: str
    decide: Callable[[Any], Finding]

    @property
    def rule(self) -> str:
        return " ".join((self.decide.__doc__ or "").split())


def claim(statement: str, source: str) -> Callable[[Callable[[Any], Finding]], Claim]:
    """Declares a claim. The function's docstring is its decision rule, and goes into the report."""
    return lambda decide: Claim(statement, source, decide)


def intervals(value: Any, se: Any) -> tuple[Any, Any]:
    """Intervals that all hold together, except with chance LEVEL."""
    value = np.asarray(value, dtype=float)
    if value.size == 0:
        raise Untestable("no cell to compare")
    half_width = critical_z(value.size, LEVEL) * np.asarray(se, dtype=float)
    return value - half_width, value + half_width


def between(value: Any, se: Any, low: float = -np.inf, high: float = np.inf) -> str:
    """Reproduced if every interval lies inside the range, and refuted if one lies outside it."""
    bottom, top = intervals(value, se)
    if np.any((top < low) | (bottom > high)):
        return REFUTED
    return REPRODUCED if np.all((bottom >= low) & (top <= high)) else INCONCLUSIVE


def zero(value: Any, se: Any, resolution: float) -> str:
    """Refuted if an interval misses zero. Reproduced if none does, and all are narrow enough."""
    bottom, top = intervals(value, se)
    if np.any((top < 0) | (bottom > 0)):
        return REFUTED
    return REPRODUCED if np.all(top - bottom <= 2 * resolution) else INCONCLUSIVE


def exactly(holds: Any) -> str:
    """For values without Monte Carlo error."""
    if np.size(holds) == 0:
        raise Untestable("no cell to compare")
    return REPRODUCED if np.all(holds) else REFUTED


def all_of(*verdicts: str) -> str:
    return next(v for v in (REFUTED, INCONCLUSIVE, REPRODUCED) if v in verdicts)


def is_close(ratio: Any, factor: float = CLOSE) -> Any:
    return np.abs(np.log(ratio)) <= np.log(factor)


def span(values: Any, form: str = ".2f") -> str:
    low, high = (format(x, form) for x in (np.min(values), np.max(values)))
    return low if low == high else f"{low} to {high}"
