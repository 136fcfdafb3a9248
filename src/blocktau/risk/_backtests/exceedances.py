"""The tests of a VaR's exceedances on which a verdict rests: their number, and their runs."""

from typing import NamedTuple

import numpy as np
import scipy  # scipy.stats is slow to load, and so waits for its first use
from numpy.typing import ArrayLike
from scipy.special import betainc, ndtri, owens_t

from blocktau._types import Flags
from blocktau.risk._arguments import check_horizon
from blocktau.risk._backtests.coverage import as_hits, check_level


class CountTest(NamedTuple):
    """The result of a test of a count.

    Attributes:
        observed: The count.
        expected: Its mean under the null hypothesis.
        pvalue: The p-value.
    """

    observed: int
    expected: float
    pvalue: float


def binomial_test(exceeded: ArrayLike, alpha: float, *, horizon: int = 1) -> CountTest:
    """Test whether a VaR was exceeded as often as its level says, in either direction.

    For one-day losses this is the exact binomial test. Losses over several days overlap, which
    multiplies the variance of the count by a factor d. The count and the number of days are then
    both divided by d, and the p-value is twice the smaller binomial tail.

    Args:
        exceeded: For each day in order, whether the loss exceeded the VaR.
        alpha: The probability of a loss above the VaR, such as 0.01 for a 99% VaR.
        horizon: The number of days in each loss.

    Returns:
        A `CountTest` of the number of exceedances.

    Raises:
        ValueError: Unless `exceeded` holds True or False for at least two days.

    Examples:
        >>> import blocktau as bt
        >>> round(bt.risk.binomial_test([True] * 8 + [False] * 292, 0.01).pvalue, 4)
        0.0115
    """
    check_level(alpha)
    check_horizon(horizon)
    hits = as_hits(exceeded)
    count, n = int(hits.sum()), len(hits)
    if horizon == 1:
        return CountTest(count, alpha * n, float(scipy.stats.binomtest(count, n, alpha).pvalue))
    hit, missed = np.array([count, n - count]) / variance_inflation(hits, alpha, horizon)
    at_least = betainc(hit, missed + 1, alpha) if hit else 1
    at_most = betainc(missed, hit + 1, 1 - alpha) if missed else 1
    return CountTest(count, alpha * n, float(min(1, 2 * at_least, 2 * at_most)))


def variance_inflation(hits: Flags, alpha: float, horizon: int) -> float:
    """Return 1 plus twice the sum of the exceedances' autocorrelations, at the lags that overlap.

    A few exceedances understate it, so it is at least the value for sums of normal losses.
    """
    lags = np.arange(1, horizon)
    # Two such sums have the correlation 1 - lag / horizon.
    normal = 1 - 2 * owens_t(ndtri(alpha), np.sqrt(lags / (2 * horizon - lags))) / alpha
    observed = np.array([(hits[lag:] & hits[:-lag]).sum() for lag in lags]) / max(1, hits.sum())
    return 1 + 2 * max(float(np.sum(again - alpha)) for again in (normal, observed)) / (1 - alpha)


def runs_test(exceeded: ArrayLike, *, horizon: int = 1) -> CountTest:
    """Test whether exceedances follow each other more often than chance allows.

    The test is one-sided, and exact given the number of exceedances. Losses over several days
    overlap, so they are split into `horizon` sequences that do not, and the smallest p-value is
    multiplied by `horizon`.

    Args:
        exceeded: For each day in order, whether the loss exceeded the VaR.
        horizon: The number of days in each loss.

    Returns:
        A `CountTest` of the number of exceedances that come `horizon` days after another.

    Raises:
        ValueError: Unless `exceeded` holds True or False for at least two days.

    Examples:
        >>> import blocktau as bt
        >>> round(bt.risk.runs_test([True] * 3 + [False] * 97).pvalue, 5)
        0.00061
    """
    check_horizon(horizon)
    hits = as_hits(exceeded)
    counts, expected, pvalues = zip(
        *(repeats(hits[k::horizon]) for k in range(horizon)), strict=True
    )
    return CountTest(sum(counts), sum(expected), min(1.0, horizon * min(pvalues)))


def repeats(hits: Flags) -> CountTest:
    """Of x exceedances in n independent days, the number that follow another is hypergeometric."""
    count, x, n = int((hits[1:] & hits[:-1]).sum()), int(hits.sum()), len(hits)
    if not count:
        return CountTest(0, x * max(0, x - 1) / max(1, n), 1.0)
    return CountTest(
        count, x * (x - 1) / n, float(scipy.stats.hypergeom.sf(count - 1, n, x - 1, x))
    )
