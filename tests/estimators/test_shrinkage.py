import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from tests.reference import assert_close, brute_averaged, brute_matrix, sample

GROUPS = np.repeat([0, 1], 8)
BETWEEN = GROUPS[:, None] != GROUPS


@pytest.mark.parametrize(("spread", "bar"), [(0, 1.1), (0.12, 0.9), (0.35, 1.1)])
def test_the_error_is_near_the_better_of_naive_and_block_and_below_both_in_between(spread, bar):
    loadings = 0.6 + spread * np.tile(np.linspace(-1, 1, 8), 2)
    truth, errors = 2 / np.pi * np.arcsin(np.outer(loadings, loadings)), 0
    for X in bt.models.OneFactor(loadings).sample(np.random.default_rng(0), (60, 200)).mT:
        taus = bt.shrunk_kendall(X, GROUPS).tau, bt.kendall_matrix(X), bt.kendall_matrix(X, GROUPS)
        errors += ((taus - truth)[:, BETWEEN] ** 2).sum(axis=1)
    assert errors[0] <= bar * min(errors[1:])


def test_each_block_moves_toward_its_mean_by_its_own_intensity():
    X, groups = sample(300, 9, "ties and gaps"), [*"bbbaaaccc"]
    X[:, 8] += 3 * np.nan_to_num(X[:, 0])
    found = bt.shrunk_kendall(pd.DataFrame(X).add_prefix("s"), groups)
    naive, intensity = brute_matrix(X), found.intensity.loc[groups, groups].to_numpy()
    assert_close(found.tau, naive + intensity * (brute_averaged(naive, groups, "block") - naive))
    assert found.intensity.loc["b", "c"] < 0.2 < 0.8 < found.intensity.loc["a", "b"]
    assert found.groups["s3"] == "a" and not np.diag(found.intensity).any()
    assert found.tau.equals(found.tau.T)


def test_a_given_intensity_runs_from_naive_to_block():
    X = sample(50, 16)
    assert_close(bt.shrunk_kendall(X, GROUPS, intensity=0).tau, bt.kendall_matrix(X))
    assert_close(bt.shrunk_kendall(X, GROUPS, intensity=1).tau, bt.kendall_matrix(X, GROUPS))
    assert_close(bt.shrunk_kendall(X).tau, bt.kendall_matrix(X))  # one group has no block
    with pytest.raises(ValueError, match="from 0 to 1"):
        bt.shrunk_kendall(X, intensity=2)


def test_a_pair_with_no_shared_rows_gets_its_blocks_mean():
    X = sample(100, 16)
    X[:50, 0] = X[50:, 8] = np.nan
    found = bt.shrunk_kendall(X, GROUPS)
    assert np.isfinite(found.tau).all()
    assert_close(found.tau[0, 8], bt.kendall_matrix(X, GROUPS)[0, 8])
