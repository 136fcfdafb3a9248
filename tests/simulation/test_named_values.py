"""Intervals, tests and other named values, against bare loops on the same streams."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from scipy import stats

import blocktau as bt
from blocktau.simulation import Design, ReplicationError, check, replicate, simulate, summarise
from tests.reference import assert_close

COUNT = 100


def shifted(rng, n, shift):
    return rng.normal(shift, size=n)


def normal(sample):
    return {"estimate": sample.mean(), "se": stats.sem(sample), "largest": sample.max()}


def student(sample, level):
    test = stats.ttest_1samp(sample, 0)
    low, high = test.confidence_interval(level)
    return {"estimate": sample.mean(), "low": low, "high": high, "pvalue": test.pvalue}


MEANS = Design(
    "means", 1, shifted, {"n": 6, "shift": 0.5}, estimators=[normal, student], target="shift"
)


def factor(rng, n, b1, b2):
    return rng.normal(size=(n, b1 + b2)) + rng.normal(size=(n, 1))


TAUS = Design("taus", 1, factor, {"n": 40, "b1": 3, "b2": 2}, target=1 / 3, level=0.9)


def tables(design, count=COUNT):
    found = summarise(design, replicate(design, 0, count))
    return [table.set_index("estimator") for table in found]


def assert_mean(row, column, terms):
    assert_close(row[[column, f"{column}_se"]].astype(float), [np.mean(terms), stats.sem(terms)])


@pytest.mark.parametrize("level", [None, 0.8])
def test_the_measures_are_those_of_a_bare_loop(level):
    design, level = replace(MEANS, level=level), level or 0.95
    rng = design.stream(design.cells[0], 0, "sample")
    X = np.array([shifted(rng, 6, 0.5) for _ in range(COUNT)])
    mean, se = X.mean(axis=1), stats.sem(X, axis=1)
    (summary, contrasts), covers = tables(design), {}
    for name, law in ("normal", stats.norm), ("student", stats.t(5)):
        margin = law.ppf((1 + level) / 2) * se
        covers[name] = 1.0 * (abs(mean - 0.5) <= margin)
        assert_mean(summary.loc[name], "coverage", covers[name])
        assert_mean(summary.loc[name], "length", 2 * margin)
        assert_mean(summary.loc[name], "rejection", 1.0 * (abs(mean) > margin))
    assert_mean(summary.loc["normal"], "mean_largest", X.max(axis=1))
    assert np.isnan(summary.loc["student", "mean_largest"])
    paired = covers["student"] - covers["normal"]
    assert_mean(contrasts.loc["student"], "coverage_difference", paired)


def test_a_test_alone_needs_no_target_and_rejects_at_its_level():
    def on_the_edge(sample):
        return {"pvalue": 0.1}

    design = replace(MEANS, estimators=[on_the_edge, stats.shapiro], target=None, level=0.9)
    assert check(design) > 0
    summary = tables(design)[0]
    assert summary.loc["on_the_edge", "rejection"] == 1 and "coverage" not in summary
    assert 0 < summary.loc["shapiro", "rejection"] < 0.25


def test_undefined_intervals_are_counted_and_left_out():
    def timid(sample):
        return {"estimate": sample.mean(), "se": np.inf if sample[0] > 0 else np.nan}

    design = replace(MEANS, estimators=[timid])
    row, results = tables(design)[0].loc["timid"], replicate(design, 0, COUNT)
    assert row["undefined_coverage"] == np.isnan(results["se"]).sum() > 0 == row["undefined"]
    assert (row["coverage"], row["length"], row["rejection"]) == (1, np.inf, 0)


def rarely(sample):
    if sample[0] > 2.5:
        warnings.warn("A large value.", stacklevel=1)
        return {"estimate": 0.0, "large": sample[0]}
    return 0.0


@pytest.mark.filterwarnings("ignore:A large value")
@settings(max_examples=10)
@given(st.integers(1, 229))
def test_no_table_depends_on_the_division_even_if_a_part_lacks_a_name(cut):
    design = replace(MEANS, estimators=[normal, rarely])
    parts = summarise(design, [replicate(design, 0, cut), replicate(design, cut, 230)])
    for one, other in zip(parts, summarise(design, replicate(design, 0, 230)), strict=True):
        pd.testing.assert_frame_equal(one, other, check_exact=True)


def test_warnings_are_counted_by_replication_and_the_first_is_passed_on():
    with pytest.warns(UserWarning, match="A large value") as passed_on:
        summary = tables(replace(MEANS, estimators=[normal, rarely]))[0]
    large = COUNT - summary.loc["rarely", "undefined_mean_large"]
    assert summary["warned"].tolist() == [0, large] and large > 1 == len(passed_on)


@pytest.mark.parametrize("target", [1 / 3, np.full((5, 5), 1 / 3)])
def test_hac_lags_is_a_setting_of_the_schemes_intervals(target):
    design = replace(TAUS, grid={"hac_lags": [0, 5]}, estimators=["block"], target=target)
    lows = replicate(design, 0, 1)["low"][:, 0, 0]
    X = factor(design.stream(design.cells[0], 0, "sample"), 40, 3, 2)
    for lags, low in zip([0, 5], lows, strict=True):
        expected = bt.intergroup_tau(X, [0, 0, 0, 1, 1], hac_lags=lags).confint(0.9)[0][0, 1]
        assert_close(low[3] if np.ndim(target) else low[0], expected)
    with pytest.raises(ValueError, match="takes the setting hac_lags"):
        check(replace(design, level=None))


@pytest.mark.parametrize("sizes", [(3, 2), (2, 3), (3, 3)])
def test_the_schemes_give_the_librarys_intervals_around_unchanged_estimates(sizes):
    design = replace(TAUS, settings={"n": 40, "b1": sizes[0], "b2": sizes[1]})
    results, cell = replicate(design, 0, 3)[0, ..., 0], design.cells[0]
    plain = simulate(replace(design, level=None), 0, 3)[0, ..., 0]
    np.testing.assert_array_equal(results["estimate"], plain)
    X, b1 = factor(design.stream(cell, 0, "sample"), 40, *sizes), sizes[0]
    for place, name in enumerate(["block", "row", "diag"], 1):
        ends = bt.intergroup_tau(X, cell.groups, averaging=name).confint(0.9)
        assert_close([results[end][place, 0] for end in ("low", "high")], np.array(ends)[:, 0, 1])
    ends = bt.intergroup_tau(X[:, [0, b1]], [0, 1]).confint(0.9, within=False)
    assert_close([results[end][0, 0] for end in ("low", "high")], np.array(ends)[:, 0, 1])


def test_the_interval_of_random_pairs_is_of_the_pairs_that_were_drawn():
    design = replace(TAUS, settings=TAUS.settings | {"n_pairs": 1}, estimators=["random"])
    cell, results = design.cells[0], replicate(design, 0, 10)[0, 0, :, 0]
    rng = design.stream(cell, 0, "sample")
    for result in results:
        pairs = bt.intergroup_tau(factor(rng, 40, 3, 2), range(5))
        lows = pairs.confint(0.9, within=False)[0][np.isclose(pairs.tau, result["estimate"])]
        assert np.isclose(lows, result["low"]).any()


def test_a_conditional_scheme_has_an_interval_at_each_point():
    taus = {"tau11": 0.5, "tau22": 0.5, "tau12": "0.3*z"}
    given = {"n": 200, "block_size": 2, "bandwidth": 0.3, **taus}
    design = Design("a", 1, "conditional_gaussian", given, at=[0.3, 0.7], estimators=["block"])
    design = replace(design, level=0.9)
    X, z = bt.simulation.repeat(design, 0, 0)[0]
    curves = bt.conditional_intergroup_tau(X, z, design.at, [0, 0, 1, 1], bandwidth=0.3)
    assert_close(replicate(design, 0, 1)["low"].ravel(), curves.confint(0.9)[0][:, 0, 1])
    coverage = tables(design, 20)[0]["coverage"].to_numpy()
    assert_close(coverage[2], coverage[:2].mean())


@pytest.mark.parametrize(
    "result, message",
    [
        ({"estimate": 0, "se": -1}, "a negative se"),
        ({"pvalue": 5}, r"a pvalue outside \[0, 1\]"),
        ({"low": 1, "high": 0}, "a low that exceeds its high"),
        ({"low": 1}, "low without high"),
        ({"se": 1}, "se without estimate"),
        ({"slope": 1, "slope_se": 1}, "would be mean_slope_se. Rename the value slope_se"),
        ({"kind": "wide"}, "one number as its kind"),
        ({3: 1}, "a value named 3"),
        ((0.1, 0.2), "Give each value its own name"),
    ],
)
def test_impossible_values_are_refused(result, message):
    with pytest.raises(ValueError, match=message):
        check(replace(MEANS, estimators=[lambda sample: result]))


def test_an_impossible_value_is_traced_to_its_replication():
    def careless(sample):
        return {"estimate": sample[0], "se": 2 - sample[0]}

    design = replace(MEANS, estimators={"first": lambda sample: sample[0]})
    first = np.argmax(simulate(design, 0, COUNT).ravel() > 2)
    with pytest.raises(ReplicationError, match=f"negative se.*\n.* replication {first} of"):
        replicate(replace(MEANS, estimators=[careless]), 0, COUNT)


def test_a_setting_may_have_a_measures_name_unless_that_is_measured():
    def ruler(sample, length):
        return length

    design = replace(MEANS, estimators=[ruler], grid={"length": [1, 2]})
    assert tables(design)[0]["bias"].tolist() == [0.5, 1.5]
    with pytest.raises(ValueError, match="Rename the setting length"):
        check(replace(design, estimators=[ruler, normal]))


def test_an_estimators_own_default_level_stays_unless_the_experiment_gives_one():
    def trimmed(sample, level=0.25):
        return level

    design = replace(MEANS, estimators=[trimmed])
    assert [simulate(replace(design, level=k), 0, 1).item() for k in (None, 0.9)] == [0.25, 0.9]
