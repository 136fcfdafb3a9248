"""By default, every test and interval allows for as much dependence as the rows show."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy import signal, special, stats

import blocktau as bt
from blocktau.kernels import centre_ranks, rank_columns, stretch_sums
from tests.reference import assert_close, small_tables

pytestmark = pytest.mark.filterwarnings("ignore:Some intervals are NaN")
GROUPS = [0, 0, 1, 1]


def autoregressive(rng, n, p, coefficient):
    shocks = rng.standard_normal((n, p))
    shocks[1:] *= np.sqrt(1 - coefficient**2)
    return signal.lfilter([1], [1, -coefficient], shocks, axis=0)


def clustered(rng, n, p):
    """Returns on one factor, whose log volatility is AR(0.98) with a standard deviation of 0.5."""
    volatility = np.exp(0.5 * autoregressive(rng, n, 1, 0.98))
    return volatility * rng.standard_normal((n, 1)) + rng.standard_normal((n, p))


def tau_of_clustered():
    """If two days' factor variances sum to v, their tau is that of a correlation v / (v + 2)."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(30)
    v, weights = np.add.outer(np.exp(nodes), np.exp(nodes)), weights / weights.sum()
    return weights @ np.arcsin(v / (v + 2)) @ weights * 2 / np.pi


def mean_of(trial, count):
    rng = np.random.default_rng(0)
    return np.mean([trial(rng) for _ in range(count)], axis=0)


@pytest.mark.long
def test_an_interval_covers_when_volatility_clusters():
    true = tau_of_clustered()

    def covers(rng):
        result = bt.intergroup_tau(clustered(rng, 1000, 10), [0, 1] * 5)
        ends = [result.confint(within=False, hac_lags=lags) for lags in (0, None)]
        return [low[0, 1] <= true <= high[0, 1] for low, high in ends]

    as_if_independent, by_default = mean_of(covers, 300)
    assert as_if_independent < 0.5 and by_default > 0.9


SERIES = {
    "AR(0.7)": lambda rng: autoregressive(rng, 1000, 60, 0.7),
    "AR(0.95)": lambda rng: autoregressive(rng, 1000, 60, 0.95),
    "AR(-0.7)": lambda rng: autoregressive(rng, 1000, 60, -0.7),
    "absolute returns": lambda rng: (
        np.exp(autoregressive(rng, 2000, 60, 0.99) / 2) * np.abs(rng.standard_normal((2000, 60)))
    ),
    "a weekly season": lambda rng: (
        rng.standard_normal((1000, 60))
        + np.sin(2 * np.pi * (np.arange(1000)[:, None] / 7 + rng.random(60)))
    ),
    "shared gaps": lambda rng: np.where(
        rng.random((1000, 1)) < 0.5, np.nan, autoregressive(rng, 1000, 60, 0.9)
    ),
}


@pytest.mark.parametrize("draw", SERIES.values(), ids=SERIES)
def test_independent_series_are_rejected_at_the_level_of_the_test(draw):
    X = draw(np.random.default_rng(0))
    as_if_independent, by_default = (
        np.mean(bt.kendall_test(X, hac_lags=lags).pairs()["pvalue"] <= 0.05) for lags in (0, None)
    )
    assert as_if_independent > 0.15 and by_default < 0.08


def test_the_inflation_is_that_of_bartletts_formula():
    # The ranks of an AR(1) series have the autocorrelations of Spearman's rho.
    expected = 1 + 2 * np.sum((6 / np.pi * np.arcsin(0.7 ** np.arange(1, 50) / 2)) ** 2)
    X = autoregressive(np.random.default_rng(0), 5000, 12, 0.7)
    test = bt.kendall_test(X)
    assert np.nanmean(test.inflation) == pytest.approx(expected, rel=0.05)
    z = special.ndtri(stats.kendalltau(X[:, 0], X[:, 1]).pvalue / 2)
    assert_close(test.pvalue[0, 1], 2 * special.ndtr(z / np.sqrt(test.inflation[0, 1])))
    pd.testing.assert_frame_equal(
        bt.top_pairs(X, 9).iloc[:, :-1].drop(columns="adjusted"),
        test.pairs(9).drop(columns="adjusted"),
    )


@pytest.mark.long
def test_a_persistent_covariate_is_not_taken_for_a_cause():
    def rejects(rng):
        X, z = clustered(rng, 1250, 4), autoregressive(rng, 1250, 1, 0.98)
        tests = [
            bt.conditional_test(X, z, GROUPS, hac_lags=lags, n_resamples=99, rng=rng)
            for lags in (0, None)
        ]
        return [test.pvalue <= 0.05 for test in tests]

    as_if_independent, by_default = mean_of(rejects, 200)
    assert as_if_independent > 0.3 and by_default < 0.11


@pytest.mark.long
def test_the_structure_test_keeps_its_size():
    def rejects(rng):
        X = autoregressive(rng, 400, 4, 0.8)
        tests = [
            bt.structure_test(X, GROUPS, hac_lags=lags, n_resamples=99, rng=rng)
            for lags in (0, None)
        ]
        return [test.pvalue <= 0.05 for test in tests]

    as_if_independent, by_default = mean_of(rejects, 150)
    assert as_if_independent > 0.3 and by_default < 0.09


def test_independent_rows_mostly_keep_scipys_pvalue_and_their_power():
    def trial(rng):
        X = rng.standard_normal((200, 2)) + 0.4 * rng.standard_normal((200, 1))
        scipys, ours = stats.kendalltau(*X.T).pvalue, bt.kendall_test(X).pvalue[0, 1]
        assert_close(bt.kendall_test(X, hac_lags=0).pvalue[0, 1], scipys)
        return abs(ours - scipys) < 1e-12, scipys <= 0.05, ours <= 0.05

    same, scipys_power, power = mean_of(trial, 300)
    assert same > 0.85 and power > scipys_power - 0.03


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize("decimals", [9, 0])
def test_a_table_that_is_merely_sorted_is_taken_as_independent(decimals, descending):
    rng = np.random.default_rng(0)
    X = rng.standard_normal((500, 4)) + rng.standard_normal((500, 1))
    X[:, 0] = X[:, 0].round(decimals)
    X = pd.DataFrame(X).sort_values(0, ascending=not descending)
    assert_close(bt.kendall_test(X).pvalue, bt.kendall_test(X, hac_lags=0).pvalue)
    assert_close(bt.intergroup_tau(X, GROUPS).inflation, 1)


def test_a_column_of_times_does_not_pass_for_a_sorting():
    X = autoregressive(np.random.default_rng(0), 1000, 4, 0.9)
    X[:, 0] = np.arange(1000)
    assert bt.kendall_test(X).inflation[1, 2] > 4


def test_two_columns_of_times_do_not_pass_for_a_sorting():
    X, days = clustered(np.random.default_rng(0), 1000, 4), np.arange(1000)
    with_times = np.column_stack([X, days, days // 250])
    found = bt.intergroup_tau(with_times, [*GROUPS, 2, 2]).inflation[0, 1]
    assert found == pytest.approx(bt.intergroup_tau(X, GROUPS).inflation[0, 1]) and found > 5
    assert bt.conditional_test(X, with_times[:, 4:], GROUPS).inflation > 2


def test_a_sorted_table_may_hold_relations_that_turn():
    rng = np.random.default_rng(0)
    x, noise = np.sort(rng.random(1000)), rng.standard_normal((5, 1000))
    X = np.column_stack([x, 0.01 * noise[0] - (x - 0.9) ** 2, 0.1 * noise[1] + (x - 0.5) ** 2])
    assert np.nanmax(bt.kendall_test(X).interval_inflation) == 1
    X = ((0.2 + 2.6 * np.abs(x - 0.5)) * noise[0] + noise[1:]).T
    assert bt.conditional_test(X, x, GROUPS, rng=0).pvalue < 0.01


def test_rows_in_a_few_clusters_get_nan_and_the_way_out():
    X = np.random.default_rng(0).standard_normal((150, 2)) + np.repeat([0, 2, 4], 50)[:, None]
    with pytest.warns(bt.CalibrationWarning, match="sorted or grouped, pass hac_lags=0"):
        assert np.isnan(bt.kendall_test(X).pvalue).all()


def test_a_repeated_date_does_not_hide_the_order_of_shuffled_rows():
    dates = pd.date_range("2020", periods=999)
    X = pd.DataFrame(
        autoregressive(np.random.default_rng(0), 1000, 2, 0.9), dates.insert(0, dates[0])
    )
    assert bt.kendall_test(X.sample(frac=1, random_state=0)).inflation.iloc[0, 1] > 4


def test_rows_that_are_grouped_by_category_still_show_an_effect():
    X, z = np.random.default_rng(0).standard_normal((300, 2)), np.repeat(list("bca"), 100)
    X[:100, 1] += X[:100, 0]
    X += np.repeat([0, 5, 2], 100)[:, None]
    assert bt.conditional_test(X, z, rng=0).pvalue < 0.01


RESULTS = {
    "pairs": lambda X, **lags: bt.kendall_test(X, **lags),
    "blocks": lambda X, **lags: bt.intergroup_tau(X, GROUPS, **lags),
    "curves": lambda X, **lags: bt.conditional_intergroup_tau(
        X, X[0], [0], GROUPS, bandwidth=9, **lags
    ),
    "structure": lambda X, **lags: bt.structure_test(X, GROUPS, rng=0, **lags),
    "conditional": lambda X, **lags: bt.conditional_test(X, X[0], GROUPS, rng=0, **lags),
}


@pytest.mark.parametrize("call", RESULTS.values(), ids=RESULTS)
def test_a_result_says_how_much_it_allows_for_even_if_dated_rows_are_shuffled(call):
    values = autoregressive(np.random.default_rng(0), 1000, 4, 0.8)
    X = pd.DataFrame(values, pd.date_range("2020", periods=1000))
    inflation = call(X).inflation
    assert np.nanmean(inflation) > 1.2 and np.nanmean(call(X, hac_lags=10).inflation) > 1.2
    assert np.nanmean(call(X, hac_lags=0).inflation) == 1
    assert_close(call(X.sample(frac=1, random_state=0)).inflation, inflation, 1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "call",
    [
        lambda X: bt.kendall_test(X).pvalue,
        lambda X: bt.top_pairs(X)["pvalue"],
        lambda X: bt.kendall_test(X).confint(),
        lambda X: bt.intergroup_tau(X, GROUPS).se,
        lambda X: bt.intergroup_tau(X, GROUPS).confint(),
        lambda X: bt.structure_test(X, GROUPS).pvalue,
        lambda X: bt.conditional_test(X, X[:, 0], GROUPS).pvalue,
    ],
)
def test_prices_get_nan_and_the_reason(call):
    prices = (0.1 + np.random.default_rng(0).standard_normal((1000, 4))).cumsum(axis=0)
    with pytest.warns(bt.CalibrationWarning, match="returns in place of prices"):
        assert np.isnan(call(prices)).all()


@pytest.mark.parametrize("lags", [None, 5])
def test_the_strongest_pair_comes_first_although_its_pvalue_underflows(lags):
    rng = np.random.default_rng(0)
    X = autoregressive(rng, 2500, 30, 0.3) + 2 * autoregressive(rng, 2500, 1, 0.3)
    X[:, 7] = X[:, 20] + 0.03 * rng.standard_normal(2500)
    for best in (bt.kendall_test(X, hac_lags=lags).pairs(1), bt.top_pairs(X, 1, hac_lags=lags)):
        assert best[["first", "second"]].to_numpy().tolist() == [[7, 20]]


@given(small_tables(), st.integers(1, 5))
def test_the_sums_over_stretches_are_those_of_numpy(X, count):
    ranks = rank_columns(X.T.__getitem__, *X.shape).values
    found = centre_ranks(ranks, count)
    sizes = np.zeros(len(X))
    for column, scores, share in zip(ranks, found.scores, found.shares, strict=True):
        own = column[column >= 0] - column[column >= 0].sum() / max(1, np.sum(column >= 0))
        assert_close(scores[column >= 0], own)
        parts = np.split(own, len(own) * np.arange(1, count) // count)
        assert_close(
            share * own @ own, sum(part.sum() ** 2 / max(1, len(part)) for part in parts), 1e-9
        )
        sizes[column >= 0] += np.abs(own) - np.abs(own).sum() / max(1, len(own))
    assert_close(found.sizes, sizes, 1e-9)

    sums, squares, fourth_powers = stretch_sums(found.scores, count)
    assert_close(fourth_powers, np.sum(found.scores**4, axis=1), 1e-8)
    for scores, own, total in zip(found.scores, sums, squares, strict=True):
        # The middle of a term's square decides its stretch, and may lie on a boundary.
        middles = (np.cumsum(scores**2) - scores**2 / 2) * count / max(total, 1e-9)
        if np.all(np.abs(middles - middles.round())[scores != 0] > 1e-9):
            stretches = np.minimum(middles.astype(int), count - 1)
            assert_close(own, np.bincount(stretches, scores, count), 1e-9)
