"""What groups="auto" means, and what it adds to a standard error."""

import numpy as np

from blocktau._compute import plain_matrix
from blocktau._inference import noise_replicas
from blocktau._inputs import Grouping, Groups, Table, is_auto
from blocktau._types import Floats, Indices
from blocktau.kernels import Ranks, Settings

REPLICAS = 8


def given_or_found(
    groups: Groups | None, table: Table, n_jobs: int | None, warn: bool = True
) -> Groups | None:
    if not is_auto(groups):
        return groups
    from blocktau.structure import find_groups  # it brings SciPy and pandas

    return list(find_groups(table.data, warn=warn, n_jobs=n_jobs).tolist())


def choice_errors(ranks: Ranks, settings: Settings, grouping: Grouping) -> Floats:
    """Return the K x K errors that come from having found the groups in the same rows.

    Columns are put together partly because their noise agrees, which raises the taus within groups
    and lowers those between. To measure that, fresh noise is added to the matrix, and the groups
    are found again. The error is how much more of that noise their blocks hold than the first
    groups' blocks do. It is zero if the noise moves no column.
    """
    from scipy.optimize import linear_sum_assignment

    from blocktau.structure import groups_from_matrix

    size, columns = len(grouping), np.where(ranks.values >= 0, ranks.values, np.nan)
    if size in (1, len(columns)):
        return np.zeros((size, size))

    def block_means(matrix: Floats, codes: Indices) -> Floats:
        members, sizes = np.eye(size)[codes], np.bincount(codes, minlength=size)
        return members.T @ matrix @ members / np.maximum(1, np.outer(sizes, sizes) - np.diag(sizes))

    tau, gains = plain_matrix(columns, settings), []
    for replica in noise_replicas(columns, settings, REPLICAS):
        noise = np.nan_to_num(replica)
        codes, shared = groups_from_matrix(tau + noise, size), np.zeros((size, size))
        np.add.at(shared, (codes, grouping.codes), 1)
        codes = linear_sum_assignment(shared, maximize=True)[1][codes]
        gains.append(block_means(noise, codes) - block_means(noise, grouping.codes))
    # The matrix with the noise is that of half the rows, and the other half differs by twice it.
    errors = 2 * np.sqrt(np.mean(np.square(gains), axis=0))
    return np.maximum(errors, errors.T)
