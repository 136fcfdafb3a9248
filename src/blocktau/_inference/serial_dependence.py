"""What the caller and the data say of the dependence between rows.

Every test and interval asks `Dependence.of`, and allows for what it returns.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._inference.calibration import warn_of_calibration
from blocktau._inference.long_run import NOTICED, Allowance, Spectrum
from blocktau._inference.persistence import (
    CLEARLY,
    SUSPECTED,
    Persistence,
    following_a_sorted_column,
    holds_levels,
    independence_pvalue,
    is_merely_sorted,
    ranked_within_levels,
    without_effect_of,
)
from blocktau._inputs import places_in_time, require_time_order
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import Ranks, StoredRanks, rank_columns

# A test needs this many stretches of hac_lags + 1 rows. With fewer, no p-value can be below 0.05.
LEAST_STRETCHES = 6
# A test or an interval needs this many rows, or dependent rows that are worth as many.
LEAST_ROWS = 8
# A column wanders if its slow share of variance is above this, as in about 95% of random walks.
WANDERING = 0.72
# A covariate is slow if its share is above this.
SLOW = 0.4


class Dependence(NamedTuple):
    """How to treat the rows of one table.

    Attributes:
        lags: The number of lags to allow for, or None to allow for what the data show.
        times: The place of each row in time, if dates show that the rows were shuffled.
        pvalues: For each column, the p-value of the hypothesis that its rows are independent.
        sorted_columns: The columns that merely follow the order in which the table was sorted.
        wanders: The columns that never return to their level, as prices do not.
        is_evident: Whether the columns' levels or sizes show that the rows are dependent. Weak
            signs of dependence in an estimate's own terms are then believed too.
        is_confounded: Whether, besides, a covariate changes so slowly that its effect is hard to
            tell from that dependence.
    """

    lags: int | None
    times: Indices | None
    pvalues: Floats
    sorted_columns: Flags
    wanders: Flags
    is_evident: bool = False
    is_confounded: bool = False

    @classmethod
    def of(
        cls, hac_lags: int | None, ranks: Ranks, labels: Any, z: Floats | None = None
    ) -> "Dependence":
        """`labels` is the index of the rows, and `z` an (n, d) covariate. Either may be None."""
        check_lags(hac_lags, ranks.n, labels)
        if hac_lags is not None:
            return cls.fixed(int(hac_lags), ranks.p)
        times = places_in_time(labels)
        values, slow = ranks_in_time_order(ranks, times), slow_covariates(z, times)
        for covariate in filter(holds_levels, slow):
            values = ranked_within_levels(values, covariate)
        pvalues, slow_shares, sizes = Persistence.of(values)

        # A covariate may be the column by which the table was sorted.
        p, with_slow = len(values), np.append(pvalues, np.zeros(len(slow)))
        candidates = np.vstack([values[:], *slow]) if slow else values
        is_sorted = following_a_sorted_column(candidates, with_slow < SUSPECTED)
        drifts = with_slow < NOTICED
        if is_sorted[drifts].all() and is_merely_sorted(candidates, drifts):
            return cls.fixed(0, p)

        wanders = (slow_shares > WANDERING) & ~is_sorted[:p]
        for covariate in slow:
            sizes = without_effect_of(covariate, sizes)
        is_evident = bool(min(independence_pvalue(sizes), np.median(pvalues)) < CLEARLY)
        return cls(
            None, times, pvalues, is_sorted[:p], wanders, is_evident, is_evident and bool(slow)
        )

    @classmethod
    def fixed(cls, lags: int, p: int) -> "Dependence":
        return cls(lags, None, np.ones(p), np.zeros(p, bool), np.zeros(p, bool))

    @property
    def level(self) -> float:
        """The p-value of independence below which an estimate's terms count as dependent."""
        return np.inf if self.is_evident else NOTICED

    def errors(self, terms: Floats, rows: Indices) -> tuple[Floats, Allowance]:
        """Return the standard error of each sum of jackknife terms, and the allowance in it.

        `terms` has a row for each sum, and a column for each of these `rows` of the table.
        """
        if self.lags is None:
            spectrum = Spectrum.of(
                in_time_order(terms, None if self.times is None else self.times[rows])
            )
            allowance = spectrum.allowance(self.level, lowest_only=self.is_confounded)
            return np.sqrt(spectrum.squares * allowance.inflation), allowance
        squares = variances = np.einsum("ki,ki->k", terms, terms)
        if self.lags:
            placed = np.zeros((len(terms), rows[-1] + 1))
            placed[:, rows] = terms
            variances = np.sum(pooled_over_lags(placed, self.lags) ** 2, axis=1)
        inflation = np.divide(variances, squares, out=np.ones(len(terms)), where=squares > 0)
        return np.sqrt(variances), Allowance(inflation, np.full(len(terms), np.inf))


def slow_covariates(z: Floats | None, times: Indices | None) -> list[NDArray[np.int32]]:
    """Return the ranks, in the order of time, of those dimensions of z that change slowly."""
    if z is None:
        return []
    ranks = in_time_order(rank_columns(z.T.__getitem__, *z.shape).values, times)
    return list(ranks[Persistence.of(ranks).slow_shares > SLOW])


def check_lags(hac_lags: int | None, n: int, labels: Any) -> None:
    """A fixed number of lags needs any dates among the rows' labels to be in order."""
    if hac_lags is not None and not (isinstance(hac_lags, int | np.integer) and 0 <= hac_lags < n):
        raise ValueError(f"hac_lags must be a whole number from 0 to {n - 1}, not {hac_lags!r}.")
    if hac_lags:
        require_time_order(labels, either_way=True)


def check_lags_of_test(hac_lags: int | None, n: int) -> None:
    most = max(0, n // LEAST_STRETCHES - 1)
    if isinstance(hac_lags, int | np.integer) and hac_lags > most:
        raise ValueError(
            f"hac_lags={hac_lags} is too many for {n:,} rows. A test needs {LEAST_STRETCHES} "
            f"stretches of hac_lags + 1 rows, so the most is {most}."
        )


def pooled_over_lags(terms: Floats, lags: int) -> Floats:
    """Moving sums along the last axis, whose squares add up to the Newey-West variance."""
    running = np.cumsum(np.pad(terms, [(0, 0)] * (terms.ndim - 1) + [(lags + 1, lags)]), axis=-1)
    return (running[..., lags + 1 :] - running[..., : -lags - 1]) / np.sqrt(lags + 1)


def in_time_order(series: NDArray[Any], times: Indices | None) -> NDArray[Any]:
    return series if times is None else series[:, np.argsort(times)]


def ranks_in_time_order(ranks: Ranks, times: Indices | None) -> StoredRanks:
    return ranks.stored if times is None else in_time_order(ranks.values, times)


def warn_of_few_stretches(what: str) -> None:
    warn_of_calibration(
        f"{what} NaN, because too few independent stretches of rows remain. If the table is merely "
        "sorted or grouped, pass hac_lags=0. For a time series, use changes in place of levels, "
        "such as returns in place of prices, or a longer sample."
    )
