"""Random matrices that have the sampling error of a tau matrix, and none of its signal."""

from collections.abc import Generator

import numpy as np

from blocktau._compute import plain_matrix
from blocktau._types import Floats
from blocktau.kernels import Settings


def noise_replicas(
    columns: Floats, settings: Settings, count: int
) -> Generator[Floats, None, None]:
    """Yield half the difference between the tau matrices of two random halves of the rows.

    Each has mean zero and the covariance of the full matrix's sampling error. It is NaN for a pair
    that has no tau in one of the halves. `columns` has the shape (p, n).
    """
    rng = np.random.default_rng(0)
    for _ in range(count):
        one, other = np.array_split(rng.permutation(columns.shape[1]), 2)
        replica = plain_matrix(columns[:, one], settings)
        replica -= plain_matrix(columns[:, other], settings)
        replica /= 2
        yield replica
