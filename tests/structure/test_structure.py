import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from blocktau.models import Gaussian, Structure, Student
from tests.reference import sample


def grouped(sizes, tau, n, seed=0, model=Gaussian):
    """Shuffled columns, and their groups."""
    rng, structure = np.random.default_rng(seed), Structure(sizes, tau)
    order = rng.permutation(sum(sizes))
    return model(structure).sample(rng, (1, n))[0].T[:, order], structure.groups[order]


def uneven_within(sizes, n, seed):
    """One factor for all, and one for each group with loadings that differ."""
    rng, groups = np.random.default_rng(seed), np.repeat(range(len(sizes)), sizes)
    own = rng.uniform(0.3, 0.8, len(groups))
    X = 0.5 * rng.standard_normal((n, 1)) + own * rng.standard_normal((n, len(sizes)))[:, groups]
    return X + np.sqrt(0.75 - own**2) * rng.standard_normal(X.shape), groups


def is_same_partition(found, truth):
    return np.array_equal(pd.factorize(np.asarray(found))[0], pd.factorize(truth)[0])


FOUR = np.where(np.eye(4), 0.4, 0.2)
DISTINCT = [
    [0.5, 0.3, 0.1, 0.1],
    [0.3, 0.5, 0.2, 0.0],
    [0.1, 0.2, 0.5, 0.25],
    [0.1, 0.0, 0.25, 0.6],
]


@pytest.mark.parametrize("tau", [FOUR, DISTINCT])
@pytest.mark.parametrize("sizes", [[46, 46, 84, 64], [3, 5, 8, 4]])
@pytest.mark.parametrize("n_groups", [None, 4])
def test_shuffled_groups_are_found(tau, sizes, n_groups):
    X, truth = grouped(sizes, tau, 500)
    assert is_same_partition(bt.find_groups(X, n_groups), truth)


@pytest.mark.parametrize("tau", [0, 0.3])
@pytest.mark.parametrize("p", [1, 2, 10, 120])
def test_one_exchangeable_group_stays_one(tau, p):
    assert not bt.find_groups(grouped([p], [[tau]], 300)[0]).any()


@pytest.mark.parametrize("n_groups", [None, 3])
def test_the_taus_within_a_group_may_differ(n_groups):
    X, truth = uneven_within([20, 35, 50], 1000, 0)
    assert is_same_partition(bt.find_groups(X, n_groups), truth)


def test_groups_are_found_through_heavy_tails_ties_and_gaps_and_keep_their_names():
    X, truth = grouped([10, 15, 20, 25], FOUR, 600, model=lambda structure: Student(structure, 3))
    X = X.round(1)
    X[:200, ::5] = np.nan
    found = bt.find_groups(pd.DataFrame(X).add_prefix("stock "))
    assert is_same_partition(found, truth)
    assert found.index[3] == "stock 3"


@pytest.mark.parametrize("n_groups", range(1, 7))
def test_a_given_number_of_groups_is_kept_even_among_twins(n_groups):
    assert len(set(bt.find_groups(np.tile(sample(30, 2), 3), n_groups))) == n_groups


def test_a_column_in_the_wrong_group_is_named():
    X, groups = grouped([10] * 4, np.where(np.eye(4), 0.5, 0.2), 250)
    true_group, groups[7] = groups[7], (groups[7] + 1) % 4
    result = bt.structure_test(pd.DataFrame(X).add_prefix("s"), groups, rng=0)
    assert result.pvalue == 0.001
    assert result.columns.loc[0, ["column", "versus"]].tolist() == ["s7", true_group]
    assert {*result.blocks.loc[0, ["first", "second"]]} == {true_group, groups[7]}


def test_one_odd_pair_is_named():
    X, groups = np.random.default_rng(0).standard_normal((300, 60)), np.arange(60) % 2
    X[:, 5] += 0.6 * X[:, 8]
    result = bt.structure_test(X, groups, rng=0)
    assert result.pvalue < 0.01
    assert set(result.blocks.loc[0, "worst_pair"]) == {5, 8}


@pytest.mark.long
def test_true_nulls_give_even_pvalues_whatever_the_taus_within():
    pvalues = [
        bt.structure_test(*uneven_within([6, 8], 150, seed), n_resamples=199, rng=0).pvalue
        for seed in range(150)
    ]
    assert 0.03 < np.mean(np.less_equal(pvalues, 0.1)) < 0.17
    assert 0.4 < np.mean(pvalues) < 0.65


def test_the_statistic_is_the_largest_studentised_contrast():
    X = sample(25, 3)

    def contrast(rows):
        tau = bt.kendall_matrix(X[rows])
        return (tau[0, 1] - tau[0, 2]) / 2

    moved = [contrast(np.arange(25) != row) - contrast(slice(None)) for row in range(25)]
    expected = abs(contrast(slice(None))) / np.sqrt(24 / 25 * np.sum(np.square(moved)))
    assert bt.structure_test(X, [0, 1, 1], rng=0).statistic == pytest.approx(expected)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: bt.structure_test(sample(30, 3), [0, 0, 0]), "nothing to test"),
        (lambda: bt.structure_test(sample(10, 3), [0, 0, 1]), "at least 20 rows"),
        (lambda: bt.find_groups(sample(30, 3), 4), "from 1 to 3"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("modules", "size", "unrelated"),
    [(10, 20, 0), (10, 20, 100), (10, 20, 300), (10, 20, 800), (40, 8, 1)],
)
def test_modules_are_found_among_unrelated_columns_and_those_are_pooled(modules, size, unrelated):
    rng, related = np.random.default_rng(5), modules * size
    Z = rng.standard_normal((200, related + unrelated))
    Z[:, :related] += np.repeat(rng.standard_normal((200, modules)), size, 1)
    assert is_same_partition(bt.find_groups(Z), np.minimum(np.arange(Z.shape[1]) // size, modules))
