"""Sparse tables and rare events, in the estimators and the tests."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import blocktau as bt


@pytest.mark.parametrize("hac_lags", [None, 0, 2])
@pytest.mark.parametrize("order", ["shuffled", "sorted", "dependent"])
@pytest.mark.filterwarnings("ignore::blocktau.CalibrationWarning")
def test_sparse_tables_are_tested_as_dense_ones(monkeypatch, order, hac_lags):
    monkeypatch.setattr("blocktau.kernels.sparse.DENSE_VALUES", 2000)
    rng = np.random.default_rng(0)
    X = rng.poisson(0.15 * rng.exponential(size=(800, 1)), (800, 8)) * rng.choice([-1.0, 1.0], 8)
    X = {"shuffled": X, "sorted": X[X[:, 0].argsort()], "dependent": X[:200].repeat(4, 0)}[order]
    X[rng.random(800) < 0.05, 3] = np.nan
    frame = pd.DataFrame(X).astype(pd.SparseDtype(float, 0))
    for stored in sparse.csr_array(X), frame:
        for call in (
            lambda X: bt.top_pairs(X, 9, hac_lags=hac_lags),
            lambda Y: bt.kendall_test(X[:, :2], Y, hac_lags=hac_lags).pairs(),
        ):
            pd.testing.assert_frame_equal(call(stored), call(X), check_exact=True)
    np.testing.assert_array_equal(
        bt.kendall_test(sparse.csr_array(X)).confint(), bt.kendall_test(X).confint()
    )


@pytest.mark.parametrize("density", [0.002, 0.01, 0.05])
def test_independent_rare_events_are_seldom_taken_for_dependent_rows(density):
    tables = (sparse.random_array((4000, 40), density=density, rng=seed) for seed in range(20))
    assert sum(np.nanmax(bt.kendall_test(X).inflation) > 1 for X in tables) <= 3


def test_a_column_of_a_sparse_array_is_a_series():
    X = sparse.random_array((600, 3), density=0.1, rng=0, format="csc")
    column = sparse.coo_array(X.toarray()[:, 0])
    np.testing.assert_array_equal(bt.cross_kendall(X, column), bt.kendall_matrix(X)[0])


@pytest.mark.parametrize("kind", ["spells", "bursts", "season"])
def test_dependent_rare_events_keep_the_level(kind):
    rng, n, p = np.random.default_rng(0), 2000, 40
    if kind == "bursts":
        X = (rng.random((n // 4, p)) < 0.05).repeat(4, axis=0)
    else:
        slow = (rng.random((n // 100, p)) < 0.2).repeat(100, axis=0)
        seasonal = (np.arange(n)[:, None] - rng.integers(10, size=p)) % 10 == 0
        X = (slow if kind == "spells" else seasonal) & (rng.random((n, p)) < 0.4)
    pairs = np.triu_indices(p, 1)
    assert np.mean(bt.kendall_test(X, hac_lags=0).pvalue[pairs] < 0.05) > 0.15
    assert np.mean(bt.kendall_test(X).pvalue[pairs] < 0.05) < 0.12


def test_large_integers_stay_apart_in_a_sparse_matrix():
    X = np.zeros((600, 2), np.int64)
    X[:2] = [[2**60, 1], [2**60 + 1, 2]]
    assert bt.kendall_matrix(sparse.csc_array(X))[0, 1] == 1
