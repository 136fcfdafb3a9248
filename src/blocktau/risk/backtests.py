"""Tests of a series of VaR forecasts against the losses that followed."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, chdtrc, xlogy

from blocktau._types import Flags

# The Basel zones end where this share of correct models would have had no more exceedances.
GREEN_UP_TO, YELLOW_UP_TO = 0.95, 0.9999


class LikelihoodRatio(NamedTuple):
    statistic: float
    pvalue: float


def likelihood_ratio(gain: float, freedom: int) -> LikelihoodRatio:
    statistic = max(0.0, 2 * float(gain))
    return LikelihoodRatio(statistic, float(chdtrc(freedom, statistic)))


def log_likelihood(hits: int, days: int, rate: float | None = None) -> float:
    """Of a coin with the given rate; by default, the rate that fits best."""
    rate = hits / max(1, days) if rate is None else rate
    return float(xlogy(hits, rate) + xlogy(days - hits, 1 - rate))


def check_counts(exceedances: Any, n: Any, alpha: float) -> None:
    whole = all(isinstance(count, Real) and float(count).is_integer() for count in (exceedances, n))
    if not (whole and n >= 1 and 0 <= exceedances <= n):
        raise ValueError(
            f"exceedances must be a count from 0 to n days, not {exceedances!r} of {n!r}."
        )
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}.")


def kupiec(exceedances: int, n: int, alpha: float) -> LikelihoodRatio:
    """Is the number of exceedances in n days right for a VaR at level alpha?

    >>> round(kupiec(0, 250, 0.01).pvalue, 6)
    0.024982
    """
    check_counts(exceedances, n, alpha)
    return likelihood_ratio(
        log_likelihood(exceedances, n) - log_likelihood(exceedances, n, alpha), 1
    )


def as_hits(exceeded: ArrayLike) -> Flags:
    hits = np.asarray(exceeded)
    if hits.ndim != 1 or len(hits) < 2 or not np.isin(hits, (0, 1)).all():
        raise ValueError("exceeded must hold True or False for each of at least two days.")
    return hits.astype(bool)


def christoffersen(exceeded: ArrayLike, alpha: float | None = None) -> LikelihoodRatio:
    """Does an exceedance make one the next day more or less likely?

    With `alpha`, the test is of conditional coverage: that, and Kupiec's question too.
    """
    hits = as_hits(exceeded)
    today, after_hit = hits[1:], hits[:-1]
    apart = sum(
        log_likelihood(int(days.sum()), len(days)) for days in (today[after_hit], today[~after_hit])
    )
    gain = apart - log_likelihood(int(today.sum()), len(today))
    if alpha is None:
        return likelihood_ratio(gain, 1)
    return likelihood_ratio(gain + kupiec(int(hits.sum()), len(hits), alpha).statistic / 2, 2)


def traffic_light(exceedances: int, n: int = 250, alpha: float = 0.01) -> str:
    """The Basel zone. For 250 days at 1%: green up to 4 exceedances, yellow up to 9, then red."""
    check_counts(exceedances, n, alpha)
    chance = bdtr(int(exceedances), int(n), alpha)
    return (
        "green"
        if chance < GREEN_UP_TO or not exceedances
        else "yellow"
        if chance < YELLOW_UP_TO
        else "red"
    )


def quantile_loss(losses: ArrayLike, var: ArrayLike, alpha: float) -> float:
    """The mean pinball loss, which the true VaR minimises."""
    excess = np.asarray(losses, dtype=np.float64) - np.asarray(var, dtype=np.float64)
    return float(np.mean(excess * ((excess > 0) - alpha)))
