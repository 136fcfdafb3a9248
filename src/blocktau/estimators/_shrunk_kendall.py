"""Pulls each block between two groups toward its mean, as far as its spread is noise."""

from dataclasses import dataclass
from numbers import Real
from typing import Any, Generic, TypeVar

import numpy as np

from blocktau._inference import noise_replicas
from blocktau._inputs import Grouping, Groups, Labelling, Table, checked_settings
from blocktau._limits import require_memory
from blocktau._types import DataFrame, Flags, Floats, Returns
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._kendall_matrix import kendall_matrix

Matrix = TypeVar("Matrix")
REPLICAS, LEAST_ROWS = 12, 10
# The intensity is raised by this many standard deviations of a constant block's spread. Without
# that, the squared error of a small constant block can be 80% above that of its plain mean.
CAUTION = 3


@dataclass(frozen=True)
class ShrunkKendall(Generic[Matrix]):
    """The result of `shrunk_kendall`.

    Attributes:
        tau: The shrunk p x p matrix.
        intensity: The K x K intensities, in the order of the sorted group labels. At 0 a block is
            as observed, and at 1 it is its mean. The diagonal is 0, since the taus within a group
            are left alone.
        groups: The group of each column.
    """

    tau: Matrix
    intensity: Matrix
    groups: Any


@Returns[ShrunkKendall[DataFrame], ShrunkKendall[Floats]]()
def shrunk_kendall(
    X: Any,
    groups: Groups = "auto",
    *,
    intensity: float | None = None,
    variant: str = "b",
    min_periods: int = 2,
    n_jobs: int | None = None,
) -> ShrunkKendall[Any]:
    """Shrink each block of the tau matrix toward its mean, for blocks that are nearly constant.

    Each tau t between two groups becomes (1 - w) t + w m, where m is the mean of its block and w is
    the block's intensity. A pair that has no tau of its own gets m.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`.
        intensity: One intensity for all blocks, from 0 (no shrinkage) to 1 (the block's mean). By
            default each block gets the share of its spread that sampling noise explains.
        variant: "b" for tau-b, which corrects for ties as SciPy, pandas and R do. "a" for tau-a,
            which the paper uses.
        min_periods: The least number of rows that two columns must share. With fewer, their tau is
            NaN, and averages leave it out.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A `ShrunkKendall`, with the matrix `tau`, the `intensity` of each block, and the `groups`.

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns. Also if the intensity is to be chosen from fewer than 10 rows.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Examples:
        >>> import blocktau as bt
        >>> structure = bt.models.Structure([3, 3], [[0.5, 0.2], [0.2, 0.5]])
        >>> X = bt.models.Gaussian(structure).sample(n=500, rng=1)
        >>> bt.shrunk_kendall(X, [0, 0, 0, 1, 1, 1]).intensity.round(2)
        array([[0.  , 0.79],
               [0.79, 0.  ]])
    """
    table, settings = Table(X), checked_settings(variant, min_periods, n_jobs)
    if intensity is not None and not (isinstance(intensity, Real) and 0 <= intensity <= 1):
        raise ValueError(f"The intensity must be a number from 0 to 1, not {intensity!r}.")
    if intensity is None and table.n < LEAST_ROWS:
        raise ValueError(f"Choosing an intensity needs {LEAST_ROWS} rows, and X has {table.n}.")
    require_memory((REPLICAS + 8) * table.p**2, f"Shrinking {table.p:,} columns", "Use fewer.")
    grouping = Grouping.of(given_or_found(groups, table, n_jobs, warn=False), table)
    tau = np.array(
        kendall_matrix(table.data, variant=variant, min_periods=min_periods, n_jobs=n_jobs)
    )

    blocks, between = BlockSums(grouping), grouping.wanted(None)
    means = blocks.spread(blocks.means(tau))
    intensities: Any = between * float(intensity or 0)
    if intensity is None and between.any():
        replicas = noise_replicas(
            table.read(slice(None)), settings._replace(min_periods=2), REPLICAS
        )
        stacked = np.fromiter(replicas, (np.float64, tau.shape), REPLICAS)
        intensities = between * chosen_intensities(tau - means, stacked, blocks)
    shrunk = np.where(np.isnan(tau), means, tau + blocks.spread(intensities) * (means - tau))
    tau = np.where(blocks.spread(between), shrunk, tau)

    return ShrunkKendall(
        Labelling(table.labels)(tau[None]),
        Labelling(grouping.labels if table.is_frame else None)(intensities[None]),
        grouping.by_column(table.labels),
    )


class BlockSums:
    """Sums and means of a symmetric matrix over each block, leaving out NaN."""

    def __init__(self, grouping: Grouping) -> None:
        self.codes, self.member = grouping.codes, np.eye(len(grouping))[grouping.codes]

    def of(self, matrix: Floats | Flags) -> Floats:
        sums = self.member.T @ np.where(np.isnan(matrix), 0, matrix) @ self.member
        return (sums + sums.T) / 2  # symmetric to the last bit

    def means(self, matrix: Floats) -> Floats:
        counts = self.of(~np.isnan(matrix))
        return self.of(matrix) / np.where(counts > 0, counts, np.nan)

    def spread(self, by_block: Any) -> Any:
        return by_block[self.codes[:, None], self.codes]


def chosen_intensities(residuals: Floats, replicas: Floats, blocks: BlockSums) -> Floats:
    """Return James and Stein's ratio of noise to observed spread, raised as CAUTION says."""
    for replica in replicas:
        replica[np.isnan(residuals)] = np.nan
        replica -= blocks.spread(blocks.means(replica))
    observed = blocks.of(residuals**2)
    noise = sum(blocks.of(replica**2) for replica in replicas) / len(replicas)
    # Two replicas' product has the variance tr(V^2), for the noise's covariance V.
    products = [
        blocks.of(one * replicas[k - lag]) for lag in (1, 2, 3) for k, one in enumerate(replicas)
    ]
    chance = np.sqrt(2 * np.mean(np.square(products), axis=0))
    observed = np.maximum(observed, 1e-100)
    return np.minimum(1, noise / observed * (1 + CAUTION * chance / observed))
