"""Weights on the rows, and the taus between two tables."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from tests.reference import (
    KINDS,
    assert_close,
    brute_averaged,
    brute_intergroup,
    brute_matrix,
    sample,
    small_tables,
)

GROUPS = [0, 0, 1, 1, 1, 2, 2, 0]
WEIGHTS = np.random.default_rng(0).exponential(size=60) * (np.arange(60) % 7 > 0)
FRAME = pd.DataFrame(sample(60, 8, "mixed"), pd.bdate_range("2020", periods=60), list("abcdefgh"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("variant", "ab")
def test_weighted_taus_are_the_double_sum(kind, variant):
    X, options = sample(60, 8, kind), {"weights": WEIGHTS, "variant": variant}
    expected = brute_matrix(X, variant, weights=WEIGHTS)
    assert_close(bt.kendall_matrix(X, **options), expected)
    assert_close(bt.cross_kendall(X[:, :3], X[:, 3:], **options), expected[:3, 3:])
    for averaging in ("block", "diag"):
        found = bt.kendall_matrix(X, GROUPS, averaging=averaging, **options)
        assert_close(found, brute_averaged(expected, GROUPS, averaging))
        means = bt.intergroup_tau(X, GROUPS, averaging=averaging, **options)
        assert_close(means.tau, brute_intergroup(expected, GROUPS, averaging))


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
def test_equal_weights_give_the_plain_taus_and_errors_and_zero_leaves_a_row_out(scale):
    X, kept = sample(60, 8), WEIGHTS > 0
    plain = bt.intergroup_tau(X[kept], GROUPS)
    X[~kept] = np.nan
    weighted = bt.intergroup_tau(X, GROUPS, weights=scale * kept, nan_policy="raise")
    assert_close(weighted.tau, plain.tau)
    assert_close(weighted.se, plain.se)


def test_a_series_of_weights_follows_its_labels():
    shuffled = pd.Series(WEIGHTS, FRAME.index).sample(frac=1, random_state=0)
    expected = bt.kendall_matrix(FRAME, weights=WEIGHTS)
    assert_close(bt.kendall_matrix(FRAME, weights=shuffled), expected)
    assert_close(bt.cross_kendall(FRAME, FRAME["a"][::-1], weights=shuffled), expected["a"])


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (-WEIGHTS, "negative in row 1"),
        (np.where(WEIGHTS > 0, 1, np.nan), "NaN in row 0"),
        (WEIGHTS + np.inf, "infinite"),
        (0 * WEIGHTS, "all are zero"),
        (np.eye(60)[0], "all but one"),
        (WEIGHTS[:8], "each of the 60 rows"),
        (pd.Series(WEIGHTS), "different indexes"),
        (["a"] * 60, "must hold numbers"),
    ],
)
def test_bad_weights_are_refused(weights, cause):
    with pytest.raises(ValueError, match=cause):
        bt.kendall_matrix(FRAME, weights=weights)


@pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
@given(small_tables(), st.sampled_from("ab"))
def test_cross_taus_are_a_corner_of_the_matrix(X, variant):
    found = bt.cross_kendall(X[:, :1], X[:, 1:], variant=variant)
    assert_close(found, brute_matrix(X, variant)[:1, 1:])


def test_cross_taus_over_several_panels():
    X = sample(12, 1200)
    assert_close(bt.cross_kendall(X[:, :600], X[:, 600:]), brute_matrix(X)[:600, 600:])


def test_a_single_series_gives_a_tau_for_each_column_and_indexes_are_matched():
    whole, values = bt.kendall_matrix(FRAME), FRAME.to_numpy()
    pd.testing.assert_series_equal(bt.cross_kendall(FRAME, FRAME["b"][::-1]), whole["b"])
    pd.testing.assert_series_equal(bt.cross_kendall(FRAME["b"], FRAME), whole["b"])
    assert_close(bt.cross_kendall(values[:, 1], values), whole["b"])
    assert bt.cross_kendall(FRAME["a"], FRAME["b"]) == whole.loc["a", "b"]
    assert_close(bt.cross_kendall(FRAME[:50], FRAME[10:]), bt.kendall_matrix(FRAME[10:50]))
    for other, cause in [(FRAME.reset_index(drop=True), "in common"), (values[1:], "59")]:
        with pytest.raises(ValueError, match=cause):
            bt.cross_kendall(FRAME, other)


@pytest.mark.parametrize("scale", [1e-307, 2.0**-1060, 1e305])
def test_the_scale_of_the_weights_does_not_matter(scale):
    X, weights = sample(40, 3), np.arange(40) / 64
    expected = bt.kendall_matrix(X, weights=weights)
    assert_close(bt.kendall_matrix(X, weights=scale * weights), expected)
