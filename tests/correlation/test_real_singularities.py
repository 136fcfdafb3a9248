"""The repair removes what noise made singular, and keeps what is nearly singular in truth."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from blocktau.correlation import repair_correlation
from blocktau.covariance import BlockKendallCovariance


def market(n, p, rng):
    return rng.standard_normal((n, p)) + 0.7 * rng.standard_normal((n, 1))


@pytest.mark.parametrize(("n", "p"), [(2000, 5), (500, 30), (250, 100), (100, 150)])
@pytest.mark.parametrize(("funds", "sign"), [(2, 1), (2, -1), (4, 1)])
@pytest.mark.parametrize("n_groups", [1, 3])
def test_funds_on_one_index_keep_their_correlation(n, p, funds, sign, n_groups):
    X = market(n, p, rng := np.random.default_rng(0))
    X[:, :funds] = X[:, :1] + 0.0273 * rng.standard_normal((n, funds))
    X[:, 1] *= sign
    found = BlockKendallCovariance(np.arange(p) % n_groups).fit(X).correlation_
    assert found[0, 1] == pytest.approx(sign * 0.9995, abs=5e-4)
    assert found[0, funds:].mean() == pytest.approx(0.33, abs=0.1)
    assert np.linalg.eigvalsh(found)[0] > 0


def test_a_sum_of_two_columns_changes_no_correlation():
    X = market(3000, 6, np.random.default_rng(0))
    X[:, 0] = X[:, 1:].sum(axis=1)
    found = BlockKendallCovariance().fit(X).correlation_
    np.testing.assert_allclose(found, np.corrcoef(X.T), atol=0.02)


def index_and_members(n):
    """Return 30 stocks and their index, and the exposures of a hedge whose sd is 0.05."""
    rng = np.random.default_rng(0)
    stocks = market(n, 30, rng)
    X = np.c_[stocks, stocks.mean(axis=1) + 0.05 * rng.standard_normal(n)]
    return X, np.r_[np.full(30, 1 / 30), -1] * X.std(axis=0)


@pytest.mark.parametrize("groups", [None, np.arange(31) % 3])
@pytest.mark.parametrize("n", [504, 2000])
def test_an_index_still_hedges_its_members(n, groups):
    X, hedge = index_and_members(n)
    found = bt.shrunk_correlation(X, groups)
    assert np.sqrt(hedge @ found @ hedge) == pytest.approx(0.05, abs=0.03)
    assert np.linalg.eigvalsh(found)[0] > 0


def test_the_repair_of_a_long_sample_leaves_an_index_hedging_its_members():
    X, hedge = index_and_members(2000)
    found = bt.tau_to_correlation(bt.kendall_matrix(X), n_obs=2000)
    assert np.sqrt(hedge @ found @ hedge) == pytest.approx(0.05, abs=0.02)


@given(st.integers(0, 10**6), st.integers(2, 12), st.integers(5, 200), st.integers(0, 4))
def test_the_repair_always_gives_a_positive_definite_correlation_matrix(seed, p, n, copies):
    X = market(n, p, rng := np.random.default_rng(seed))
    twins = X[:, rng.integers(p, size=copies)]
    X = np.hstack([X, twins + rng.choice([0, 0.03, 0.4], copies) * rng.normal(size=twins.shape)])
    found = repair_correlation(np.sin(np.pi / 2 * bt.kendall_matrix(X)), n)
    np.testing.assert_allclose(found, found.T, atol=1e-12)
    np.testing.assert_allclose(found.diagonal(), 1)
    assert np.linalg.eigvalsh(found)[0] > 0


def test_shrinking_uneven_blocks_does_not_spoil_the_minimum_variance_portfolio():
    rng, groups, variances = np.random.default_rng(0), np.arange(120) % 4, np.zeros(2)
    for _ in range(5):
        loadings = np.c_[rng.uniform(0.3, 1.6, 120), np.eye(4)[groups] * 0.5]
        truth = loadings @ loadings.T + np.diag(rng.uniform(0.3, 1, 120))
        X = rng.multivariate_normal(np.zeros(120), truth, 100)
        for place, options in enumerate([{}, {"groups": groups, "shrinkage": "auto"}]):
            weights = BlockKendallCovariance(link="identity", **options).fit(X).precision_.sum(0)
            variances[place] += weights @ truth @ weights / weights.sum() ** 2
    assert variances[1] < 1.05 * variances[0]
