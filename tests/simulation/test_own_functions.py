"""A user's model and estimator: their numbers, their refusals and their failures."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from scipy.stats import kendalltau

import blocktau as bt
from blocktau.simulation import Design, ReplicationError, check, repeat, simulate
from tests.reference import assert_close

TAUS = {"tau11": 0.5, "tau22": 0.5, "tau12": 0.3}


def factor(rng, n, b1, b2, loading=1):
    return rng.normal(size=(n, b1 + b2)) + loading * rng.normal(size=(n, 1))


def rising(rng, n, block_size):
    z = rng.random(n)
    return factor(rng, n, block_size, block_size, z[:, None]), z


def my_diag(first, second):
    return np.mean([kendalltau(x, y).statistic for x, y in zip(first.T, second.T, strict=False)])


@bt.schemes.scheme
def listed_diag(block):
    return np.arange(block.smaller), np.arange(block.smaller)


def jittered(first, second, rng, scale=1):
    return scale * rng.normal()


def local_block(first, second, weights):
    return bt.cross_kendall(first, second, weights=weights).mean()


def curve(first, second, z, at, bandwidth):
    X, groups = np.hstack([first, second]), np.repeat([0, 1], first.shape[1])
    return bt.conditional_intergroup_tau(X, z, at, groups, bandwidth=bandwidth).tau[:, 0, 1]


OWN = Design("a", 1, factor, {"n": 12, "block_size": 3}, estimators=["diag"], target=1 / 3)
CONDITIONAL = replace(
    OWN, model=rising, settings={"n": 40, "block_size": 2, "bandwidth": 0.5}, at=[0.2, 0.8]
)


@pytest.mark.parametrize("model, taus", [(factor, {}), ("gaussian", TAUS)])
def test_a_copy_of_diag_gives_the_shipped_numbers(model, taus):
    design = Design("a", 1, model, {"n": 12, "b1": 2, "b2": 3, **taus})
    shipped, *copies = simulate(
        replace(design, estimators=["diag", my_diag, listed_diag]), 90, 120
    )[0]
    assert_close(copies, [shipped, shipped])


def test_conditional_copies_of_block_give_the_shipped_numbers():
    design = replace(CONDITIONAL, estimators=["block", local_block, curve, my_diag])
    shipped, weighted, whole, constant = simulate(design, 0, 5)[0]
    assert_close([weighted, whole], [shipped, shipped])
    assert_close(constant[:, 0], constant[:, 1])


@settings(max_examples=10)
@given(st.integers(1, 229))
def test_no_number_depends_on_the_division(cut):
    design = replace(OWN, estimators=["random", jittered])
    parts = np.concatenate([simulate(design, 0, cut), simulate(design, cut, 230)], axis=2)
    np.testing.assert_array_equal(parts, simulate(design, 0, 230))
    assert_close([*repeat(design, 0, cut)[1].values()], parts[0, :, cut])


@pytest.mark.parametrize("stop", [1, 3, 10, 50])
def test_no_bit_of_an_estimate_in_a_narrow_window_depends_on_where_the_shard_ends(stop):
    narrow = {"n": 300, "block_size": 3, "bandwidth": 0.05}
    design = replace(CONDITIONAL, settings=narrow, estimators=["naive", "diag", "block"])
    np.testing.assert_array_equal(simulate(design, 0, stop), simulate(design, 0, 100)[:, :, :stop])


def test_an_estimators_setting_leaves_the_samples_alone():
    design = replace(OWN, estimators=["diag", jittered], grid={"scale": [1, 2]})
    one, two = simulate(design, 0, 20)
    assert_close([one[0], two[0], two[1]], [*simulate(OWN, 0, 20)[0]] * 2 + [2 * one[1]])


def test_an_estimator_that_changes_its_input_harms_no_other():
    def sorting(first, second):
        first.sort(axis=0)
        return 0

    found = simulate(replace(OWN, estimators=[sorting, my_diag]), 0, 10)
    assert_close(found[0, 1], simulate(OWN, 0, 10)[0, 0])


def test_a_scheme_is_undefined_for_a_sample_with_a_gap():
    def gappy(rng, n, block_size):
        return np.where(rng.random((n, 1)) < 0.05, np.nan, rng.random((n, 2 * block_size)))

    def has_gap(first, second):
        return np.isnan(first).any()

    estimates, gaps = simulate(replace(OWN, model=gappy, estimators=["block", has_gap]), 0, 50)[0]
    assert 0 < gaps.sum() < 50 and (np.isnan(estimates) == gaps).all()


def test_an_invalid_cell_is_left_out():
    def picky(rng, n, b1, b2, loading):
        if loading < 0:
            raise bt.models.InvalidModel("The loading is negative.")
        return factor(rng, n, b1, b2, loading)

    design = replace(OWN, model=picky, grid={"loading": [-1, 1]})
    assert [cell.refusal for cell in design.all_cells] == ["The loading is negative.", None]


def test_the_target_is_a_formula_in_the_settings_and_the_covariate():
    design = replace(CONDITIONAL, target="z * block_size / 4")
    assert_close(design.target_of(design.cells[0], "diag"), [0.1, 0.4])


@pytest.mark.parametrize(
    "change, message",
    [
        ({"model": "gaussian", "settings": OWN.settings | TAUS, "grid": {"df": [4]}}, "setting df"),
        ({"grid": {"loadng": [1]}}, "Did you mean loading"),
        ({"grid": {"bandwidth": [1]}}, "Only an experiment with `at`"),
        ({"model": "student"}, "needs a value for tau11, tau22, tau12, df"),
        ({"settings": {"n": 5}}, "b1, b2, or block_size"),
        ({"target": None}, "needs a target"),
        ({"target": "tau"}, "only arithmetic"),
        (
            {"model": lambda rng, n: rng.random((6, n))},
            r"\(12, 6\). It returned the shape \(6, 12\)",
        ),
        ({"model": lambda rng: None}, "It returned None"),
        ({"model": lambda n: np.ones((n, 6))}, "must take the argument rng"),
        ({"model": lambda rng, n: np.random.default_rng().random((n, 6))}, "gave two results"),
        ({"model": rising}, "needs `at`"),
        ({"at": [0.5], "grid": {"bandwidth": [1]}}, r"the pair \(X, z\)"),
        ({"at": [0.5], "model": rising}, "needs a value for bandwidth"),
        ({"estimators": [bt.cross_kendall]}, r"one number. It returned the shape \(3, 3\)"),
        ({"estimators": [lambda a, b: np.inf]}, "infinite"),
        ({"estimators": [lambda a, b: "0.3"]}, "no array of numbers"),
        ({"estimators": [lambda taus: 0]}, "must take two arrays"),
        ({"estimators": [local_block]}, "needs a value for weights"),
        ({"estimators": [my_diag, my_diag]}, "Two estimators are called my_diag"),
        ({"estimators": ["listed_diag"]}, "as in mine.py:listed_diag"),
        ({"estimators": [f"{__file__}:my_dig"]}, "no function my_dig. Did you mean my_diag"),
    ],
)
def test_a_design_that_cannot_run_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        check(replace(OWN, **change))


@pytest.mark.parametrize(
    "text, message", [("x = (\n", "line 1: SyntaxError"), ("\nimport absent", "line 2, .*absent")]
)
def test_a_file_that_does_not_load(tmp_path, text, message):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(ValueError, match=f"mine.py, {message}"):
        check(replace(OWN, model=f"{tmp_path}/mine.py:model"))


def unlucky_model(rng, n, block_size):
    X = rng.random((n, 2 * block_size))
    return X if X[0, 0] > 0.01 else 1 // 0


def unlucky(first, second):
    return 1 // int(first[0, 0] > -3)


@pytest.mark.parametrize("change", [{"model": unlucky_model}, {"estimators": [unlucky]}])
def test_a_failure_names_its_place_and_can_be_repeated(change):
    design = replace(OWN, grid={"n": [5, 6]}, **change)
    place = r"functions.py, line \d+, in unlucky\w*: ZeroDivisionError.*\n.* block_size = 3"
    with pytest.raises(ReplicationError, match=place) as caught:
        simulate(design, 0, 2000)
    cell, replication = caught.value.cell, caught.value.replication
    with pytest.raises(ZeroDivisionError):
        repeat(design, cell, replication)
    assert np.isfinite(repeat(design, cell, replication - 1)[0]).all()


def tilted(rng, n, block_size, theta):
    return rng.normal(size=(n, 2 * block_size)) + theta * rng.normal(size=(n, 1))


@pytest.mark.parametrize(
    ("settings", "estimators", "message"),
    [
        ({"thetta": 1}, ["block"], "Is the setting thetta a misspelling"),
        ({"theta": 1, "shape": 2}, ["block"], "takes the setting shape"),
        ({"theta": 1}, [lambda a, b: 0, lambda a, b: 1], "Two estimators are called"),
    ],
)
def test_simulate_refuses_what_check_does(settings, estimators, message):
    design = Design("a", 1, tilted, {"n": 9, "block_size": 2, **settings}, estimators=estimators)
    with pytest.raises(ValueError, match=message):
        simulate(design, 0, 1)


def test_a_partial_function_has_the_name_of_the_whole():
    def constant(first, second, value):
        return value

    settings, estimators = {"n": 9, "block_size": 2}, [partial(constant, value=0.25)]
    design = Design("a", 1, partial(tilted, theta=1), settings, estimators=estimators)
    assert design.labels == ["constant"] and simulate(design, 0, 1).item() == 0.25
