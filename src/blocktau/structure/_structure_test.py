"""Is tau constant within each block between two groups?

A Wald test would need more observations than pairs. This one takes the largest of many studentised
contrasts, and finds its null distribution by resampling the jackknife terms.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from blocktau._inference import (
    Dependence,
    RowBootstrap,
    SignFlips,
    blocks_to_test,
    check_lags_of_test,
    check_resamples,
    informative_values,
)
from blocktau._inputs import Blocks, Grouping, Groups, Request, Table, is_auto
from blocktau._limits import require_memory
from blocktau._types import Floats, Indices, Seed
from blocktau.kernels import Ranks, Settings, Terms, pair_terms
from blocktau.structure._find_groups import find_groups

# A pair with fewer shared observations has too rough an error to enter a maximum.
LEAST_OVERLAP = 20
TERMS_AT_A_TIME = 2**22


@dataclass(frozen=True)
class StructureTest:
    """The result of `structure_test`.

    Its tables list the worst fit first, and their p-values allow for all the comparisons made.

    Attributes:
        statistic: The largest contrast, in units of its standard error.
        pvalue: The p-value, which is at least 1 / (n_resamples + 1).
        blocks: For each block: its mean tau, the pair of columns that fits it worst, and its
            largest contrast.
        columns: For each column: the other group with which its mean tau departs most from the
            block's mean. A column in the wrong group stands out here.
        inflation: The mean factor on the contrasts' variances by which the test allows for
            dependent rows. It is 1 if the rows were taken as independent.
    """

    statistic: float
    pvalue: float
    blocks: pd.DataFrame
    columns: pd.DataFrame
    inflation: float = 1.0

    def __repr__(self) -> str:
        return f"StructureTest(statistic={self.statistic:.3g}, pvalue={self.pvalue:.3g})"


class Means(NamedTuple):
    """Some means of taus, and their jackknife terms, which have a last axis of rows."""

    taus: Any
    terms: Floats


def add_contrasts(
    test: RowBootstrap | SignFlips, means: Means, block: Means, typical_se: Any, events: Floats
) -> Floats:
    """Add the contrasts of `means` with their block's mean, and return their sizes.

    `events` is the number of informative values of a contrast's sparsest column, or infinite if
    none is sparse. Two sparse columns that happen to share no event have both a low tau and a tiny
    standard error. So the error of such a contrast is at least `typical_se`, and it gets Bessel's
    correction for the number of events.
    """
    deviations = (means.taus - block.taus) * np.sqrt(1 - 1 / np.maximum(1, events))
    terms, least_se = means.terms - block.terms, typical_se * np.isfinite(events)
    if isinstance(test, RowBootstrap):
        return test.add(deviations, terms, least_se)
    # The terms sum to zero. With the deviation spread over the mean's own rows, they sum to it.
    own = means.terms != 0
    own |= ~own.any(axis=1, keepdims=True)
    return test.add(terms + own * (deviations / own.sum(axis=1))[:, None], terms, least_se)


def rectangles(
    ranks: Ranks, settings: Settings, rows: Indices, columns: Indices
) -> Iterator[tuple[slice, Terms]]:
    """The terms of each pair of a block, a few of its rows at a time: (rows, columns, ...)."""
    step = max(1, TERMS_AT_A_TIME // (len(columns) * ranks.n))
    for start in range(0, len(rows), step):
        some = rows[start : start + step]
        first, second = np.repeat(some, len(columns)), np.tile(columns, len(some))
        found = pair_terms(ranks, None, settings, first, second, np.arange(len(first)))
        yield (
            slice(start, start + step),
            Terms(*(x.reshape(len(some), len(columns), -1) for x in found)),
        )


def examine_block(
    ranks: Ranks,
    settings: Settings,
    rows: Indices,
    columns: Indices,
    events: Floats,
    test: RowBootstrap | SignFlips,
) -> tuple[float, Floats, Floats, Floats]:
    """Return the block's mean, each column's deviation and its size, and each pair's size."""
    height, squares = len(rows), 0.0
    by_column = Terms(*(np.zeros((height + len(columns), width)) for width in (ranks.n, 1, 1)))
    for part, found in rectangles(ranks, settings, rows, columns):
        squares += np.vdot(found.terms, found.terms)
        for sums, more in zip(by_column, found, strict=True):
            sums[:height][part] = more.sum(axis=1)
            sums[height:] += more.sum(axis=0)
    counts = np.where(by_column.n_pairs > 0, by_column.n_pairs, np.nan)
    twice = by_column.n_pairs.sum() or np.nan  # each pair is counted for both of its columns
    block = Means(by_column.total.sum() / twice, by_column.terms.sum(axis=0) / twice)
    means = Means((by_column.total / counts)[:, 0], by_column.terms / counts)

    variances = np.sum((means.terms - block.terms) ** 2, axis=1)
    typical = [
        np.full(len(side), np.sqrt(np.nansum(side) / max(1, np.sum(side >= 0))))
        for side in np.split(variances, [height])
    ]
    of_columns = events[np.r_[rows, columns]]
    column_sizes = add_contrasts(test, means, block, np.concatenate(typical), of_columns)

    typical_se = np.sqrt(np.maximum(0, 2 * squares / twice - block.terms @ block.terms))
    pair_sizes = np.empty((height, len(columns)))
    for part, found in rectangles(ranks, settings, rows, columns):
        taus = np.where(found.n_pairs > 0, found.total, np.nan).ravel()
        fewest = np.minimum.outer(events[rows[part]], events[columns]).ravel()
        pairs = Means(taus, found.terms.reshape(len(taus), -1))
        sizes = add_contrasts(test, pairs, block, typical_se, fewest)
        pair_sizes[part] = sizes.reshape(-1, len(columns))
    return block.taus, means.taus - block.taus, column_sizes, pair_sizes


def structure_test(
    X: Any,
    groups: Groups,
    *,
    blocks: Blocks | None = None,
    variant: str = "b",
    hac_lags: int | None = None,
    n_resamples: int = 999,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> StructureTest:
    """Test the hypothesis that all the taus between any two groups are equal.

    The contrasts are each column's mean tau with each other group, and each single pair's tau, less
    the mean of their block. The statistic is the largest contrast in units of its standard error,
    and resampling gives its null distribution. The taus within a group may be anything. Missing
    values are deleted pair by pair. If the groups were found from the same rows, the test rejects
    too seldom.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`.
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
        A `StructureTest`, with the `pvalue`, and tables of the blocks and columns that fit worst.

    Raises:
        ValueError: If there are fewer than 20 rows or than 6 (hac_lags + 1), more than 10^10 pairs
            times rows, or no block with two pairs.

    Warns:
        CalibrationWarning: If a p-value is NaN, because the columns wander as prices do.

    Examples:
        >>> import blocktau as bt
        >>> structure = bt.models.Structure([3, 3], [[0.5, 0.2], [0.2, 0.5]])
        >>> X = bt.models.Gaussian(structure).sample(n=500, rng=1)
        >>> bt.structure_test(X, [0, 0, 0, 1, 1, 1], rng=0)
        StructureTest(statistic=2.47, pvalue=0.139)
        >>> bt.structure_test(X, [0, 0, 0, 0, 1, 1], rng=0)
        StructureTest(statistic=13.1, pvalue=0.001)
    """
    table = Table(X)
    if table.n < LEAST_OVERLAP:
        raise ValueError(f"The test needs at least {LEAST_OVERLAP} rows, and X has {table.n}.")
    check_resamples(n_resamples)
    check_lags_of_test(hac_lags, table.n)
    request = Request(table, variant, "omit", LEAST_OVERLAP, n_jobs)
    groups = find_groups(X, n_jobs=n_jobs).tolist() if is_auto(groups) else groups
    grouping = Grouping.of(groups, table)
    chosen = blocks_to_test(grouping, blocks, table.n)
    require_memory(
        table.n * (2 * n_resamples + 3 * table.p), "The test", "Use fewer rows or resamples."
    )
    ranks, labels = request.rank()[0], grouping.labels
    dependence = Dependence.of(hac_lags, ranks, table.rows)
    kind = SignFlips if dependence.lags else RowBootstrap
    test = kind(table.n, dependence, n_resamples, rng)
    informative, sparse = informative_values(ranks)
    events = np.where(sparse, informative.sum(axis=1), np.inf)

    by_block, by_column = [], []
    for one, other in chosen[grouping.sizes[chosen].prod(axis=1) > 1].tolist():
        rows, columns = grouping.members(one), grouping.members(other)
        mean, deviations, sizes, pair_sizes = examine_block(
            ranks, request.settings, rows, columns, events, test
        )
        if np.isnan(pair_sizes).all():
            continue
        a, b = np.unravel_index(np.nanargmax(pair_sizes), pair_sizes.shape)
        worst_pair = table.names[int(rows[a])], table.names[int(columns[b])]
        by_block.append(
            (labels[one], labels[other], mean, worst_pair, np.nanmax([pair_sizes[a, b], *sizes]))
        )
        sides = [(labels[one], labels[other])] * len(rows) + [(labels[other], labels[one])] * len(
            columns
        )
        for column, side, *found in zip([*rows, *columns], sides, deviations, sizes, strict=True):
            by_column.append((table.names[column], *side, *found))
    if not by_block:
        raise ValueError(
            "There is nothing to test: no block between two groups has two usable pairs."
        )

    def ranked(records: list[Any], names: list[str]) -> pd.DataFrame:
        found = pd.DataFrame(records, columns=[*names, "statistic"]).dropna(subset="statistic")
        found = found.sort_values("statistic", ascending=False, kind="stable", ignore_index=True)
        return found.assign(pvalue=test.pvalue(found["statistic"]))

    block_table = ranked(by_block, ["first", "second", "tau", "worst_pair"])
    column_table = ranked(by_column, ["column", "group", "versus", "deviation"])
    return StructureTest(
        float(block_table["statistic"].iloc[0]),
        float(block_table["pvalue"].iloc[0]),
        block_table,
        column_table.drop_duplicates("column", ignore_index=True),
        test.inflation,
    )
