"""Tests whether Kendall's tau depends on a covariate."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from blocktau._compute import ListedPairs
from blocktau._inference import (
    Dependence,
    SignFlips,
    blocks_to_test,
    check_lags_of_test,
    check_resamples,
)
from blocktau._inputs import (
    Blocks,
    Grouping,
    Groups,
    Request,
    Table,
    categories_of,
    checked_covariate,
)
from blocktau._limits import require_memory
from blocktau._types import Floats, Indices, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._strata import (
    LEAST_STRATUM,
    Strata,
    ranks_in_stratum,
    strata_of_categories,
    strata_of_numbers,
    without_thin_strata,
)
from blocktau.kernels import Ranks, Settings, pair_terms

# A pair of columns counts in a stratum if it has this many rows there.
LEAST_OVERLAP = 5
TERMS_AT_A_TIME = 2**20


@dataclass(frozen=True)
class ConditionalTest:
    """The result of `conditional_test`.

    Attributes:
        statistic: The largest contrast, in units of its standard error.
        pvalue: The p-value of the hypothesis that no block's tau depends on the covariate. It is at
            least 1 / (n_resamples + 1). It can be below that of every block, if many blocks move a
            little in the same direction.
        blocks: A row for each block, with the strongest dependence first. The columns are the two
            groups `first` and `second`, the block's `tau` given the covariate, averaged over the
            covariate, and its `statistic` and `pvalue`. Those p-values allow for all the
            comparisons made.
        inflation: The mean factor on the contrasts' variances by which the test allows for
            dependent rows. It is 1 if the rows were taken as independent.
        groups: The group of each column.
    """

    statistic: float
    pvalue: float
    blocks: pd.DataFrame
    inflation: float = 1.0
    groups: Any = None

    def __repr__(self) -> str:
        return f"ConditionalTest(statistic={self.statistic:.3g}, pvalue={self.pvalue:.3g})"


class Stratified:
    """The data, ranked within each stratum of the covariate."""

    def __init__(self, ranks: Ranks, strata: Strata, z: Floats | None, settings: Settings) -> None:
        self.settings, self.n = settings, ranks.n
        self.ranks = [ranks_in_stratum(ranks, rows, z) for rows in strata.rows]
        self.sizes = np.array([len(rows) for rows in strata.rows])
        self.order = np.concatenate(strata.rows)
        centres = strata.contrasts @ self.sizes / self.sizes.sum()
        self.contrasts = strata.contrasts - centres[:, None]

    def scores(self, pairs: ListedPairs) -> tuple[Floats, Floats, Floats]:
        """Return each pair's row scores, its number of rows in each stratum, and its mean tau.

        A row's score is its jackknife pseudo-value for the tau of its stratum, less the pair's mean
        tau over all strata. The rows are in the order of the strata.
        """
        targets = np.arange(len(pairs.first))
        found = [pair_terms(own, None, self.settings, *pairs, targets) for own in self.ranks]
        present = [
            (own.values >= 0)[pairs.first] & (own.values >= 0)[pairs.second] for own in self.ranks
        ]
        taus = np.hstack([each.total for each in found])
        counts = np.column_stack([rows.sum(axis=1) for rows in present])
        counts = counts * np.hstack([each.n_pairs for each in found])
        means = np.sum(taus * counts, axis=1) / np.maximum(1, counts.sum(axis=1))
        scores = [
            each.terms[:, 0] * count[:, None] + rows * ((tau - means) * (count > 0))[:, None]
            for each, rows, tau, count in zip(found, present, taus.T, counts.T, strict=True)
        ]
        return np.hstack(scores), counts, means

    def summands(self, pairs: ListedPairs, blocks: Indices) -> tuple[Floats, Floats, Floats]:
        """Return the (blocks, contrasts, n) summands, those centred by stratum, and the taus.

        `blocks` numbers the block of each pair from 0. Each pair is compared with itself across
        the strata, so a pair that is missing from some strata cannot pass for a change of tau.
        """
        size, width = blocks[-1] + 1, len(self.contrasts)
        sums = np.zeros((size, 1 + width, len(self.order)))
        totals, n_pairs = np.zeros((2, size))
        step = max(1, TERMS_AT_A_TIME // self.n)
        for part in (slice(start, start + step) for start in range(0, len(blocks), step)):
            scores, counts, means = self.scores(ListedPairs(pairs.first[part], pairs.second[part]))
            compared = np.count_nonzero(counts, axis=1) > 1
            # The mean of each contrast over a pair's own rows. It is zero if the pair has them all.
            centres = counts @ self.contrasts.T / np.maximum(1, counts.sum(axis=1))[:, None]
            factors = np.column_stack([np.ones(len(centres)), centres]) * compared[:, None]
            pair, column = np.nonzero(np.abs(factors) > 1e-12)
            places = blocks[part][pair] * (1 + width) + column, pair
            adder = csr_array((factors[pair, column], places), (size * (1 + width), len(scores)))
            sums += (adder @ scores).reshape(sums.shape)
            totals += np.bincount(blocks[part], means * compared, size)
            n_pairs += np.bincount(blocks[part], compared, size)
        summands, terms = np.zeros((2, size, width, self.n))
        by_row = self.contrasts.repeat(self.sizes, axis=1)
        summands[..., self.order] = ordered = sums[:, :1] * by_row - sums[:, 1:]
        # Where z changes slowly, a tau that moves with it would pass for dependent rows.
        starts, present = np.cumsum(self.sizes) - self.sizes, sums[:, :1] != 0
        counts = np.maximum(1, np.add.reduceat(present, starts, axis=2, dtype=np.float64))
        fitted = (np.add.reduceat(ordered, starts, axis=2) / counts).repeat(self.sizes, axis=2)
        terms[..., self.order] = ordered - fitted * present
        return summands, terms, totals / np.where(n_pairs > 0, n_pairs, np.nan)


def pairs_of_blocks(
    grouping: Grouping, blocks: Indices, at_a_time: int
) -> Iterator[tuple[ListedPairs, Indices]]:
    """Yield the pairs of a few blocks at a time, with the number of each pair's block from 0."""
    for some in np.split(blocks, range(at_a_time, len(blocks), at_a_time)):
        heights, widths = grouping.sizes[some.T]
        owner = np.repeat(np.arange(len(some)), heights * widths)
        row, column = np.divmod(np.arange(len(owner)) - owner.searchsorted(owner), widths[owner])
        first, second = grouping.starts[some[owner].T] + [row, column]
        yield ListedPairs(grouping.order[first], grouping.order[second]), owner


def conditional_test(
    X: Any,
    z: Any,
    groups: Groups | None = None,
    *,
    blocks: Blocks | None = None,
    variant: str = "b",
    hac_lags: int | None = None,
    n_resamples: int = 999,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> ConditionalTest:
    """Test the hypothesis that Kendall's tau given a covariate does not depend on that covariate.

    The rows are divided into strata of nearly the same `z`, and the taus of the strata are
    compared. So the test needs no bandwidth, and the means and variances of the columns may change
    smoothly with `z`. It looks for a trend and for polynomials up to degree 4, or for a category
    that differs from the rest. Missing values are deleted pair by pair, and rows without a `z` are
    left out.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        z: The covariate: a value, or a row of d values, for each row of `X`. A Series or DataFrame
            is matched by its index. It may also hold categories: text, booleans or a categorical.
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`. The test is of the mean tau between each two groups. By
            default each column is a group of its own, so that every pair is tested.
        blocks: The blocks to test, as pairs of group labels. By default, all between two groups.
        variant: "b" for tau-b, which corrects for ties as SciPy, pandas and R do. "a" for tau-a,
            which the paper uses.
        hac_lags: By default, the test allows for as much dependence between rows as the data show.
            0 takes the rows as independent. A positive number allows for dependence between rows up
            to this many apart and no farther.
        n_resamples: The number of resamples.
        rng: A seed or a NumPy Generator, for the resamples.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A `ConditionalTest`, with the overall `pvalue` and the table `blocks`.

    Raises:
        ValueError: If `z` is constant or has one category. If there are fewer than 40 rows, fewer
            than two categories of 10 rows, or fewer than 6 (hac_lags + 1) rows. If there is only
            one group, or there are more than 10^10 pairs times rows, or 2 x 10^7 categories times
            rows.

    Warns:
        CalibrationWarning: If the p-values are NaN, because the columns wander as prices do. Also
            if a category is too small to take part, or a column too sparse in some stratum.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.ConditionalGaussian(4, 4, 0.5, 0.5, lambda z: 0.1 + 0.3 * z)
        >>> X, z = model.sample(n=500, rng=1)
        >>> bt.conditional_test(X, z, ["banks"] * 4 + ["mines"] * 4, rng=0).pvalue
        0.001
    """
    table = Table(X)
    check_resamples(n_resamples)
    request = Request(table, variant, "omit", LEAST_OVERLAP, n_jobs)
    check_lags_of_test(hac_lags, table.n)
    grouping = Grouping.of(given_or_found(groups, table, n_jobs), table)
    chosen = blocks_to_test(grouping, blocks, table.n)
    if len(chosen) == 0:
        raise ValueError(
            "There is nothing to test: the test needs two columns in different groups."
        )
    ranks = request.rank()[0]
    if coded := categories_of(z, table):
        values, strata = None, strata_of_categories(coded[0][:, 0], coded[1])
    else:
        strata = strata_of_numbers(values := checked_covariate(z, table), ranks)
    needed = table.n * (n_resamples + 10 * len(strata.contrasts))
    needed += 8 * int(grouping.sizes[chosen].prod(axis=1).max())
    require_memory(needed, "The test", "Use fewer rows, categories or resamples.")

    data = Stratified(
        without_thin_strata(strata, ranks, table.names), strata, values, request.settings
    )
    dependence = Dependence.of(hac_lags, ranks, table.rows, coded[0] if coded else values)
    test = SignFlips(table.n, dependence, n_resamples, rng)
    width = len(strata.contrasts)
    at_a_time = max(1, TERMS_AT_A_TIME // (width * max(table.n, n_resamples)))
    taus, sizes = [], []
    pooled_summands, pooled_terms = np.zeros((2, width, table.n))
    for pairs, owners in pairs_of_blocks(grouping, chosen, at_a_time):
        summands, terms, means = data.summands(pairs, owners)
        if dependence.is_confounded:  # centring would have removed some of the dependence
            terms = summands
        weights = np.tile(strata.weights, len(means))
        each = test.add(summands.reshape(-1, table.n), terms.reshape(-1, table.n), weight=weights)
        sizes.append(np.fmax.reduce(each.reshape(-1, width), axis=1))
        taus.append(means)
        pooled_summands += summands.sum(axis=0)
        pooled_terms += terms.sum(axis=0)
    overall = test.add(pooled_summands, pooled_terms, weight=strata.weights)

    labels = np.fromiter(grouping.labels, object)
    found = pd.DataFrame(labels[chosen], columns=["first", "second"]).infer_objects()
    found = found.assign(tau=np.concatenate(taus), statistic=np.concatenate(sizes)).dropna(
        subset="tau"
    )
    if found.empty:
        raise ValueError(
            f"There is nothing to test: no pair of columns has {LEAST_OVERLAP} rows, and varies, "
            "in each of two strata of z. A column that is mostly one value needs "
            f"{LEAST_STRATUM} other values in each. Use more rows, or pass z as two categories."
        )
    found = found.fillna({"statistic": 0.0})  # a tau of exactly 1 in every stratum
    found = found.sort_values("statistic", ascending=False, kind="stable", ignore_index=True)
    statistic = float(np.nanmax([found["statistic"].max(), *overall]))
    by_block = found.assign(pvalue=test.pvalue(found["statistic"]))
    pvalue, by_column = float(test.pvalue(statistic)), grouping.by_column(table.labels)
    return ConditionalTest(statistic, pvalue, by_block, test.inflation, by_column)
