from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy import stats

import blocktau as bt
from blocktau._inference.adjustment import adjusted_distinct, adjusted_pvalues
from tests.reference import KINDS, assert_close, sample, small_tables

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")


def scipys(X, first, second, method="asymptotic"):
    x, y = X[~np.isnan(X[:, [first, second]]).any(axis=1)][:, [first, second]].T
    # SciPy 1.13 takes a column with both infinities for one with a gap.
    x, y = (np.unique(column, return_inverse=True)[1] for column in (x, y))
    return stats.kendalltau(x, y, method=method).pvalue, len(x)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [40, 900])
def test_pvalues_are_scipys_on_each_overlap(kind, n):
    X = sample(n, 7, kind)
    found, crossed = bt.kendall_test(X, hac_lags=0), bt.kendall_test(X[:, :2], X[:, 2:], hac_lags=0)
    for a, b in combinations(range(7), 2):
        pvalue, overlap = scipys(X, a, b)
        assert found.pvalue[a, b] == found.pvalue[b, a] == pytest.approx(pvalue, rel=1e-9, abs=0)
        assert found.n[b, a] == overlap
    assert_close(found.tau, bt.kendall_matrix(X))
    assert_close(crossed.pvalue, found.pvalue[:2, 2:])


@given(small_tables())
def test_each_method_is_what_it_says(X):
    for pair in bt.kendall_test(X, min_periods=2).pairs().itertuples():
        if pair.method in ("normal", "exact"):
            method = "exact" if pair.method == "exact" else "asymptotic"
            assert pair.pvalue == pytest.approx(scipys(X, pair.first, pair.second, method)[0])
        assert np.isnan(pair.pvalue) == (pair.method == "none")


def test_few_rows_get_the_exact_pvalue_or_none_with_a_count():
    X = sample(15, 4)
    X[6:, 3] = np.nan
    found = bt.kendall_test(X)
    assert found.pvalue[0, 1] == pytest.approx(scipys(X, 0, 1, "exact")[0])
    assert (
        found.n_untested == 3 and found.pairs()["method"].tolist() == ["exact"] * 3 + ["none"] * 3
    )


@pytest.mark.parametrize(("ones", "expected"), [(1, 1 / 200), (2, 1 / 19_900)])
def test_a_chance_match_of_two_nearly_empty_columns_gets_its_true_pvalue(ones, expected):
    x = np.arange(200) < ones
    assert stats.kendalltau(x, x).pvalue < 1e-40
    assert bt.kendall_test(x, x).pvalue == pytest.approx(expected)


def sparse_counts(rng, n=200, p=600):
    """Half zeros, a tenth missing, 100 nearly empty columns, and five modules of 20."""
    module = np.where(np.arange(p) < 100, np.arange(p) // 20, -1 - np.arange(p))
    levels = rng.standard_normal((n, p))
    levels[:, :100] += np.repeat(rng.standard_normal((n, 5)), 20, axis=1)
    counts = 1.0 * rng.poisson(np.exp(levels - 0.4))
    counts[:, -100:] *= rng.random((n, 100)) < rng.uniform(0.01, 0.1, 100)
    counts[rng.random((n, p)) < 0.1] = np.nan
    return counts, module


@pytest.mark.parametrize("seed", range(3))
def test_false_discoveries_stay_rare_on_sparse_counts(seed):
    counts, module = sparse_counts(np.random.default_rng(seed))
    pairs = bt.kendall_test(counts).pairs()
    real = module[pairs["first"]] == module[pairs["second"]]
    found = real[pairs["adjusted"] <= 0.05]
    assert found.mean() >= 0.9 and found.sum() > 200 and real[:100].mean() > 0.95


@pytest.mark.long
def test_small_pvalues_are_no_more_common_than_they_say_among_nearly_empty_columns():
    rng = np.random.default_rng(0)
    X = rng.poisson(np.geomspace(0.01, 0.7, 1000), (150, 1000))
    pvalues = bt.kendall_test(X).pairs()["pvalue"].dropna()
    for level in (0.01, 1e-3, 1e-4):
        assert np.mean(pvalues <= level) < 2 * level
    assert pvalues.min() > 1e-8


@given(st.lists(st.floats(0, 1) | st.just(0.01), min_size=1, max_size=20))
def test_adjustments(pvalues):
    given, count = np.array([np.nan, *pvalues]), len(pvalues)
    assert_close(adjusted_pvalues(given, "bh"), [np.nan, *stats.false_discovery_control(pvalues)])
    rising = sorted(pvalues)
    holm = [min(1, max((count - k) * q for k, q in enumerate(rising) if q <= p)) for p in pvalues]
    assert_close(adjusted_pvalues(given, "holm")[1:], holm)
    distinct, places, repeats = np.unique(pvalues, return_inverse=True, return_counts=True)
    assert_close(adjusted_distinct(distinct, repeats, "holm")[places], holm)


def test_pairs_are_named_counted_once_and_best_first_over_several_panels():
    frame = pd.DataFrame(sample(30, 600, "mixed")).add_prefix("s")
    found = bt.kendall_test(frame)
    pairs = found.pairs()
    assert len(pairs) == 600 * 599 // 2 and pairs["pvalue"].is_monotonic_increasing
    assert_close(pairs["adjusted"], stats.false_discovery_control(pairs["pvalue"]))
    pd.testing.assert_frame_equal(found.pairs(7), pairs.head(7))
    assert found.adjusted.equals(found.adjusted.T)
    assert found.tau.loc[pairs["second"][0], pairs["first"][0]] == pairs["tau"][0]
    with pytest.raises(ValueError, match="adjust must be"):
        bt.kendall_test(frame, adjust="bonferroni")
