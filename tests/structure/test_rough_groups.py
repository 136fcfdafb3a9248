"""Finding groups where some columns are short, or the blocks are only nearly constant."""

import numpy as np
import pytest

import blocktau as bt

LABELS = np.repeat(np.arange(4), 10)
MODEL = bt.models.Gaussian(bt.models.Structure([10] * 4, 0.2 + 0.25 * np.eye(4)))


def same_partition(one, other):
    return np.array_equal(one[:, None] == one, other[:, None] == other)


@pytest.mark.parametrize("n_groups", [None, 4])
def test_late_listings_do_not_disturb_the_other_columns(n_groups):
    late, joined = np.arange(40) % 5 == 0, 0
    for seed in range(40):
        X = MODEL.sample(504, rng=seed)
        X[:-30, late] = np.nan
        found = bt.find_groups(X, n_groups)
        assert same_partition(found[~late], LABELS[~late])
        joined += np.mean(found[late] == found[np.roll(late, 1)]) / 40
    assert joined > 0.9


@pytest.mark.parametrize("n_groups", [None, 4])
def test_a_group_that_was_listed_late_as_a_whole_is_found(n_groups):
    X = MODEL.sample(1000, rng=0)
    X[:-400, LABELS == 3] = np.nan
    assert same_partition(bt.find_groups(X, n_groups), LABELS)


def test_nearly_constant_blocks_give_a_warning_that_names_the_remedy():
    """Five scales of five items, each with six answers, as in a personality questionnaire."""
    rng, scales = np.random.default_rng(0), np.repeat(np.arange(5), 5)
    loadings = np.eye(5)[scales] * rng.uniform(0.7, 1.2, (25, 1)) + rng.normal(0.1, 0.12, (25, 5))
    scores = rng.standard_normal((2800, 5)) @ loadings.T + rng.standard_normal((2800, 25))
    X = np.digitize(scores, [-2, -1, 0, 1, 2])
    for call in (bt.find_groups, lambda X: bt.intergroup_tau(X, "auto")):
        with pytest.warns(bt.CalibrationWarning, match="n_groups"):
            call(X)
    assert same_partition(bt.find_groups(X, n_groups=5), scales)
    bt.shrunk_kendall(X)  # it needs no constant blocks, so it must not warn


def test_a_tau_matrix_in_place_of_the_data_is_refused():
    X = MODEL.sample(40, rng=1)
    assert len(bt.find_groups(X, 4)) == 40
    with pytest.raises(ValueError, match="looks like a tau or correlation matrix"):
        bt.find_groups(bt.kendall_matrix(X), 4)
