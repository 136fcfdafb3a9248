"""The sweep that serves all candidate bandwidths, against brute force. .ci/arm emulates this."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import blocktau as bt
from blocktau.kernels import QuadraticWindows, Settings, costs, rank_columns, swept_taus
from tests.reference import brute_matrix, sample


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    n=st.integers(4, 60),
    kind=st.sampled_from(["clean", "mixed"]),
    curvature=st.sampled_from([0, 1]),
    decimals=st.sampled_from([0, 9]),
    seed=st.integers(0, 999),
)
def test_sweep_equals_brute_force(simd, n, kind, curvature, decimals, seed):
    rng, X = np.random.default_rng(seed), sample(n, 5, kind)
    z = np.sort(rng.normal(size=n).round(decimals))
    left_out = np.array([rng.choice(n, 2, replace=False) for _ in range(6)])
    windows = QuadraticWindows(rng.normal(size=6), rng.exponential(size=6), curvature, left_out)
    first, second = map(np.ascontiguousarray, np.triu_indices(5, 1))
    ranks = rank_columns(X.T.__getitem__, n, 5).values
    found = swept_taus(ranks, first, second, np.arange(10), z, windows, Settings(False, 2, simd, 2))
    for taus, centre, reach, rows in zip(found, *windows[:2], left_out, strict=True):
        weights = (abs(z - centre) <= reach) * (1 - curvature * ((z - centre) / reach) ** 2)
        weights[rows] = 0
        expected = brute_matrix(X, variant="a", weights=weights)[first, second]
        np.testing.assert_allclose(taus, expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("kernel", ["epanechnikov", "uniform"])
@pytest.mark.parametrize("groups", [None, [0, 0, 1, 1, 2]])
@pytest.mark.parametrize("flaw", ["none", "gaps", "levels", "outlier"])
def test_the_sweep_chooses_the_bandwidth_that_one_by_one_does(monkeypatch, kernel, groups, flaw):
    rng = np.random.default_rng(0)
    z = rng.random(120)
    X = rng.normal(size=(120, 5)) + 2 * rng.normal(size=(120, 1)) * np.cos(
        np.outer(9 * z, range(5))
    )
    if flaw == "gaps":
        X[rng.random(X.shape) < 0.1] = z[:5] = np.nan
    elif flaw == "levels":
        X, z = X.round(), 1e9 + (5 * z).round()
    elif flaw == "outlier":
        z[0] = 30
    chosen = []
    for seconds in 1e-9, 1e9:
        monkeypatch.setattr(costs, "sweep", lambda *_, seconds=seconds: seconds)
        result = bt.conditional_intergroup_tau(X, z, z[9], groups, bandwidth="cv", kernel=kernel)
        chosen.append(result.bandwidth)
    assert chosen[0] == chosen[1]
