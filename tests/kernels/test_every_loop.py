"""Every compiled loop against brute force, briefly and with NumPy alone: .ci/arm emulates this."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import blocktau as bt
from blocktau.kernels import Settings, costs, rank_columns, weighted_pairs
from tests.reference import assert_close, brute_intergroup, brute_matrix, sample

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
KINDS = ["clean", "mixed"]
SPREADS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "rounded": lambda rng, n: rng.normal(size=n).round(2),
    "any bits": lambda rng, n: rng.integers(-(2**63), 2**63, n).view(np.float64),
    "last bits": lambda rng, n: 1 + rng.integers(0, n, n) * 2.0**-52,
    "infinite ends": lambda rng, n: rng.choice([-np.inf, np.inf, 0, 0, 0], n) + rng.random(n),
    "clusters": lambda rng, n: 10.0 ** rng.integers(-9, 9, n) * (1 + 1e-9 * rng.random(n)),
}
quick = settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])


@quick
@given(
    n=st.integers(1, 300) | st.sampled_from([2**14, 2**14 + 1, 70_000]),
    spread=st.sampled_from(list(SPREADS)),
    gaps=st.sampled_from([0, 0.3, 1]),
    seed=st.integers(0, 999),
)
def test_a_rank_is_the_number_of_smaller_values(simd, n, spread, gaps, seed):
    rng = np.random.default_rng(seed)
    x = np.where(rng.random(n) < gaps, np.nan, SPREADS[spread](rng, n))
    present = np.sort(x[~np.isnan(x)])
    ranks = rank_columns(x[None].__getitem__, n, 1)
    expected = np.where(np.isnan(x), -1, present.searchsorted(x))
    np.testing.assert_array_equal(ranks.values[0], expected)
    sizes = np.unique(present, return_counts=True)[1]
    assert (ranks.observed[0], ranks.tied[0]) == (len(present), np.sum(sizes * (sizes - 1) // 2))


@quick
@given(
    n=st.integers(2, 130),
    points=st.integers(1, 17),
    kind=st.sampled_from(KINDS),
    seed=st.integers(0, 999),
)
def test_points_side_by_side_equal_brute_force(simd, n, points, kind, seed):
    rng, X = np.random.default_rng(seed), sample(n, 4, kind)
    weights = rng.random((points, n)) ** 8 * (rng.random((points, n)) < 0.8)
    first, second = map(np.ascontiguousarray, np.triu_indices(4, 1))
    ranks = rank_columns(X.T.__getitem__, n, 4).values
    found = weighted_pairs(ranks, first, second, weights[None], Settings(True, 2, simd, 1))
    for taus, own in zip(found.T, weights, strict=True):
        assert_close(taus, brute_matrix(X, weights=own)[first, second])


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
    for chosen in (None, weights):
        expected = brute_matrix(X, weights=chosen)
        assert_close(bt.kendall_matrix(X, weights=chosen), expected)
        found = bt.intergroup_tau(X, groups, weights=chosen).tau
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
