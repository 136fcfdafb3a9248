"""The same values give the same answer in every container that the library accepts."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, strategies as st
from scipy import stats

import blocktau as bt
from tests.reference import assert_close, sample

pl, xr = pytest.importorskip("polars"), pytest.importorskip("xarray")
pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
N = 12


def in_two_chunks(column):
    return pa.chunked_array([pa.array(column[:5]), pa.array(column[5:])])


def backed_by_arrow(column):
    return pd.Series(pd.arrays.ArrowExtensionArray(pa.array(column)), column.index)


def enum(column):
    text = column.cat.rename_categories(str)
    values = [None if pd.isna(x) else x for x in text]
    return pl.Series(values, dtype=pl.Enum(text.cat.categories.tolist()))


ANY_COLUMN = [
    lambda column: column,
    lambda column: column.array,
    pd.Index,
    pa.array,
    in_two_chunks,
    backed_by_arrow,
]
NUMBERS = [
    *ANY_COLUMN,
    list,
    np.asarray,
    np.ma.masked_invalid,
    lambda column: column.astype("Float64"),
    lambda column: pl.Series(column.to_numpy(), nan_to_null=True),
    lambda column: xr.DataArray(column.to_numpy()),
    xr.DataArray.from_series,
]
TABLES = [
    lambda frame: frame,
    pa.Table.from_pandas,
    pa.RecordBatch.from_pandas,
    lambda frame: frame.apply(backed_by_arrow),
]
LABELLED = [*TABLES[:3], xr.DataArray, xr.Dataset.from_dataframe]
levels = st.lists(st.sampled_from([0, 1, 2, 3, np.nan]), min_size=N, max_size=N).map(np.array)


def scipys(x, y):
    both = ~np.isnan(x + y)
    return stats.kendalltau(x[both], y[both]).statistic if both.sum() > 1 else np.nan


def categories(codes, labels):
    return pd.Series(
        pd.Categorical.from_codes(np.nan_to_num(codes, nan=-1).astype(int), labels, True)
    )


@given(levels, levels, st.permutations([1, 2, 3, 4]))
def test_a_column_keeps_its_order_and_its_gaps_in_every_container(x, y, labels):
    columns = [make(pd.Series(x, dtype=float)) for make in NUMBERS]
    columns += [make(categories(x, labels)) for make in [*ANY_COLUMN, enum]]
    for column in columns:
        assert_close(bt.cross_kendall(column, y), scipys(x, y))


@given(levels, levels, st.permutations([1, 2, 3, 4]))
def test_a_table_keeps_its_order_and_its_gaps_in_every_container(x, y, labels):
    frame = pd.DataFrame({"x": categories(x, labels), "y": y.astype(float)})
    tables = [make(frame) for make in TABLES]
    for table in [*tables, pl.DataFrame({"x": enum(frame["x"]), "y": frame["y"].to_numpy()})]:
        assert_close(bt.kendall_matrix(table).loc["x", "y"], scipys(x, y))
        assert_close(bt.RunningKendall(N).update(table).tau.loc["x", "y"], scipys(x, y))


def dated(n=60):
    return pd.DataFrame(sample(n, 3), pd.date_range("2024", periods=n, name="day"), list("abc"))


@pytest.mark.parametrize("make", LABELLED)
def test_rows_are_matched_by_their_labels_in_every_container(make):
    frame = dated()
    z, weights = frame["c"], frame["c"].abs()
    assert_close(bt.cross_kendall(frame, make(frame[::-1])), bt.kendall_matrix(frame))
    expected = bt.conditional_kendall_matrix(frame, z, [0], bandwidth=2)
    for backward in (z[::-1], xr.DataArray(z[::-1]), make(z[::-1].to_frame())):
        found = bt.conditional_kendall_matrix(make(frame), backward, [0], bandwidth=2)
        assert_close(found, expected)
    expected, backward = bt.kendall_matrix(frame, weights=weights), xr.DataArray(weights[::-1])
    assert_close(bt.kendall_matrix(make(frame), weights=backward), expected)
    assert_close(bt.cross_kendall(frame.to_numpy(), make(frame), weights=backward), expected)


def test_groups_are_matched_by_their_coordinate():
    groups = pd.Series({"c": 0, "b": 1, "a": 1})
    found = bt.intergroup_tau(dated(), xr.DataArray(groups))
    assert_close(found.between, bt.intergroup_tau(dated(), [1, 1, 0]).between)


@pytest.mark.parametrize("make", LABELLED)
def test_dates_must_rise_in_every_container(make):
    frame = dated()
    pd.testing.assert_frame_equal(
        bt.ewm_kendall(make(frame), 5), bt.ewm_kendall(frame, 5), check_names=False
    )
    for call in (lambda table: bt.ewm_kendall(table, 5), bt.RunningKendall(5).update):
        with pytest.raises(ValueError, match="must rise, oldest first"):
            call(make(frame[::-1]))


def test_a_column_of_falling_dates_is_refused():
    with pytest.raises(ValueError, match="column 'day' fall"):
        bt.ewm_kendall(pl.from_pandas(dated()[::-1].reset_index()), 5)


def test_three_dimensions_are_refused():
    with pytest.raises(ValueError, match=r"\.sel\(\)"):
        bt.kendall_matrix(xr.DataArray(np.zeros((3, 3, 3))))


@given(levels, levels, st.permutations([1, 2, 3, 4]), st.integers(1, N - 1), st.booleans())
def test_parts_with_different_categories_give_the_same_tau_or_a_refusal(x, y, labels, cut, text):
    labels = [f"level {k}" for k in labels] if text else labels
    frame = pd.DataFrame({"x": categories(x, labels), "y": y})
    parts = [
        part.assign(x=part["x"].cat.remove_unused_categories())
        for part in (frame[:cut], frame[cut:])
    ]
    seen = [part["x"].cat.categories.tolist() for part in parts]
    if not text and all(own == sorted(own) for own in seen):  # then they are taken as numbers
        x = frame["x"].to_numpy(float)
    try:
        running = bt.RunningKendall(N).update(parts[0]).update(parts[1])
    except ValueError as refusal:
        assert "CategoricalDtype" in str(refusal)
        assert not (set(seen[0]) <= set(seen[1]) or set(seen[1]) <= set(seen[0]))
    else:
        assert_close(running.tau.loc["x", "y"], scipys(x, y))


@pytest.mark.parametrize("labels", [[5, 4, 3, 2, 1], [2, 5, 1, 4, 3], list("edcba")])
def test_single_rows_keep_the_order_of_the_categories_seen_before(labels):
    X = sample(60, 2)
    frame = pd.DataFrame({"x": pd.qcut(X[:, 0], 5, labels=labels), "y": X[:, 1]})
    running = bt.RunningKendall(60).update(frame.iloc[[0]])
    for row in range(1, 60):
        running.update(frame.iloc[row])
    assert_close(running.tau, bt.kendall_matrix(frame))


def test_categories_after_their_bare_labels_are_refused():
    frame = pd.DataFrame({"x": pd.Categorical([2, 1], [2, 1], True), "y": [0.5, 1.5]})
    with pytest.raises(ValueError, match=r"iloc\[\[i\]\]"):
        bt.RunningKendall(5).update(frame.iloc[0]).update(frame[1:])


@pytest.mark.parametrize("make", LABELLED)
def test_row_numbers_are_labels_too(make):
    frame = pd.DataFrame(sample(30, 2), columns=list("ab"))
    assert_close(bt.cross_kendall(frame, make(frame[::-1])), bt.kendall_matrix(frame))
    assert_close(bt.cross_kendall(frame[:-1], make(frame[1:])), bt.kendall_matrix(frame[1:-1]))


def test_a_stream_refuses_falling_dates_in_a_column_or_a_coordinate():
    backward = dated().iloc[[5, 4, 4, 3]]
    with pytest.raises(ValueError, match="must rise"):
        bt.RunningKendall(5).update(pl.from_pandas(backward.reset_index()))
    rows = xr.DataArray(backward)
    with pytest.raises(ValueError, match="must rise"):
        bt.RunningKendall(5).update(rows[0]).update(rows[1])


@pytest.mark.parametrize("make", LABELLED)
def test_other_functions_take_every_labelled_container(make):
    frame, model = dated(), pytest.importorskip("blocktau.covariance").BlockKendallCovariance
    assert_close(model().fit(make(frame)).covariance_, model().fit(frame).covariance_)
    tau = bt.kendall_matrix(frame)
    assert_close(*(bt.structure.groups_from_matrix(each, 2) for each in (make(tau), tau)))


@pytest.mark.parametrize("make", [pa.array, pl.Series, xr.DataArray, pd.Index])
def test_categories_are_chosen_in_every_container(make):
    X, z = sample(40, 2), ["u", "v"] * 20
    assert_close(bt.conditional_kendall_matrix(X, z, make(["v"]))[0], bt.kendall_matrix(X[1::2]))
