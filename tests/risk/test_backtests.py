import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from blocktau.risk import christoffersen, kupiec, quantile_loss, traffic_light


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
