from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from blocktau.simulation import Design, simulate, summarise
from blocktau.simulation._formula import formula
from blocktau.simulation._performance import log_ratio, measures
from scripts.simulation.summarise import describe
from tests.reference import AVERAGINGS, assert_close

TAUS = {"tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
PLAIN = Design("a", 1, "gaussian", {"block_size": 3, **TAUS}, [{}], {"n": [5, 9]}, None, AVERAGINGS)
CONDITIONAL = replace(
    PLAIN,
    model="conditional_gaussian",
    settings=PLAIN.settings | {"tau12": "0.2*z", "bandwidth": 0.3},
    at=[0, 0.5],
)


@pytest.mark.parametrize("design", [PLAIN, CONDITIONAL])
def test_summaries_do_not_depend_on_the_shards(design):
    whole = summarise(design, [simulate(design, 0, 350)])
    parts = summarise(
        design, [simulate(design, *span) for span in [(0, 100), (100, 300), (300, 350)]]
    )
    for one, other in zip(whole, parts, strict=True):
        pd.testing.assert_frame_equal(one, other, check_exact=True)


def test_summaries_do_not_depend_on_the_chunks_in_which_they_are_read(monkeypatch):
    shards = [simulate(CONDITIONAL, 0, 100), simulate(CONDITIONAL, 100, 250)]
    whole = summarise(CONDITIONAL, shards)
    monkeypatch.setattr("blocktau.simulation._terms.CHUNK_VALUES", 700)
    for one, other in zip(whole, summarise(CONDITIONAL, shards), strict=True):
        pd.testing.assert_frame_equal(one, other, rtol=1e-9)


def test_a_cell_keeps_its_numbers_when_the_grid_or_the_estimators_change():
    changed = replace(PLAIN, grid={"n": [9, 7]}, estimators=["random", "row"])
    np.testing.assert_array_equal(simulate(changed, 0, 100)[0], simulate(PLAIN, 0, 100)[1, [4, 2]])


@pytest.mark.parametrize("change", [{"seed": 2}, {"name": "b"}])
def test_another_seed_or_experiment_gets_other_numbers(change):
    assert not np.array_equal(simulate(replace(PLAIN, **change), 0, 100), simulate(PLAIN, 0, 100))


def test_an_invalid_cell_is_left_out_with_its_reason():
    design = replace(PLAIN, settings=PLAIN.settings | {"n": 5}, grid={"tau12": [0.3, 0.9]})
    (left_out,) = describe(design, 100)["left_out"]
    assert left_out["cell"]["tau12"] == 0.9 and "eigenvalue" in left_out["reason"]
    assert len(simulate(design, 0, 100)) == 1


def test_undefined_estimates_are_counted_and_the_integral_is_the_mean_over_z():
    estimates = simulate(CONDITIONAL, 0, 200)
    rows = summarise(CONDITIONAL, [estimates])[0].query("n == 5 and estimator == 'block'")
    undefined = np.isnan(estimates[0, 1]).sum(axis=0)
    assert undefined.min() > 0 and rows["undefined"].tolist() == [*undefined, undefined.sum()]
    mse = np.nanmean((estimates[0, 1] - [0, 0.1]) ** 2, axis=0)
    assert_close(rows["mse"], [*mse, mse.mean()])


def test_measures_and_their_errors_are_the_textbook_ones():
    errors = np.random.default_rng(0).exponential(size=500)
    found = measures(errors[None, None])
    assert_close(
        [found[key].value.item() for key in found],
        [errors.mean(), errors.var(ddof=1), np.mean(errors**2)],
    )
    assert_close(
        [found["bias"].se.item(), found["mse"].se.item()], stats.sem([errors, errors**2], axis=1)
    )


def test_the_error_of_a_paired_ratio_is_its_spread_over_repeats():
    rng = np.random.default_rng(0)
    errors = rng.standard_normal((400, 1000)) + rng.standard_normal((2, 400, 1000)) * [
        [[0.3]],
        [[0.6]],
    ]
    ratio = log_ratio(measures(errors)["variance"], 0, 1)
    assert ratio.se.mean() == pytest.approx(ratio.value.std(), rel=0.1)


def test_a_formula_is_arithmetic_and_nothing_else():
    assert_close(formula("omega*x/(1+x^3)", "x", {"omega": 9})(np.array([2.0])), [2])
    for text in ("open('f')", "x.real", "y + 1", "1 +"):
        with pytest.raises(ValueError, match=r"only arithmetic|not a formula"):
            formula(text, "x", {})
