import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from blocktau.kernels import BatchedTaus
from tests.reference import KINDS, assert_close, brute_matrix, sample, small_tables

DECAY = 0.5 ** (1 / 60)


def followed(X, step=5, reach=3000, decay=DECAY, tolerance=1e-9):
    taus, out = BatchedTaus(X.shape[1], reach, decay, 5, tolerance), np.empty((X.shape[1],) * 2)
    for start in range(0, len(X), step):
        taus.add(X[start : start + step].T)
    taus.write(out)
    return out


def expected(X, decay=DECAY):
    return brute_matrix(X, min_periods=5, weights=decay ** np.arange(len(X))[::-1])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [7, 100, 263, 600])
def test_it_is_the_weighted_tau_but_for_the_rounded_weights(kind, n):
    X = sample(n, 5, kind)
    assert_close(followed(X), expected(X), 5e-4)


@given(small_tables(), st.integers(1, 6))
@settings(max_examples=50)
def test_any_small_table(X, step):
    assert_close(followed(X, step), expected(X), 2e-3)


@pytest.mark.parametrize("column", [0, 2, 3])
def test_a_column_back_from_a_long_gap_looks_further_back(column):
    X = sample(500, 4)
    X[150:490, column] = np.nan
    assert_close(followed(X, tolerance=2e-3), expected(X), 2e-3)


def test_a_column_that_looks_further_back_leaves_the_other_pairs_alone():
    X = sample(900, 4)
    X[np.random.default_rng(0).random(900) < 0.8, 3] = 0
    found = followed(X, tolerance=2e-3)
    np.testing.assert_array_equal(found[:3, :3], followed(X[:, :3], tolerance=2e-3))
    assert_close(found, expected(X), 2e-3)


def test_a_column_with_no_rows_in_reach_has_no_tau():
    X = sample(1500, 3)
    X[40:, 1] = np.nan
    found = followed(X, reach=600, decay=0.9)
    assert np.isnan(found[1]).all()
    assert_close(found[0, 2], expected(X[-600:], 0.9)[0, 2], 2e-3)


def test_the_order_of_the_columns_changes_no_bit():
    X, order = sample(300, 40, "mixed"), np.random.default_rng(0).permutation(40)
    np.testing.assert_array_equal(followed(X)[np.ix_(order, order)], followed(X[:, order]))
