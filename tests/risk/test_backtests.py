import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import stats

from blocktau.risk import (
    christoffersen,
    diebold_mariano,
    kupiec,
    quantile_loss,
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
