import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy.stats import false_discovery_control, kendalltau

import blocktau as bt
from blocktau._inference.adjustment import PvalueBins
from blocktau._inference.pvalues import UntiedTests
from blocktau.estimators import _top_pairs
from blocktau.kernels import source
from tests.reference import KINDS, sample, small_tables

pytestmark = [
    pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning"),
    pytest.mark.filterwarnings("ignore::blocktau.CalibrationWarning"),
]
ADJUSTMENTS = ["bh", "holm", "none"]


@pytest.fixture
def many_tiles(monkeypatch):
    monkeypatch.setattr(source, "PANEL_WIDTH", 7)
    monkeypatch.setattr(_top_pairs, "SPARE", 2)


def assert_is_the_full_tests(X, k, Y=None, **options):
    found, full = bt.top_pairs(X, k, Y=Y, **options), bt.kendall_test(X, Y, **options).pairs(k)
    pd.testing.assert_frame_equal(
        found.drop(columns=["adjusted", "adjusted_is_bound"]), full.drop(columns="adjusted")
    )
    exact = ~found.adjusted_is_bound
    np.testing.assert_allclose(found.adjusted[exact], full.adjusted[exact], rtol=1e-12)
    assert (found.adjusted / full.adjusted)[~exact].between(1 - 1e-12, 1.001).all()
    return found


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("adjust", ADJUSTMENTS)
@pytest.mark.parametrize("k", [1, 9, 5000])
def test_the_rows_are_those_of_the_full_test(many_tiles, kind, adjust, k):
    for n in (12, 30):
        X = sample(n, 40, kind)
        assert_is_the_full_tests(X, k, adjust=adjust)
        assert_is_the_full_tests(X[:, :25], k, X[:, 25:], adjust=adjust)


@given(small_tables(), st.integers(1, 8), st.sampled_from(ADJUSTMENTS))
def test_any_small_table(X, k, adjust):
    assert_is_the_full_tests(X, k, adjust=adjust, min_periods=2)


def test_a_time_series_and_its_labels(many_tiles):
    X = pd.DataFrame(sample(80, 12).cumsum(axis=0), columns=list("abcdefghijkl"))
    assert_is_the_full_tests(X, 5, hac_lags=3)
    assert_is_the_full_tests(X.iloc[:, 1:], 5, X["a"])


def test_p_values_that_round_to_zero_are_ordered_by_tau(many_tiles):
    rng = np.random.default_rng(0)
    X = (rng.normal(size=(2000, 1)) + 0.1 * rng.normal(size=(2000, 20))).round(2)
    assert not assert_is_the_full_tests(X, 6).pvalue.any()


def test_only_the_false_discovery_rate_needs_a_bound(many_tiles):
    X = np.random.default_rng(0).normal(size=(60, 150)).round(1)
    assert not assert_is_the_full_tests(X, 3, adjust="holm").adjusted_is_bound.any()
    bins = PvalueBins.empty()
    pvalues = np.array([0.3, 0.5, 0.5001, 0.5001, 0.5002])
    bins.tally(pvalues[None], False)
    (lower,), (upper,) = bins.adjusted(pvalues[:1], "bh")
    assert lower < upper == false_discovery_control(pvalues)[0] < 1.001 * lower


@pytest.mark.parametrize(("n", "method"), [(12, "exact"), (25, "asymptotic")])
def test_the_table_for_untied_columns_gives_scipys_values(n, method, monkeypatch):
    X = np.random.default_rng(0).normal(size=(n, 30))
    monkeypatch.setattr(UntiedTests, "pay_off", lambda *_: True)
    found = bt.kendall_test(X).pairs()
    pairs = zip(found["first"], found["second"], strict=True)
    pvalues = [kendalltau(X[:, a], X[:, b], method=method).pvalue for a, b in pairs]
    np.testing.assert_allclose(found.pvalue, pvalues, rtol=1e-9)
    np.testing.assert_allclose(found.adjusted, false_discovery_control(pvalues), rtol=1e-9)
    monkeypatch.setattr(UntiedTests, "pay_off", lambda *_: False)
    pd.testing.assert_frame_equal(bt.kendall_test(X).pairs(), found)


def test_it_needs_no_room_for_the_matrix(monkeypatch):
    monkeypatch.setattr("blocktau._limits.available_bytes", lambda: 2**26)
    X = sample(12, 4000)
    with pytest.raises(MemoryError, match="top_pairs"):
        bt.kendall_test(X)
    assert len(bt.top_pairs(X, 3)) == 3


@pytest.mark.parametrize("k", [0, 2.5, True, None])
def test_k_must_be_a_count(k):
    with pytest.raises(ValueError, match="k must be a whole number"):
        bt.top_pairs(sample(20, 3), k)


@pytest.mark.parametrize("test", [bt.top_pairs, bt.kendall_test])
def test_a_warning_points_at_the_caller(test):
    X = sample(200, 3).cumsum(axis=0)
    X[:, 0] = 1
    with pytest.warns((bt.UndefinedTauWarning, bt.CalibrationWarning)) as caught:
        test(X)
    assert {warning.filename for warning in caught} == {__file__}
