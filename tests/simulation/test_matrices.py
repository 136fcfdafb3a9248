"""Experiments with any number of groups, and with a matrix as the target."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import blocktau as bt
from blocktau.simulation import Design, check, replicate, simulate, summarise
from tests.reference import assert_close


def truth(sizes):
    groups = np.repeat(range(len(sizes)), sizes)
    return np.where(np.eye(len(groups)), 1, np.where(groups[:, None] == groups, 0.5, 0.2))


def grouped(rng, n, sizes):
    correlation = np.sin(np.pi / 2 * truth(sizes))
    return rng.multivariate_normal(np.zeros(sum(sizes)), correlation, n, method="cholesky")


def by_scipy(X, groups):
    return np.array([[stats.kendalltau(x, y).statistic for x in X.T] for y in X.T])


def halved(X, groups):
    return {"estimate": bt.kendall_matrix(X) / 2, "share": 0.5}


def averaged(X, groups):
    tau = by_scipy(X, groups)
    for one, other in (0, 1), (0, 2), (1, 2):
        block = (groups[:, None] == one) & (groups == other)
        tau[block | block.T] = tau[block].mean()
    return tau


THREE = Design("m", 1, grouped, {"n": 30, "sizes": [2, 3, 2]}, estimators=["block"], target=truth)


def test_the_shipped_matrices_are_scipys():
    found = simulate(replace(THREE, estimators=["naive", "block", by_scipy, averaged]), 0, 3)[0]
    assert_close(found[:2], found[2:])


def test_the_measures_are_means_over_the_entries_off_the_diagonal_in_cells_of_any_size():
    design = replace(THREE, grid={"sizes": [[2, 1], [2, 3, 2, 1]]}, estimators=[halved, "naive"])
    summary = summarise(design, replicate(design, 0, 60))[0].query("estimator == 'halved'")
    for cell, row in zip(design.cells, summary.itertuples(), strict=True):
        rng, sizes = design.stream(cell, 0, "sample"), cell["sizes"]
        taus = np.array([bt.kendall_matrix(grouped(rng, 30, sizes)) / 2 for _ in range(60)])
        errors = (taus - truth(sizes))[:, ~np.eye(sum(sizes), dtype=bool)]
        squares = np.mean(errors**2, axis=1)
        assert_close(
            [row.bias, row.variance, row.mse, row.mse_se, row.mean_share, row.undefined],
            [
                errors.mean(),
                errors.var(0, ddof=1).mean(),
                squares.mean(),
                stats.sem(squares),
                0.5,
                0,
            ],
        )


@pytest.mark.parametrize("name", ["naive", "block", "random"])
def test_each_entry_of_a_shipped_matrix_has_an_interval_that_keeps_its_level(name):
    design = replace(THREE, grid={"n": [200]}, estimators=[name], level=0.8)
    row = summarise(design, replicate(design, 0, 100))[0].iloc[0]
    assert abs(row["coverage"] - 0.8) < 4 * row["coverage_se"] and not row["undefined_coverage"]


def test_a_random_matrix_and_its_intervals_are_of_the_same_pairs():
    design = replace(THREE, grid={"n_pairs": [1]}, estimators=["naive", "random"], level=0.8)
    for pairs, drawn in replicate(design, 0, 5)[0].swapaxes(0, 1):
        for entry in drawn:
            lows = pairs["low"][np.isclose(pairs["estimate"], entry["estimate"])]
            assert np.isclose(lows, entry["low"]).any()


def test_the_target_may_be_an_array_or_a_setting():
    matrix = truth([2, 3, 2])
    as_setting = replace(THREE, settings=THREE.settings | {"tau": matrix.tolist()}, target="tau")
    for design in replace(THREE, target=matrix), as_setting:
        assert check(design) > 0
        assert_close(design.target_of(design.cells[0], "block")[:3], [0.5, 0.2, 0.2])


def test_one_number_can_be_estimated_from_three_groups():
    def first_block(X, groups):
        return bt.intergroup_tau(X, groups).tau[0, 1]

    number = simulate(replace(THREE, estimators=[first_block], target=0.2), 0, 5)
    assert_close(number[..., 0], simulate(THREE, 0, 5)[..., 1])


@pytest.mark.parametrize(
    "change, message",
    [
        ({"target": 0.2}, "block estimates a whole matrix"),
        ({"target": np.eye(3)}, r"a 7 x 7 matrix.* the shape \(3, 3\)"),
        ({"target": lambda sizes: 1 // 0}, "ZeroDivisionError"),
        ({"estimators": [lambda X, groups: 0.2]}, "a 7 x 7 matrix, as the target is"),
        ({"estimators": [by_scipy], "target": 0.2}, "give the true matrix as the target"),
        ({"estimators": [lambda first, second: 0]}, "takes two groups, but would get the sample"),
        ({"settings": {"n": 9, "sizes": [2, 0.5]}}, "sizes must list the number of columns"),
        ({"settings": {"sizes": [2, 2]}}, "a value for n"),
        ({"level": 95}, "between 0 and 1"),
    ],
)
def test_a_design_that_cannot_run_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        check(replace(THREE, **change))


def test_results_that_cannot_fit_in_memory_are_refused_at_once():
    with pytest.raises(MemoryError, match="fewer replications at a time"):
        replicate(THREE, 0, 10**12)
