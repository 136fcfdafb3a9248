"""On a market with uneven loadings, sectors and close pairs, the matrix stays true to the data."""

import numpy as np
import pytest

import blocktau as bt
from blocktau.covariance import BlockKendallCovariance

DAYS = 504


def market(p, close_pairs=20, seed=0):
    """Heavy-tailed returns, their true correlations, and their sectors."""
    rng, sectors = np.random.default_rng(seed), np.arange(p) % 8
    loadings = np.c_[rng.uniform(0.3, 1.4, p), 0.6 * np.eye(8)[sectors], np.zeros((p, close_pairs))]
    for pair in range(close_pairs):
        loadings[2 * pair : 2 * pair + 2, 9 + pair] = 2
    covariance = loadings @ loadings.T + np.eye(p)
    truth = covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
    normal = rng.normal(size=(DAYS, p)) @ np.linalg.cholesky(truth).T
    return normal / np.sqrt(rng.chisquare(4, (DAYS, 1))), truth, sectors


def default(X):
    return BlockKendallCovariance().fit(X).correlation_


def repaired(X):
    return bt.tau_to_correlation(bt.kendall_matrix(X), n_obs=len(X))


def sine(X):
    return np.sin(np.pi / 2 * bt.kendall_matrix(X))


@pytest.mark.parametrize(("estimate", "most"), [(default, 0.1), (repaired, 0.2)])
def test_twins_in_a_wide_market_move_no_other_pair_far(estimate, most):
    X, _, _ = market(400)
    X[:, -10:] = X[:, :10] + 0.1 * np.random.default_rng(1).normal(size=(DAYS, 10))
    found, plain = estimate(X), sine(X)
    assert np.abs(found - plain)[plain > 0.6].max() < most


@pytest.mark.parametrize("estimate", [default, repaired])
def test_the_strongest_pairs_keep_their_mean_and_their_hedges_their_volatility(estimate):
    X, truth, _ = market(180)
    pairs = np.arange(0, 40, 2), np.arange(1, 40, 2)
    found = estimate(X)[pairs]
    assert found.mean() == pytest.approx(sine(X)[pairs].mean(), abs=0.05)
    assert np.sqrt((1 - found) / (1 - truth[pairs])).mean() == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("estimate", [default, repaired])
@pytest.mark.parametrize("p", [120, 150, 165, 180])
def test_a_barely_positive_definite_sine_matrix_still_beats_independence(estimate, p):
    X, truth, _ = market(p, close_pairs=0)
    found = estimate(X)
    misfit = np.linalg.slogdet(found)[1] + np.trace(np.linalg.solve(found, truth))
    assert p - misfit > 0.25 * -np.linalg.slogdet(truth)[1]


@pytest.mark.parametrize("seed", range(4))
def test_sectors_do_not_spoil_the_minimum_variance_portfolio(seed):
    X, truth, sectors = market(64, close_pairs=0, seed=seed)
    volatilities = []
    for groups in (sectors, None):
        correlation = BlockKendallCovariance(groups).fit(X).correlation_
        weights = np.linalg.solve(correlation, np.ones(64))
        volatilities.append(np.sqrt(weights @ truth @ weights) / weights.sum())
    assert volatilities[0] < 1.03 * volatilities[1]
