import numpy as np
import pytest

from blocktau.risk._forecasters.block_matrix import BlockLayout
from tests.reference import assert_close, brute_averaged, brute_matrix, sample


@pytest.mark.parametrize("groups", [list("abcabcaad"), list("abcdefghi"), None])
@pytest.mark.parametrize("missing", [[], [0], [1, 4, 8], list(range(9))])
def test_blocks_are_averaged_and_undefined_taus_get_the_mean_of_the_rest(groups, missing):
    X = sample(30, 9)
    X[:, missing] = np.nan
    tau = brute_matrix(X)
    wanted = brute_averaged(tau, groups, "block") if groups else tau.copy()
    others = wanted[~np.eye(9, dtype=bool) & ~np.isnan(wanted)]
    wanted[np.isnan(wanted)] = others.mean() if len(others) else 0
    np.fill_diagonal(wanted, 1)
    assert_close(BlockLayout(9, groups).taus(tau), wanted)
    assert_close(BlockLayout(9, groups).correlations(tau), np.sin(np.pi / 2 * wanted))
