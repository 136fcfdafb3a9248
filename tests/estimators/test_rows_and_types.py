"""The order of dated rows and the types of columns are treated alike by every function."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from tests.reference import assert_close, sample

DAYS = pd.bdate_range("2023-12-20", periods=40)
LABELS = {
    "timestamps": DAYS,
    "ISO text": DAYS.strftime("%Y-%m-%d"),
    "ISO text with zones": DAYS.tz_localize("Europe/Paris").map(pd.Timestamp.isoformat),
    "day first": DAYS.strftime("%d/%m/%Y"),
    "month first": DAYS.strftime("%m/%d/%Y"),
    "month by name": DAYS.strftime("%d-%b-%Y"),
    "digits": DAYS.strftime("%Y%m%d").astype(int),
    "dates": pd.Index(DAYS.date),
    "periods": DAYS.to_period("D"),
    "arrow": DAYS.astype("timestamp[us][pyarrow]"),
    "categories": pd.CategoricalIndex(DAYS),
    "two levels": pd.MultiIndex.from_arrays([DAYS, range(40)]),
}


def row_by_row(frame):
    running = bt.RunningKendall(10)
    for _, row in frame.iterrows():
        running.update(row)
    return running.tau


THROUGH_TIME = {
    "rolling": lambda frame: bt.rolling_kendall(frame, 10).iloc[-2:],
    "ewm": lambda frame: bt.ewm_kendall(frame, 5).iloc[-2:],
    "running": lambda frame: bt.RunningKendall(10).update(frame).tau,
    "running in parts": lambda frame: bt.RunningKendall(10).update(frame[:9]).update(frame[9:]).tau,
}


@pytest.mark.parametrize("function", THROUGH_TIME.values(), ids=THROUGH_TIME)
@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_dates_in_any_form_must_rise(function, labels):
    frame = pd.DataFrame(sample(40, 2), labels)
    assert_close(function(frame), function(frame.reset_index(drop=True)))
    with pytest.raises(ValueError, match="must rise, oldest first"):
        function(frame[::-1])


def test_dates_must_rise_from_one_update_to_the_next():
    frame = pd.DataFrame(sample(40, 2), LABELS["ISO text"])
    assert_close(row_by_row(frame), bt.kendall_matrix(frame[-10:]))
    with pytest.raises(ValueError, match="must rise"):
        row_by_row(frame[::-1])


@pytest.mark.parametrize("labels", [range(40, 0, -1), [f"case {k}" for k in range(40, 0, -1)]])
def test_labels_that_are_no_dates_may_have_any_order(labels):
    X = sample(40, 2)
    assert_close(THROUGH_TIME["rolling"](pd.DataFrame(X, list(labels))), bt.kendall_matrix(X[-10:]))


STEPS = np.random.default_rng(0).permutation(60)
COLUMNS = {
    "large integers": 2**60 + STEPS,
    "unsigned integers": np.uint64(2**63 + 2**62) + STEPS.astype(np.uint64),
    "nanoseconds": pd.Timestamp("2024-01-01").as_unit("ns") + pd.to_timedelta(STEPS, "ns"),
    "zoned times": pd.to_datetime(STEPS, unit="D", utc=True).tz_convert("Asia/Tokyo"),
    "durations": pd.to_timedelta(STEPS + 2**60, "ns"),
    "nullable integers": pd.array([None if k % 7 == 0 else 2**60 + int(k) for k in STEPS], "Int64"),
    "ordered categories": pd.Categorical(STEPS % 5, [3, 0, 4, 1, 2], ordered=True),
}


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_a_running_matrix_keeps_the_order_of_every_type_beside_floats(column):
    frame = pd.DataFrame({"exact": column, "float": STEPS + 4 * sample(60, 1)[:, 0]})
    running = bt.RunningKendall(60).update(frame[:1]).update(frame[1:25]).update(frame[25:])
    assert_close(running.tau, bt.kendall_matrix(frame))


@given(st.lists(st.integers(2**61, 2**62) | st.integers(2**61, 2**61 + 3), min_size=2, max_size=9))
def test_large_integers_in_lists_are_never_merged(values):
    rows, running = (
        [[value, k + 0.5] for k, value in enumerate(values)],
        bt.RunningKendall(9, min_periods=2, variant="a"),
    )
    for row in rows:
        running.update(row)
    assert_close(running.tau, bt.kendall_matrix(rows, variant="a"))


def test_integers_that_outgrow_floats_are_refused_and_change_nothing():
    running = bt.RunningKendall(3).update([[1, 1.5], [2, 2.5]])
    with pytest.raises(ValueError, match="Subtract an offset"):
        running.update([2**60, 0.5])
    assert running.update([3, 3.5]).tau[0, 1] == 1
