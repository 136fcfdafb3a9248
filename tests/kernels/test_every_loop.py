"""Every compiled loop against brute force, briefly and with NumPy alone: .ci/arm emulates this."""

import numpy as np
import pytest

import blocktau as bt
from blocktau.kernels import costs
from tests.reference import assert_close, brute_intergroup, brute_matrix, sample

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
KINDS = ["clean", "mixed"]


@pytest.mark.parametrize("kind", KINDS)
def test_matrix(simd, method, kind):
    for n, p in [(2, 3), (9, 35), (33, 9), (70, 5), (190, 5)]:
        X = sample(n, p, kind)
        assert_close(bt.kendall_matrix(X), brute_matrix(X))


@pytest.mark.parametrize("kind", KINDS)
def test_long_columns(simd, method, kind):
    X = sample(4200, 2, kind)
    x, y = X[~np.isnan(X).any(axis=1)].T
    score = sum(np.sum(np.sign(x[:i] - x[i]) * np.sign(y[:i] - y[i])) for i in range(len(x)))
    assert bt.kendall_matrix(X, variant="a")[0, 1] == score / (len(x) * (len(x) - 1) // 2)


@pytest.mark.parametrize("kind", KINDS)
def test_block_means_and_weights(simd, kind, planned, monkeypatch):
    monkeypatch.setattr(costs, "group_sums", lambda *_: 1e-9)
    X, groups, weights = sample(70, 9, kind), list("abcabcaab"), np.linspace(0, 2, 70)
    for given in (None, weights):
        expected = brute_matrix(X, weights=given)
        assert_close(bt.kendall_matrix(X, weights=given), expected)
        found = bt.intergroup_tau(X, groups, weights=given).tau
        assert_close(found, brute_intergroup(expected, groups, "block"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("cheap", ["weighted_counting", "weighted_points", "weighted_tables"])
def test_each_weighted_kernel(simd, kind, cheap, planned, monkeypatch):
    monkeypatch.setattr(costs, "window", lambda *_: 0)
    monkeypatch.setattr(costs, cheap, lambda *_: 1e-12)
    X, weights = sample(70, 18, kind), np.linspace(0, 2, 70)
    assert_close(bt.kendall_matrix(X, weights=weights), brute_matrix(X, weights=weights))


@pytest.mark.parametrize("kind", KINDS)
def test_rolling_window(simd, kind):
    X = sample(300, 4, kind)
    assert_close(bt.rolling_kendall(X, 270, min_periods=2)[-1], brute_matrix(X[-270:]))
