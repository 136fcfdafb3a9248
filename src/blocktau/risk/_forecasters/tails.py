"""Tails of a standardised loss. Each is a function from alpha to the VaR and the shortfall."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

import numpy as np
from scipy.special import beta, ndtri, stdtrit

from blocktau._types import Floats

Tail: TypeAlias = Callable[[float], tuple[float, float]]
# Ten years hold 25 losses beyond a 1% VaR.
TAIL_DAYS = 2500
# Daily returns over their volatility are commonly fitted with 4 to 8 degrees of freedom.
FREEDOM = 5
LEAST_BEYOND = 5
# A day's squared return is capped at this many variances (ten standard deviations), so that one
# wrong price does not dominate the variance for years.
MOST_SQUARED = 100


@cache
def normal(alpha: float) -> tuple[float, float]:
    q = -float(ndtri(alpha))
    return q, float(np.exp(-(q**2) / 2) / np.sqrt(2 * np.pi) / alpha)


@cache
def student(alpha: float) -> tuple[float, float]:
    """Return the VaR and the expected shortfall of Student's t, scaled to unit variance."""
    q, nu = -float(stdtrit(FREEDOM, alpha)), FREEDOM
    density = (1 + q**2 / nu) ** (-(nu + 1) / 2) / (nu**0.5 * beta(0.5, nu / 2))
    unit = ((nu - 2) / nu) ** 0.5
    return unit * q, float(unit * density * (nu + q**2) / (nu - 1) / alpha)


def as_observed(losses: Floats) -> Tail:
    """Return the empirical tail: the sample quantile, and the mean of the losses at or above it."""
    ordered = np.sort(losses)
    if ordered.ndim != 1 or len(ordered) < 2 or np.isnan(ordered[-1]):
        raise ValueError("losses must be a series of at least two numbers, without NaN.")

    def tail(alpha: float) -> tuple[float, float]:
        var = at_place(ordered, (1 - alpha) * (len(ordered) - 1))
        return var, float(ordered[ordered >= var].mean())

    return tail


def from_past(shocks: Floats, horizon: int = 1) -> Tail:
    """Estimate the tail from past standardised losses.

    The VaR is set so that the next loss exceeds it with probability alpha. Beyond the fifth largest
    loss the sample says little, so the tail is extrapolated with Student's t.
    """
    recent = shocks[-TAIL_DAYS:]
    ordered = np.sort(recent[np.isfinite(recent)])
    if (n := len(ordered)) < 2 * LEAST_BEYOND:
        return student
    # Overlapping multi-day sums have an effective sample size of about twice the number of
    # non-overlapping ones.
    independent = n * min(1, 2 / horizon)
    edge = min(0.5, LEAST_BEYOND / (independent + 1))

    def tail(alpha: float) -> tuple[float, float]:
        if alpha < edge:
            spread = float(np.mean(np.minimum(ordered**2, MOST_SQUARED))) ** 0.5
            further = spread * (np.array(student(alpha)) - student(edge))
            var, es = (tail(edge) + further).tolist()
            return var, max(var, es)
        # The k-th largest of n is exceeded by the next with chance k / (n + 1).
        beyond = (alpha * (independent + 1) - 0.5) / independent
        var = at_place(ordered, n * (1 - beyond) - 0.5)
        over = ordered[ordered.searchsorted(var, "right") :]
        return var, float(over.sum() / len(over)) if len(over) else var

    return tail


def at_place(ordered: Floats, place: float) -> float:
    low = min(max(0, int(place)), len(ordered) - 2)
    return float(ordered[low] + min(1, place - low) * (ordered[low + 1] - ordered[low]))
