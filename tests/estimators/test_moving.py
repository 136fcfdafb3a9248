"""Rolling and exponential taus, against the double sum on each row's own weights."""

from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from blocktau._inputs.weighting import Decay
from blocktau.estimators import _moving as moving
from tests.reference import KINDS, assert_close, brute_averaged, brute_matrix, sample, small_tables

GROUPS = [0, 0, 1, 1, 1]


def in_window(X, row, window, **options):
    return brute_matrix(X[max(0, row + 1 - window) : row + 1], **options)


def faded(X, row, halflife, **options):
    past = X[max(0, row - int(498 * halflife)) : row + 1]
    return brute_matrix(past, weights=0.5 ** (np.arange(len(past))[::-1] / halflife), **options)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("variant", "ab")
def test_both_are_the_double_sum_across_blocks_of_bits(kind, variant, simd):
    X = sample(600, 5, kind)
    rolling, fading = (
        bt.rolling_kendall(X, 259, variant=variant),
        bt.ewm_kendall(X, 40, variant=variant),
    )
    assert np.isnan(rolling[:258]).all() and np.isnan(fading[0]).all()
    for row in (258, 259, 599):
        assert_close(rolling[row], in_window(X, row, 259, variant=variant))
        assert_close(fading[row], faded(X, row, 40, variant=variant))


@given(small_tables(), st.integers(2, 8), st.sampled_from("ab"), st.integers(2, 4))
def test_every_row_of_any_small_table(X, span, variant, least):
    options = {"variant": variant, "min_periods": min(least, span)}
    rows = range(len(X))
    expected = [in_window(X, row, span, **options) for row in rows]
    assert_close(bt.rolling_kendall(X, span, **options), expected)
    expected = [faded(X, row, span / 3, **options) for row in rows]
    assert_close(bt.ewm_kendall(X, span / 3, **options), expected)


@pytest.mark.parametrize("filler", [np.nan, 0])
def test_old_rows_still_decide_after_a_long_gap_or_a_long_tie(filler):
    X = sample(700, 3)
    X[50:650, 0] = filler
    found = bt.ewm_kendall(X, 3)
    for row in (649, 650, 651, 699):
        assert_close(found[row], faded(X, row, 3))


def test_no_error_builds_up_over_ten_thousand_updates():
    X = sample(10_000, 4, "mixed")
    rolling, fading = bt.RunningKendall(50), bt.RunningKendall(halflife=2)
    for row in X:
        rolling.update(row), fading.update(row)
    assert_close(rolling.tau, in_window(X, 9999, 50))
    assert_close(fading.tau, faded(X, 9999, 2))
    assert_close(bt.ewm_kendall(X, 2)[-1], fading.tau)
    assert rolling._taus.rows.size < 1000


@pytest.mark.parametrize("averaging", ["block", "row"])
def test_groups_and_steps(averaging):
    X = sample(90, 5, "ties and gaps")
    found = bt.rolling_kendall(X, 30, GROUPS, averaging=averaging)
    assert_close(found[70], brute_averaged(in_window(X, 70, 30), GROUPS, averaging))
    assert_close(bt.rolling_kendall(X, 30, GROUPS, averaging=averaging, step=7), found[::7])
    running = bt.RunningKendall(halflife=9, groups=GROUPS, averaging=averaging).update(X)
    assert_close(running.tau, brute_averaged(faded(X, 89, 9), GROUPS, averaging))


@pytest.mark.parametrize("function", [bt.rolling_kendall, bt.ewm_kendall])
def test_long_steps_and_threads_change_nothing(function, monkeypatch):
    X = sample(400, 5, "mixed")
    expected = function(X, 20, n_jobs=1)
    monkeypatch.setattr(moving, "VALUES_AT_A_TIME", 64)
    np.testing.assert_array_equal(function(X, 20, n_jobs=3), expected)
    monkeypatch.setattr(moving, "updates_pay", lambda *_: False)
    assert_close(function(X, 20, step=9), expected[::9])


@given(small_tables(min_columns=1), st.integers(2, 9), st.sampled_from("ab"))
def test_a_window_counted_afresh_has_the_bits_of_an_updated_one(X, window, variant):
    found = []
    for pay in (True, False):
        with patch.object(moving, "updates_pay", return_value=pay):
            found.append(bt.rolling_kendall(X, window, min_periods=2, variant=variant))
    np.testing.assert_array_equal(*found)


def test_a_long_step_counts_afresh_and_a_short_one_updates():
    columns, window = sample(2520, 300).T, Decay.of_window(250)
    assert moving.updates_pay(columns, np.arange(249, 2520), window)
    assert not moving.updates_pay(columns, np.arange(250, 2520, 250), window)


def test_a_frame_is_labelled_as_by_pandas_and_streamed_rows_follow_their_names():
    frame = pd.DataFrame(sample(20, 3), pd.bdate_range("2020", periods=20), list("bac"))
    found, pearson = bt.rolling_kendall(frame, 5), frame.rolling(5).corr()
    assert found.index.equals(pearson.index) and (found.isna() == pearson.isna()).all(axis=None)
    running = bt.RunningKendall(5).update(frame[:-1]).update(frame.iloc[-1].sort_index())
    assert_close(running.tau.loc[list("bac"), list("bac")], found.loc[frame.index[-1]])
    with pytest.raises(ValueError, match="'c' is not among"):
        running.update(frame[["a", "b"]])
    with pytest.raises(ValueError, match="oldest first"):
        bt.ewm_kendall(frame[::-1], 5)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda X: bt.rolling_kendall(X, "30D"), "window must be"),
        (lambda X: bt.rolling_kendall(X, 5, min_periods=6), "a window has 5 rows"),
        (lambda X: bt.ewm_kendall(X, np.nan), "halflife must be"),
        (lambda X: bt.ewm_kendall(X, 5, step=0), "step must be"),
        (lambda X: bt.RunningKendall(5, halflife=5), "either window or halflife"),
        (lambda X: bt.RunningKendall(5).update(X).update([1, 2]), "unlike a row"),
    ],
)
def test_bad_input_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(sample(20, 3))


def test_an_output_too_large_is_refused_with_the_way_out():
    with pytest.raises(MemoryError, match="RunningKendall"):
        bt.rolling_kendall(np.broadcast_to(0.0, (100_000, 20_000)), 250)
