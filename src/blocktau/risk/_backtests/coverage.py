"""Tests of a series of VaR forecasts against the losses that followed."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import bdtr, chdtrc, ndtr, xlogy

from blocktau._inference import pooled_over_lags
from blocktau._types import Flags, Floats
from blocktau.risk._arguments import check_alpha, check_horizon

# A Basel zone ends where the binomial distribution function of the number of exceedances, under a
# correct model, reaches this probability.
GREEN_UP_TO, YELLOW_UP_TO = 0.95, 0.9999
RESAMPLES = 1999
LEAST_EXCEEDANCES = 5


class LikelihoodRatio(NamedTuple):
    """The result of a likelihood-ratio test.

    Attributes:
        statistic: Twice the logarithm of the likelihood ratio.
        pvalue: Its p-value, from the chi-squared distribution.
    """

    statistic: float
    pvalue: float


class MeanTest(NamedTuple):
    """The result of a test that a mean is zero.

    Attributes:
        statistic: The mean divided by its standard error.
        pvalue: Its p-value.
    """

    statistic: float
    pvalue: float


def likelihood_ratio(gain: float, freedom: int) -> LikelihoodRatio:
    statistic = max(0.0, 2 * float(gain))
    return LikelihoodRatio(statistic, float(chdtrc(freedom, statistic)))


def log_likelihood(hits: int, days: int, rate: float | None = None) -> float:
    """Return the Bernoulli log-likelihood at `rate`, by default the maximum-likelihood rate."""
    rate = hits / max(1, days) if rate is None else rate
    return float(xlogy(hits, rate) + xlogy(days - hits, 1 - rate))


def check_counts(exceedances: Any, n: Any, alpha: float) -> None:
    whole = all(isinstance(count, Real) and float(count).is_integer() for count in (exceedances, n))
    if not (whole and n >= 1 and 0 <= exceedances <= n):
        raise ValueError(
            f"exceedances must be a count from 0 to n days, not {exceedances!r} of {n!r}."
        )
    check_level(alpha)


def check_level(alpha: float) -> None:
    if alpha != 0.5:  # a median is no VaR, but can be tested like one
        check_alpha(alpha)


def kupiec(exceedances: int, n: int, alpha: float) -> LikelihoodRatio:
    """Test whether a VaR was exceeded as often as its level says (Kupiec's test).

    Its chi-squared approximation is poor if few exceedances are expected. `binomial_test` is exact.

    Args:
        exceedances: The number of days on which the loss exceeded the VaR.
        n: The number of days.
        alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.

    Returns:
        A `LikelihoodRatio`, with one degree of freedom.

    Raises:
        ValueError: If the count is not between 0 and `n`, or if `alpha` is not between 0 and 0.5.

    Examples:
        >>> import blocktau as bt
        >>> round(bt.risk.kupiec(0, 250, 0.01).pvalue, 6)
        0.024982
    """
    check_counts(exceedances, n, alpha)
    return likelihood_ratio(
        log_likelihood(exceedances, n) - log_likelihood(exceedances, n, alpha), 1
    )


def as_hits(exceeded: ArrayLike) -> Flags:
    (hits,) = same_days(exceeded=exceeded)
    if hits.ndim != 1 or len(hits) < 2 or not np.isin(hits, (0, 1)).all():
        raise ValueError("exceeded must hold True or False for each of at least two days.")
    return hits.astype(bool)


def christoffersen(exceeded: ArrayLike, alpha: float | None = None) -> LikelihoodRatio:
    """Test whether an exceedance changes the probability of one on the next day.

    This is Christoffersen's test of independence. With `alpha`, it is his test of conditional
    coverage, which also tests the number of exceedances. It rejects too few runs as well as too
    many, whereas `runs_test` is one-sided.

    Args:
        exceeded: For each day in order, whether the loss exceeded the VaR.
        alpha: The level of the VaR, to test conditional coverage.

    Returns:
        A `LikelihoodRatio`, with one degree of freedom, or two if `alpha` is given.

    Raises:
        ValueError: Unless `exceeded` holds True or False for at least two days.

    Examples:
        >>> import blocktau as bt
        >>> round(bt.risk.christoffersen([True] * 3 + [False] * 97).pvalue, 5)
        7e-05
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
    """Find the zone of the Basel traffic light.

    For 250 days at 1%, it is green up to 4 exceedances, yellow up to 9, and then red.

    Args:
        exceedances: The number of days on which the loss exceeded the VaR.
        n: The number of days.
        alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.

    Returns:
        "green", "yellow" or "red".

    Raises:
        ValueError: If the count is not between 0 and `n`, or if `alpha` is not between 0 and 0.5.

    Examples:
        >>> import blocktau as bt
        >>> bt.risk.traffic_light(5)
        'yellow'
    """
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
    """Compute the mean quantile (pinball) loss of a VaR, which the true VaR minimises.

    Args:
        losses: The loss of each day. A gain is negative.
        var: The VaR that was forecast for each day, or one number for all. Series are matched by
            their index, and a day with NaN is skipped.
        alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.

    Returns:
        The mean over the days of (loss - var) (1[loss > var] - alpha).

    Raises:
        ValueError: If the series differ in their lengths or their days.

    Examples:
        >>> import blocktau as bt
        >>> bt.risk.quantile_loss([1, 5], 3, alpha=0.25)
        1.0
    """
    check_level(alpha)
    loss, limit = complete_days(losses=losses, var=var)
    return float(np.mean(pinball(loss, limit, alpha)))


def pinball(losses: Floats, var: Floats, alpha: float) -> Floats:
    return (losses - var) * ((losses > var) - alpha)


def diebold_mariano(
    losses: ArrayLike, var: ArrayLike, other_var: ArrayLike, alpha: float, *, horizon: int = 1
) -> MeanTest:
    """Test whether two VaRs differ in their quantile loss (Diebold and Mariano's test).

    Args:
        losses: The loss of each day. A gain is negative.
        var: The VaR that was forecast for each day, or one number for all. Series are matched by
            their index, and a day with NaN is skipped.
        other_var: The VaR of the other method.
        alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.
        horizon: The number of days in each loss. The standard error allows for their overlap.

    Returns:
        A two-sided `MeanTest`, with Newey and West's standard error. The statistic is negative if
        the first VaR is the better.

    Raises:
        ValueError: If the series differ in their lengths or their days.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> losses = np.random.default_rng(0).standard_normal(1000)
        >>> round(bt.risk.diebold_mariano(losses, 1.645, 1.0, alpha=0.05).statistic, 2)
        -4.52
    """
    check_level(alpha)
    loss, first, second = complete_days(losses=losses, var=var, other_var=other_var)
    return newey_west(pinball(loss, first, alpha) - pinball(loss, second, alpha), horizon)


def newey_west(differences: Floats, horizon: int = 1) -> MeanTest:
    """Test whether a daily series has mean zero, with Newey and West's standard error.

    For n days, the number of lags is n^(1/3) + 2 (horizon - 1).

    Args:
        differences: An array with a value for each day, such as the difference of two methods'
            scores. A day with NaN is skipped.
        horizon: The number of days that each value covers.

    Returns:
        A two-sided `MeanTest`.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> losses = np.random.default_rng(0).standard_normal(1000)
        >>> round(bt.risk.newey_west(losses).pvalue, 2)
        0.12
    """
    (differences,) = complete_days(differences=differences)
    n, centred = len(differences), differences - differences.mean()
    lags = min(n - 1, int(n ** (1 / 3)) + 2 * (horizon - 1))
    variance = np.sum(pooled_over_lags(centred, lags) ** 2)
    if not variance > 0:
        return MeanTest(np.nan, np.nan) if differences.any() else MeanTest(0.0, 1.0)
    statistic = float(differences.sum() / variance**0.5)
    return MeanTest(statistic, 2 * float(ndtr(-abs(statistic))))


def shortfall_test(
    losses: ArrayLike, var: ArrayLike, es: ArrayLike, *, horizon: int = 1
) -> MeanTest:
    """Test whether the losses beyond the VaR were larger than the expected shortfall.

    This is McNeil and Frey's one-sided bootstrap test, on the ratio of each such loss to its
    forecast shortfall.

    Args:
        losses: The loss of each day. A gain is negative.
        var: The VaR that was forecast for each day, or one number for all. Series are matched by
            their index, and a day with NaN is skipped.
        es: The expected shortfall that was forecast for each day, or one number for all.
        horizon: The number of days in each loss. Exceedances whose losses overlap form one
            cluster, and whole clusters are resampled.

    Returns:
        A `MeanTest`. It holds NaN if there are fewer than five exceedances, or clusters of them.

    Raises:
        ValueError: If the series differ in their lengths or their days.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> losses = np.random.default_rng(0).standard_normal(1000)
        >>> round(bt.risk.shortfall_test(losses, 1.645, 2.063).pvalue, 2)
        0.74
    """
    loss, limit, expected = same_days(losses=losses, var=var, es=es)
    check_horizon(horizon)
    beyond = np.flatnonzero((loss > limit) & (expected > 0))
    clusters = np.cumsum(np.diff(beyond, prepend=-horizon) >= horizon) - 1
    excess = np.bincount(clusters, loss[beyond] / expected[beyond] - 1).astype(np.float64)
    if len(excess) < LEAST_EXCEEDANCES or np.ptp(excess) == 0:
        return MeanTest(np.nan, np.nan)

    def studentised(sample: Floats) -> Any:
        with np.errstate(divide="ignore", invalid="ignore"):
            return sample.mean(-1) / sample.std(-1, ddof=1) * len(excess) ** 0.5

    statistic, rng = float(studentised(excess)), np.random.default_rng(0)
    by_chance = studentised(rng.choice(excess - excess.mean(), (RESAMPLES, len(excess))))
    return MeanTest(statistic, float(1 + np.sum(by_chance >= statistic)) / (RESAMPLES + 1))


def complete_days(**series: Any) -> list[Floats]:
    """Align daily series, and keep the days on which none is NaN."""
    arrays = same_days(**series)
    if not (complete := ~np.isnan(arrays).any(axis=0)).any():
        raise ValueError(f"There is no day with a value of {' and '.join(series)}.")
    return [array[complete] for array in arrays]


def same_days(**series: Any) -> list[Floats]:
    """Align daily series to arrays of one length, by index if they have one.

    A scalar is broadcast.
    """
    index, columns = None, []
    for name, given in series.items():
        if isinstance(given, pd.DataFrame) and given.shape[1] == 1:
            given = given.iloc[:, 0]
        if isinstance(given, pd.Series) and not given.index.equals(pd.RangeIndex(len(given))):
            index = given.index if index is None else index
        columns.append((name, given))
    arrays = [on_days(given, index, name) for name, given in columns]
    if len({len(array) for array in arrays if len(array) != 1}) > 1:
        sizes = ", ".join(f"{name} {len(a):,}" for name, a in zip(series, arrays, strict=True))
        raise ValueError(f"Each needs one value a day, but their lengths are: {sizes}.")
    return list(np.broadcast_arrays(*arrays))


def on_days(given: Any, index: pd.Index | None, name: str) -> Floats:
    if isinstance(given, pd.Series) and index is not None and not given.index.equals(index):
        if given.index.is_unique and index.is_unique and set(given.index) == set(index):
            given = given.reindex(index)
        elif not given.index.equals(pd.RangeIndex(len(given))):
            raise ValueError(
                f"{name} is labelled with other days. To match by position, pass it .to_numpy()."
            )
    values = np.asarray(given, dtype=np.float64)
    if values.ndim > 2 or (values.ndim == 2 and 1 not in values.shape):
        raise ValueError(f"{name} must hold one value a day, but its shape is {values.shape}.")
    return values.ravel()
