from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy import stats

from blocktau.risk import (
    binomial_test,
    christoffersen,
    diebold_mariano,
    kupiec,
    quantile_loss,
    runs_test,
    score_forecasts,
    shortfall_test,
    traffic_light,
)
from blocktau.risk._forecasters.tails import from_past, student


def test_kupiec_with_no_exceedance():
    assert kupiec(0, 250, 0.01) == pytest.approx((5.025168, 0.024982), abs=1e-6)


@given(st.integers(0, 300), st.floats(0.001, 0.4))
def test_kupiec_is_the_g_test_of_the_count(count, alpha):
    binomial = stats.binom.logpmf(count, 300, [count / 300, alpha])
    assert kupiec(count, 300, alpha).statistic == pytest.approx(
        2 * (binomial[0] - binomial[1]), abs=1e-8
    )


def test_christoffersen_is_the_g_test_of_the_transitions():
    hits = np.random.default_rng(0).random(200).repeat(2) < 0.1
    table = stats.contingency.crosstab(hits[:-1], hits[1:]).count
    expected = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood")
    assert christoffersen(hits) == pytest.approx((expected.statistic, expected.pvalue))
    both = expected.statistic + kupiec(hits.sum(), 400, 0.05).statistic
    assert christoffersen(hits, 0.05) == pytest.approx((both, stats.chi2.sf(both, 2)))


@pytest.mark.parametrize("hits", [[False] * 5, [True] * 5, [False] * 4 + [True]])
def test_christoffersen_finds_no_clustering_where_none_can_show(hits):
    assert christoffersen(hits) == (0, 1)


def test_the_basel_zones():
    assert [traffic_light(count) for count in (0, 4, 5, 9, 10)] == [
        "green",
        "green",
        "yellow",
        "yellow",
        "red",
    ]


def test_quantile_loss_is_least_at_the_quantile():
    assert quantile_loss([0, 3], 1, 0.1) == pytest.approx((0.1 * 1 + 0.9 * 2) / 2)
    assert min(range(101), key=lambda var: quantile_loss(np.arange(101), var, 0.05)) == 95


@pytest.mark.parametrize(
    "arguments", [(5, 4, 0.01), (1.5, 10, 0.01), (1, 10, 5), ([True], 10, 0.01)]
)
def test_impossible_counts_are_refused(arguments):
    with pytest.raises(ValueError, match=r"exceedances must|alpha must"):
        kupiec(*arguments)


def test_the_shortfall_test_keeps_its_level_and_finds_a_tail_that_is_too_thin():
    var, es = student(0.025)
    samples = np.random.default_rng(0).standard_t(5, (100, 2000)) * 0.6**0.5
    right, thin = (
        np.mean([shortfall_test(losses, var, claimed).pvalue < 0.05 for losses in samples])
        for claimed in (es, 0.85 * es)
    )
    assert right <= 0.1 and thin > 0.8
    assert np.isnan(shortfall_test([0, 1, 5], 2, 3).pvalue)


def test_students_tail_is_scipys():
    law = stats.t(5, scale=0.6**0.5)
    var = law.isf(0.01)
    assert student(0.01) == pytest.approx((var, law.expect(lb=var, conditional=True)))


@pytest.mark.parametrize("alpha", [0.01, 0.05])
def test_the_next_loss_exceeds_a_tail_from_the_past_with_chance_alpha(alpha):
    samples = np.random.default_rng(0).standard_normal((400, 600))
    chances = [stats.norm.sf(from_past(sample)(alpha)[0]) for sample in samples]
    assert np.mean(chances) == pytest.approx(alpha, rel=0.06)


def test_diebold_mariano_is_the_t_test_of_the_mean_with_newey_wests_error():
    regression = pytest.importorskip("statsmodels.regression.linear_model")
    losses, noise = np.random.default_rng(0).standard_normal((2, 1100))
    noisy = 1.645 + 0.6 * noise
    gaps = np.subtract(
        *(np.maximum(0.95 * (losses - var), 0.05 * (var - losses)) for var in (1.645, noisy))
    )
    fit = regression.OLS(gaps, np.ones(1100)).fit(cov_type="HAC", cov_kwds={"maxlags": 10})
    found = diebold_mariano(losses, 1.645, noisy, 0.05)
    assert found == pytest.approx((fit.tvalues[0], fit.pvalues[0])) and found.statistic < -2
    assert diebold_mariano(losses, noisy, noisy, 0.05).pvalue == 1


@pytest.mark.parametrize(("days", "alpha"), [(250, 0.01), (300, 0.01), (500, 0.025), (1000, 0.05)])
def test_the_count_of_a_correct_var_is_rejected_no_more_often_than_the_level(days, alpha):
    counts = np.arange(int(4 * alpha * days) + 10)
    pvalues = np.array([binomial_test(np.arange(days) < k, alpha).pvalue for k in counts])
    assert 1 - stats.binom.pmf(counts[pvalues >= 0.05 / 3], days, alpha).sum() <= 0.05 / 3
    assert pvalues[-1] < 1e-5


@pytest.mark.parametrize("count", [2, 3, 5, 9])
def test_the_runs_test_is_the_share_of_orders_with_as_many_repeats(count):
    orders = [np.isin(range(11), places) for places in combinations(range(11), count)]
    repeats = np.array([(hits[1:] & hits[:-1]).sum() for hits in orders])
    for observed in set(repeats):
        found = runs_test(orders[np.argmax(repeats == observed)])
        assert found == pytest.approx((observed, repeats.mean(), np.mean(repeats >= observed)))


def verdict_on(exceeded, alpha, horizon=1):
    daily = pd.DataFrame({"loss": 2.0 * exceeded, "var": 1, "es": 2, "alpha": alpha, "method": ""})
    return score_forecasts(daily, horizon)["verdict"][0]


def test_too_few_runs_are_not_called_runs():
    evenly = np.arange(1000) % 10 == 0
    assert christoffersen(evenly).pvalue < 0.001 and verdict_on(evenly, 0.1) == "passed"
    assert verdict_on(np.arange(1000) % 30 < 3, 0.1) == "failed: exceeded in runs"


@pytest.mark.parametrize("shift", range(10))
def test_a_verdict_over_ten_days_counts_every_day_whichever_comes_first(shift):
    # 153 exceedances where 87.5 are expected, in clusters that some subsamples miss.
    exceeded = np.zeros(1750, bool)
    exceeded[shift : 1530 + shift] = np.arange(1530) % 30 < 3
    assert verdict_on(exceeded, 0.05, horizon=10) == "failed: exceeded too often"


def test_the_count_over_ten_days_keeps_its_level():
    daily = np.random.default_rng(0).standard_normal((400, 1509))
    losses = np.lib.stride_tricks.sliding_window_view(daily, 10, axis=1).sum(axis=2) / 10**0.5
    pvalues = [binomial_test(loss > 1.645, 0.05, horizon=10).pvalue for loss in losses]
    assert 0.01 < np.mean(np.less(pvalues, 0.05)) < 0.07


def test_days_without_a_forecast_are_skipped():
    losses, noise = np.random.default_rng(0).standard_normal((2, 300))
    var = np.r_[[np.nan] * 20, 1.6 + noise[20:] / 5]
    assert quantile_loss(losses, var, 0.05) == quantile_loss(losses[20:], var[20:], 0.05)
    assert diebold_mariano(losses, var, 1, 0.05) == diebold_mariano(losses[20:], var[20:], 1, 0.05)
    daily = pd.DataFrame({"loss": losses, "var": var, "es": 2, "alpha": 0.05, "method": "mine"})
    pd.testing.assert_frame_equal(score_forecasts(daily, 1), score_forecasts(daily[20:], 1))
    with pytest.raises(ValueError, match="no day with a value of losses and var"):
        quantile_loss(losses, np.nan, 0.05)
