from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy.stats import chisquare

import blocktau as bt
from blocktau.kernels import PlainTaus
from blocktau.schemes import Block, choose_pairs
from tests.reference import (
    AVERAGINGS,
    assert_close,
    brute_averaged,
    brute_intergroup,
    brute_matrix,
    golden_cases,
    sample,
    small_tables,
)

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
GROUPS = list("bacabcbbc")


@pytest.mark.parametrize("case", golden_cases("kendall") + golden_cases("averaged"))
def test_golden_cases(simd, case):
    result = bt.kendall_matrix(np.array(case["X"], float), **case["options"])
    assert_close(result, np.array(case["tau"], float))


@given(small_tables(), st.sampled_from(AVERAGINGS[:4]), st.sampled_from("ab"), st.data())
def test_each_averaging_is_the_mean_of_its_pairs(X, averaging, variant, data):
    groups = data.draw(st.lists(st.integers(0, 2), min_size=X.shape[1], max_size=X.shape[1]))
    options = {
        "averaging": averaging,
        "variant": variant,
        "min_periods": data.draw(st.integers(2, 6)),
    }
    tau = brute_matrix(X, variant, options["min_periods"])
    assert_close(bt.kendall_matrix(X, groups, **options), brute_averaged(tau, groups, averaging))
    expected = brute_intergroup(tau, groups, averaging)
    assert_close(bt.intergroup_tau(X, groups, **options).tau, expected)


@pytest.mark.parametrize("min_periods", [2, 20, 25])
def test_gaps_are_treated_as_pandas_does(min_periods):
    X = pd.DataFrame(sample(30, 6, "ties and gaps"), columns=list("uvwxyz"))
    expected = X.corr("kendall", min_periods=min_periods)
    pd.testing.assert_frame_equal(bt.kendall_matrix(X, min_periods=min_periods), expected)


@pytest.mark.parametrize("averaging", AVERAGINGS)
def test_block_of_single_columns_equals_naive(averaging):
    X = sample(20, 5)
    assert_close(bt.kendall_matrix(X, range(5), averaging=averaging), brute_matrix(X))
    between = bt.intergroup_tau(X, range(5), averaging=averaging).tau
    assert_close(between, np.where(np.eye(5), np.nan, brute_matrix(X)))


def test_blocks_limits_what_is_averaged():
    X, groups = sample(30, 9), np.array(GROUPS)
    tau, in_block = brute_matrix(X), np.outer(groups == "a", groups == "c")
    expected = np.where(in_block | in_block.T, brute_averaged(tau, GROUPS, "block"), tau)
    assert_close(bt.kendall_matrix(X, groups, blocks=[("c", "a")]), expected)
    assert_close(bt.kendall_matrix(X, groups, blocks=[]), tau)
    between = bt.intergroup_tau(X, groups, blocks=[("c", "a")]).between
    assert np.argwhere(~np.isnan(between)).tolist() == [[0, 2], [2, 0]]


def test_groups_by_name_follow_the_names_not_the_order():
    X = pd.DataFrame(sample(30, 9), columns=list("rstuvwxyz"))
    named = pd.Series(GROUPS, X.columns)[::-1]
    expected = brute_intergroup(brute_matrix(X), GROUPS, "row")
    for groups in (named, named.to_dict(), pd.Series(GROUPS), pd.Categorical(GROUPS)):
        result = bt.intergroup_tau(X, groups, averaging="row")
        assert result.labels == list(result.tau.index) == list(result.tau.columns) == list("abc")
        assert_close(result.tau, expected)


def test_a_gap_propagates_to_every_estimate_that_uses_its_column():
    X, groups = sample(20, 6), [0, 0, 1, 1, 2, 2]
    X[3, 1] = np.nan
    plain = bt.kendall_matrix(X, nan_policy="propagate")
    np.testing.assert_array_equal(np.isnan(plain), np.isin(np.indices((6, 6)), 1).any(axis=0))
    block = bt.intergroup_tau(X, groups, nan_policy="propagate").tau
    np.testing.assert_array_equal(np.isnan(block), np.isin(np.indices((3, 3)), 0).any(axis=0))
    row = bt.intergroup_tau(X, groups, averaging="row", nan_policy="propagate").tau
    assert np.argwhere(np.isnan(row)).tolist() == [[0, 0]]


def test_random_over_every_pair_is_block_and_a_seed_repeats_it():
    X, groups = sample(25, 7), [0, 1, 0, 1, 1, 0, 1]
    everything = bt.kendall_matrix(X, groups, averaging="random", n_pairs=12)
    assert_close(everything, bt.kendall_matrix(X, groups))
    drawn = [bt.intergroup_tau(X, groups, averaging="random", rng=s).tau[0, 1] for s in (1, 1, 2)]
    assert drawn[0] == drawn[1] != drawn[2]
    assert bt.kendall_matrix(X, groups, averaging="random", rng=1)[0, 1] == drawn[0]


@pytest.mark.parametrize("n_pairs", [2, 5])
def test_random_draws_every_set_of_pairs_equally_often(n_pairs):
    first, second = choose_pairs("random", Block(2, 4, n_pairs, np.random.default_rng(0), 20_000))
    sets, counts = np.unique(4 * first + second, axis=0, return_counts=True)
    assert list(map(tuple, sets)) == list(combinations(range(8), n_pairs))
    assert chisquare(counts).pvalue > 0.001


@pytest.mark.parametrize("averaging", ["row", "diag", "random"])
def test_partial_averagings_compute_only_their_own_pairs(averaging, monkeypatch):
    computed, pairs = [], PlainTaus.pairs
    monkeypatch.setattr(PlainTaus, "pairs", lambda s, a, b: computed.extend(a) or pairs(s, a, b))
    monkeypatch.setattr(PlainTaus, "panels", None)
    monkeypatch.setattr(PlainTaus, "block_sums", None)
    bt.intergroup_tau(sample(20, 30), [0] * 10 + [1] * 20, averaging=averaging)
    assert len(computed) == 10


def test_a_result_does_not_change_with_its_input_afterwards():
    X = sample(20, 9)
    expected = brute_intergroup(brute_matrix(X), GROUPS, "diag")
    result = bt.intergroup_tau(X, GROUPS, averaging="diag")
    X[:] = 0
    assert_close(result.tau, expected)


@pytest.mark.parametrize("averaging", AVERAGINGS)
@pytest.mark.parametrize("blocks", [None, [("a", "b")]])
def test_averaging_a_known_matrix_gives_the_same(averaging, blocks):
    X, options = (
        sample(30, 9, "ties and gaps"),
        {"averaging": averaging, "blocks": blocks, "rng": 4},
    )
    known = bt.average_blocks(bt.kendall_matrix(X), GROUPS, **options)
    assert_close(known, bt.kendall_matrix(X, GROUPS, **options))


def test_the_transposed_row_takes_the_larger_groups_first_column():
    X = sample(40, 5)
    plain, averaged = (
        bt.kendall_matrix(X),
        bt.kendall_matrix(X, [*"aabbb"], averaging="row_transposed"),
    )
    assert averaged[1, 4] == pytest.approx(plain[:2, 2].mean())


def test_for_groups_of_one_size_the_transposed_row_is_the_row():
    X = sample(40, 6)
    averaged = bt.kendall_matrix(X, [*"aaabbb"], averaging="row_transposed")
    assert averaged[1, 4] == pytest.approx(bt.kendall_matrix(X)[0, 3:].mean())


def test_the_shuffled_diagonal_repeats_no_column_and_draws_each_matching_equally_often():
    rng = np.random.default_rng(0)
    first, second = bt.estimators.pairs_between("shuffled_diag", 3, 4, 2, rng, 36_000)
    assert (first[:, 0] != first[:, 1]).all() and (second[:, 0] != second[:, 1]).all()
    counts = np.unique(np.sort(10 * first + second), axis=0, return_counts=True)[1]
    assert len(counts) == 36 and np.abs(counts - 1000).max() < 120


@pytest.mark.parametrize("averaging", ["block", "row", "diag", "random", np.median])
@pytest.mark.parametrize("n", [6, 60])
def test_a_small_call_gives_what_a_planned_one_does(averaging, n, request):
    rng = np.random.default_rng(n)
    X, z = rng.normal(size=(n, 9)).round(1), rng.random(n)

    def results():
        for groups in "aaaabbbbb", "abababaab", "abcabcaad", "bbbbaaaaa":
            options = {"groups": list(groups), "averaging": averaging, "rng": 0}
            yield bt.kendall_matrix(X, **options)
            yield bt.intergroup_tau(X, **options).tau
            yield bt.conditional_kendall_matrix(X, z, [0.3, 0.6], bandwidth=0.9, **options)

    small = list(results())
    request.getfixturevalue("planned")
    for found, expected in zip(small, results(), strict=True):
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-12)
