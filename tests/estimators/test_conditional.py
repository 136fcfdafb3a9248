import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from blocktau.estimators import estimate_batch
from blocktau.kernels import costs
from blocktau.kernels.baseline import pair_by_pair
from blocktau.models import ConditionalGaussian
from tests.reference import (
    AVERAGINGS,
    KINDS,
    assert_close,
    brute_averaged,
    brute_intergroup,
    brute_matrix,
    golden_cases,
    sample,
    small_tables,
)

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
GROUPS = list("abcabcaab")
SHAPES = {
    "epanechnikov": lambda u: np.where(abs(u) < 1, 1 - u**2, 0),
    "gaussian": lambda u: np.exp(-(u**2) / 2),
    "uniform": lambda u: 1.0 * (abs(u) <= 1),
}


def uniform(*shape):
    return np.random.default_rng(shape).random(shape)


def brute(X, z, at, bandwidth, kernel="epanechnikov", **options):
    z = z.reshape(len(X), -1)
    weights = [SHAPES[kernel]((z - point) / bandwidth).prod(axis=1) for point in at]
    return np.array([brute_matrix(X, weights=w, **options) for w in weights])


@pytest.mark.parametrize("case", golden_cases("conditional"))
def test_golden_cases(simd, case):
    X = np.array(case["X"], float)
    result = bt.conditional_kendall_matrix(X, case["z"], case["at"], **case["options"])
    assert_close(result, np.array(case["tau"], float))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("kernel", SHAPES)
@pytest.mark.parametrize("variant", "ab")
def test_matrix_is_the_weighted_double_sum(simd, kind, kernel, variant):
    for n, points, d in [(2, 1, 1), (31, 5, 1), (64, 12, 2), (65, 13, 1), (90, 27, 3)]:
        X, z, at, h = sample(n, 4, kind), uniform(n, d), uniform(points, d), 0.3 + np.arange(d) / 5
        result = bt.conditional_kendall_matrix(
            X, z, at, bandwidth=h, kernel=kernel, variant=variant
        )
        assert_close(result, brute(X, z, at, h, kernel, variant=variant))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("variant", "ab")
@pytest.mark.parametrize("seconds", [1e-12, 1e9], ids=["group sums", "pairs"])
def test_block_means_are_the_mean_of_their_pairs(
    simd, kind, variant, seconds, planned, monkeypatch
):
    monkeypatch.setattr(costs, "group_sums", lambda *_: seconds)
    X, z, at = sample(70, 9, kind), uniform(70), np.linspace(-0.3, 1.1, 15)
    for options in ({"bandwidth": 0.1}, {"bandwidth": 0.3, "min_periods": 25}):
        taus = brute(X, z, at, variant=variant, **options)
        result = bt.conditional_intergroup_tau(X, z, at, GROUPS, variant=variant, **options)
        assert_close(result.tau, [brute_intergroup(tau, GROUPS, "block") for tau in taus])


@given(small_tables(), st.sampled_from(AVERAGINGS[:4]), st.floats(0.1, 2))
def test_each_averaging_is_the_mean_of_its_pairs(X, averaging, h):
    z, at, groups = uniform(len(X)), [0, 0.6], GROUPS[: X.shape[1]]
    result = bt.conditional_kendall_matrix(
        X, z, at, bandwidth=h, groups=groups, averaging=averaging
    )
    assert_close(result, [brute_averaged(tau, groups, averaging) for tau in brute(X, z, at, h)])


def test_variant_a_divides_by_one_less_the_sum_of_squared_weights():
    X, z = sample(30, 2, "ties"), uniform(30)
    w = SHAPES["epanechnikov"]((z - 0.4) / 0.5)
    w /= w.sum()
    signs = np.sign(X[:, None] - X).prod(axis=2)
    result = bt.conditional_kendall_matrix(X, z, 0.4, bandwidth=0.5, variant="a")
    assert_close(result[0, 0, 1], w @ signs @ w / (1 - w @ w))


@pytest.mark.parametrize("averaging", AVERAGINGS)
@pytest.mark.parametrize("kind", ["clean", "ties and gaps"])
def test_equal_weights_give_the_unconditional_estimators(averaging, kind):
    X, options = sample(50, 9, kind), {"groups": GROUPS, "averaging": averaging, "rng": 3}
    result = bt.conditional_kendall_matrix(
        X, uniform(50), uniform(14), bandwidth=5, kernel="uniform", **options
    )
    assert_close(result, [bt.kendall_matrix(X, **options)] * 14)


def test_weights_of_very_different_sizes_keep_their_digits():
    X, z = sample(12, 4), np.arange(12.0)
    result = bt.conditional_kendall_matrix(X, z, [0], bandwidth=0.06, kernel="gaussian")
    assert_close(result[0], np.outer(np.sign(X[0] - X[1]), np.sign(X[0] - X[1])))


@pytest.mark.parametrize("at", [0.0, 0.5])
def test_a_point_with_under_two_weighted_observations_is_nan_with_a_warning(at):
    X, z = sample(5, 4), [0, 1, 1, 1, 1]
    with pytest.warns(bt.UndefinedTauWarning, match=f"1 of 2 points, first at {at}"):
        matrices = bt.conditional_kendall_matrix(X, z, [at, 1], bandwidth=0.1)
    with pytest.warns(bt.UndefinedTauWarning, match="1 of 2 points"):
        means = bt.conditional_intergroup_tau(X, z, [at, 1], [0, 0, 1, 1], bandwidth=0.1).tau
    for result in (matrices, means):
        assert np.isnan(result[0]).all() and np.isfinite(result[1]).all()


def test_rows_with_a_gap_in_z_are_left_out():
    X, z = sample(30, 3), uniform(30)
    z[:4] = np.nan
    result = bt.conditional_kendall_matrix(X, z, [0.5], bandwidth=0.4, kernel="uniform")
    assert_close(result, brute(X[4:], z[4:], [0.5], 0.4, "uniform"))


def test_a_dataframe_gives_rows_by_point_and_column_and_matches_z_by_index():
    X, z = pd.DataFrame(sample(30, 3), columns=list("abc")), pd.Series(uniform(30))
    result = bt.conditional_kendall_matrix(X, z[::-1], [0.2, 0.7], bandwidth=0.5)
    assert result.index.names == ["at", "column"]
    assert_close(result.loc[0.7], brute(X, z.to_numpy(), [0.7], 0.5)[0])


@pytest.mark.long
def test_cross_validation_narrows_the_window_when_tau_moves_faster():
    def chosen(tau12):
        X, z = ConditionalGaussian(3, 3, 0.7, 0.7, tau12).sample(np.random.default_rng(0), (1, 400))
        X = (X - z[:, None]) / np.sqrt(1 + z**2)[:, None]
        return bt.conditional_intergroup_tau(
            X[0].T, z[0], 0.5, list("aaabbb"), bandwidth="cv"
        ).bandwidth

    assert chosen(lambda z: 0.6 * np.sin(4 * np.pi * z)) < 0.2 < chosen(lambda z: 0.3 + 0 * z)


@pytest.mark.parametrize("options", [{}, {"groups": [0, 1, 0, 1], "averaging": "diag"}])
def test_cross_validation_follows_the_scale_of_each_dimension(options):
    X, z, at = sample(60, 4, "ties and gaps"), uniform(60, 2), uniform(3, 2)
    plain, stretched = (
        bt.conditional_kendall_matrix(X, z * s, at * s, bandwidth="cv", **options)
        for s in ([1, 1], [1, 1024])
    )
    assert_close(plain, stretched)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"z": uniform(9)}, "each of the 10 rows"),
        ({"z": ["a"] * 10}, "z must hold numbers"),
        ({"z": pd.date_range("2020", periods=10)}, "dates"),
        ({"z": uniform(10, 2), "at": [1, 2, 3]}, "2 dimension"),
        ({"at": [np.nan]}, "finite"),
        ({"bandwidth": 0}, "bandwidth must"),
        ({"bandwidth": "silverman"}, "bandwidth must"),
        ({"kernel": "box"}, "Unknown kernel 'box'"),
        ({"z": np.ones(10), "bandwidth": "cv"}, "varies"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        bt.conditional_kendall_matrix(
            sample(10, 2), **{"z": uniform(10), "at": 0, "bandwidth": 1} | options
        )


@pytest.mark.parametrize("b1", [2, 3, 4])
@pytest.mark.parametrize("weighted", [None, "wide windows", "narrow windows"])
def test_a_batch_equals_its_samples_one_by_one(simd, b1, weighted):
    samples = np.stack([sample(37, 6, seed=seed).T for seed in range(4)])
    weights = uniform(4, 14, 37) if weighted else np.ones((4, 1, 37))
    if weighted == "narrow windows":  # of 0 to 11 rows
        weights = weights[:, :3] * (weights[:, 3:6].argsort() < np.arange(12).reshape(4, 3, 1))
    rngs = dict.fromkeys(AVERAGINGS[:4], np.random.default_rng(0))
    groups = [0] * b1 + [1] * (6 - b1)
    taus = [
        [brute_matrix(X.T, "a", 2, w) for w in ws] for X, ws in zip(samples, weights, strict=True)
    ]
    expected = [[[brute_intergroup(t, groups, a)[0, 1] for t in ts] for ts in taus] for a in rngs]
    assert_close(estimate_batch(samples, b1, rngs, weights=weights if weighted else None), expected)


def test_a_batch_draws_new_random_pairs_for_each_sample():
    samples = np.tile(sample(40, 8).T, (20, 1, 1))
    assert len(np.unique(estimate_batch(samples, 4, {"random": np.random.default_rng(0)}))) > 10


def test_the_timing_baselines_compute_the_same_taus():
    X, weights = sample(45, 3), uniform(2, 45)
    columns, (first, second) = X.T.copy(), np.triu_indices(3, 1)
    assert_close(pair_by_pair(columns, first, second)[:, 0], brute_matrix(X)[first, second])
    expected = [brute_matrix(X, "a", 2, w)[first, second] for w in weights]
    assert_close(pair_by_pair(columns, first, second, weights).T, expected)


def test_points_in_a_dataframe_are_matched_to_z_by_name():
    X, z = sample(40, 2), pd.DataFrame(uniform(40, 2), columns=["u", "v"])
    result = bt.conditional_kendall_matrix(
        X, z, pd.DataFrame({"v": [0.8], "u": [0.1]}), bandwidth=0.6
    )
    assert_close(result, brute(X, z.to_numpy(), [[0.1, 0.8]], 0.6))


@pytest.mark.long
@pytest.mark.parametrize("bandwidth", [0.25, "cv"])
def test_a_band_holds_at_the_edges(bandwidth, monkeypatch):
    # Cross-validation is slow, and chooses about this much for these data.
    monkeypatch.setattr("blocktau.estimators._conditioning.cross_validate", lambda *_: 0.25)
    model, at = (
        bt.models.ConditionalGaussian(2, 2, 0.6, 0.6, lambda z: 0.5 * z),
        np.linspace(0, 1, 11),
    )
    rng, covered = np.random.default_rng(0), []
    for _ in range(100):
        X, z = model.sample(1000, rng=rng)
        curve = bt.conditional_intergroup_tau(X, z, at, [0, 0, 1, 1], bandwidth=bandwidth)
        low, high = curve.confint(simultaneous=True, within=False)
        covered.append(np.all((low[:, 0, 1] <= 0.5 * at) & (0.5 * at <= high[:, 0, 1])))
    assert np.mean(covered) >= 0.9


def test_a_category_is_read_without_a_pass_over_the_others():
    X, z = sample(100_000, 2), pd.Categorical(np.arange(100_000) % 5000)
    tracemalloc.start()
    taus = bt.conditional_kendall_matrix(X, z)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_close(taus[4321], bt.kendall_matrix(X[4321::5000]))
    assert peak < 16 * 8 * len(X)  # what a weight for every row at 16 points would take
