"""Inputs that have tripped other libraries."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from tests.reference import assert_close, brute_matrix, sample


def tau(x, y, **options):
    return bt.kendall_matrix(pd.DataFrame({"x": x, "y": y}), **options).iloc[0, 1]


@pytest.mark.parametrize("n", [2, 500, 46_342, 70_000, 100_000])
@pytest.mark.parametrize("run", [1, 3])
def test_perfect_order_is_exactly_one(simd, n, run):
    x = np.arange(n * run) // run
    assert tau(x, x) == 1
    assert tau(x, -x) == -1


def test_ties():
    assert_close(tau([1, 1, 2, 3], [1, 2, 2, 3]), 0.8)
    assert_close(tau([1, 1, 2, 3], [1, 2, 2, 3], variant="a"), 2 / 3)


def test_joint_ties_in_either_order():
    x, y = [0, 0, 0, 1, 1], [2, 2, 5, 1, 5]
    assert_close([tau(x, y), tau(y, x)], -(48**-0.5))


@pytest.mark.parametrize(
    "x",
    [
        [1, np.nan, 3, 4],
        *(pd.array([1, None, 3, 4], dtype) for dtype in ("Int64", "UInt8", "Float32", "object")),
        pd.array([1, None, 3, 4], "int64[pyarrow]"),
        pd.array([2**62, None, 2**62 + 1, 2**62 + 2], "Int64"),
        pd.Categorical(["z", None, "m", "a"], ["z", "m", "a"], ordered=True),
        [Decimal(1), None, Decimal("1.000000000000000000001"), Decimal(2)],
        pd.to_datetime(["2020-01-01", None, "2020-01-03", "2020-01-04"], utc=True),
        pd.arrays.SparseArray([1, np.nan, 3, 4]),
    ],
)
def test_gaps_are_deleted_pairwise(x):
    assert_close(tau(x, [2, 9, 1, 5]), 1 / 3)


def test_masked_values_are_gaps():
    X = np.ma.masked_equal([[1, 2], [-99, 9], [3, 1], [4, 5]], -99)
    assert_close(bt.kendall_matrix(X)[0, 1], 1 / 3)


def test_infinities_tie_with_each_other_and_so_do_signed_zeros():
    assert_close(tau([np.inf, np.inf, 0], [3, 2, 1]), 2 / 6**0.5)
    assert_close(tau([0.0, -0.0, -np.inf], [3, 2, 1]), 2 / 6**0.5)


@pytest.mark.parametrize(
    "x",
    [
        np.array([-(2**63), 2**53, 2**53 + 1, 2**63 - 1]),
        np.array([0, 2**63, 2**63 + 1, 2**64 - 1], np.uint64),
        np.array([0, 10**30, 10**30 + 1, 10**31], object),
        1 + np.arange(4, dtype=np.longdouble) * np.finfo(np.longdouble).eps,
    ],
)
def test_numbers_that_a_float_would_merge_stay_apart(x):
    y = [1, 3, 2, 4]
    assert_close(tau(x, np.array(y, float)), 2 / 3)
    assert_close(bt.kendall_matrix(np.column_stack([x, np.array(y, x.dtype)]))[0, 1], 2 / 3)


def test_a_float_in_a_nested_list_does_not_round_its_integers():
    X = [[0, 1.5], [2**53, 3], [2**53 + 1, 2], [2**60, 4]]
    assert_close(bt.kendall_matrix(X)[0, 1], 2 / 3)


def test_a_constant_column_is_nan_with_a_warning_and_its_block_averages_the_rest():
    X = pd.DataFrame(sample(30, 4), columns=["a", "flat", "c", "d"]).assign(flat=7.0)
    with pytest.warns(bt.UndefinedTauWarning, match="'flat': constant") as caught:
        averaged = bt.kendall_matrix(X, [0, 0, 1, 1])
    assert caught[0].filename == __file__
    assert np.isnan(averaged.loc["a", "flat"])
    assert_close(averaged.loc["a", "c"], brute_matrix(X)[0, 2:].mean())


def test_an_empty_column_is_nan_with_a_warning():
    with pytest.warns(bt.UndefinedTauWarning, match="'x': fewer than 2"):
        assert np.isnan(tau([None, None, None], [1, 2, 3]))


def read_only(X):
    X = X.copy()
    X.flags.writeable = False
    return X


@pytest.mark.parametrize(
    "form",
    [
        read_only,
        np.asfortranarray,
        lambda X: np.repeat(np.repeat(X, 2, axis=0), 3, axis=1)[::2, ::3],
        lambda X: X[::-1],
        lambda X: X.astype(np.float32),
        lambda X: X.astype(np.float16),
        lambda X: X.astype(">f8"),
        lambda X: X.astype(np.int8),
        lambda X: X.tolist(),
        lambda X: np.frombuffer(b"\0" + X.tobytes(), offset=1).reshape(X.shape),
        lambda X: pd.DataFrame(X).astype({0: "int32", 1: "Float64", 2: "object"}),
    ],
)
def test_the_form_of_an_array_does_not_matter(form):
    X = sample(40, 5, "ties")
    np.testing.assert_array_equal(bt.kendall_matrix(form(X)), bt.kendall_matrix(X))


@pytest.mark.parametrize(
    "form", [np.asarray, pd.DataFrame, lambda X: pd.DataFrame(X, dtype="boolean")]
)
def test_booleans_are_zeros_and_ones(form):
    X = sample(40, 3) > 0
    assert_close(bt.kendall_matrix(form(X)), brute_matrix(X))


X4 = sample(10, 4)


@pytest.mark.parametrize(
    ("X", "options", "cause"),
    [
        (pd.DataFrame({"x": [1, 2], "name": ["a", "b"]}), {}, "'name' is not numeric.*text"),
        ([[1, "2"], [2, "10"]], {}, "Column 1 .*text"),
        (pd.DataFrame({"c": pd.Categorical([1, 2])}), {}, "'c' is an unordered"),
        (X4 * 1j, {}, "complex"),
        (X4[:1], {}, "at least 2 rows"),
        (X4[:, 0], {}, "two dimensions"),
        (X4[:, :0], {}, "no columns"),
        ([[1, 2], [3]], {}, "equal length"),
        (X4, {"groups": [0, 0, 1]}, "length 3, but there are 4 columns"),
        (X4, {"groups": [0, np.nan, 1, 1]}, "missing label for column 1"),
        (X4, {"groups": {0: "a", 1: "a", 2: "b"}}, "no entry for column 3"),
        (X4, {"averaging": "mean"}, "Unknown averaging 'mean'"),
        (X4, {"groups": [0, 1, 1, 1], "averaging": "diag", "n_pairs": 2}, "n_pairs is 2.*only 1"),
        (X4, {"groups": [0, 0, 1, 1], "averaging": "row", "n_pairs": 3}, "n_pairs is 3.*only 2"),
        (X4, {"groups": [0, 0, 1, 1], "averaging": "random", "n_pairs": 5}, "only 4"),
        (X4, {"groups": [0, 0, 1, 1], "averaging": "row", "n_pairs": 0}, "n_pairs must"),
        (X4, {"groups": [0, 0, 1, 1], "blocks": [(0, 2)]}, "blocks names 2"),
        (X4, {"groups": [0, 0, 1, 1], "blocks": (0, 1)}, "pairs of group labels"),
        (X4, {"groups": [0, 0, 1, 1], "blocks": [(1, 1)]}, "never averaged"),
        (X4, {"variant": "c"}, "variant"),
        (X4, {"nan_policy": "drop"}, "nan_policy"),
        (X4, {"min_periods": 2.5}, "min_periods"),
        (X4, {"n_jobs": 0}, "n_jobs"),
        ([[1, 2], [2, np.nan]], {"nan_policy": "raise"}, "missing .* column 1"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(X, options, cause):
    with pytest.raises(ValueError, match=cause):
        bt.kendall_matrix(X, **options)


def test_a_matrix_that_cannot_fit_is_refused_before_any_work():
    unreadable = np.broadcast_to(np.array("text"), (3, 2_000_000))
    with pytest.raises(MemoryError, match="2,000,000 x 2,000,000"):
        bt.kendall_matrix(unreadable)
