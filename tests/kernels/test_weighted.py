"""Each weighted kernel against brute force, whatever the cost model would have chosen."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from blocktau.kernels import (
    Panel,
    Settings,
    available_instruction_sets,
    costs,
    instruction_set,
    rank_columns,
    source,
    threads,
    weighted_methods as methods,
)
from tests.reference import KINDS, assert_close, brute_matrix, sample, small_tables

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")


def apart(ranks, panel, weights, settings):
    return source.panel_from_pairs(
        lambda *pairs: methods.count_apart(ranks, *pairs, weights, settings), panel
    )


def side_by_side(ranks, panel, weights, settings):
    def listed(*pairs):
        return methods.weighted_pairs(ranks.values, *pairs, weights[None], settings).T

    return source.panel_from_pairs(listed, panel)


KERNELS = [apart, side_by_side, methods.multiply_signs]
each_kernel = pytest.mark.parametrize("kernel", KERNELS)


def above_the_diagonal(kernel, X, weights, variant="b", min_periods=2, simd=None, n_jobs=1):
    ranks, columns = rank_columns(lambda part: X.T[part], *X.shape), np.arange(X.shape[1])
    settings = Settings(variant == "b", min_periods, simd or instruction_set(), n_jobs)
    taus = kernel(ranks, Panel(columns, columns, True), weights, settings)
    np.testing.assert_array_equal(taus, taus.swapaxes(1, 2))
    return taus[:, *np.triu_indices(len(columns), 1)]


def expected(X, weights, *options):
    return [brute_matrix(X, *options, weights=w)[np.triu_indices(X.shape[1], 1)] for w in weights]


def windows(n, points):
    """Weights on windows of every size, from no row to all."""
    rng = np.random.default_rng(n)
    return rng.random((points, n)) * (rng.random((points, n)) < np.linspace(1, 0, points)[:, None])


@each_kernel
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("variant", "min_periods"), [("a", 2), ("b", 2), ("b", 7)])
def test_windows_of_every_size(simd, kernel, kind, variant, min_periods):
    for n, p, points in [(2, 3, 1), (9, 19, 3), (66, 4, 19)]:
        X, weights = sample(n, p, kind), windows(n, points)
        found = above_the_diagonal(kernel, X, weights, variant, min_periods)
        assert_close(found, expected(X, weights, variant, min_periods))


@each_kernel
@given(small_tables(), st.integers(1, 5))
def test_any_small_table(kernel, X, points):
    weights = windows(len(X), points)
    assert_close(above_the_diagonal(kernel, X, weights), expected(X, weights, "b", 2))


@each_kernel
@pytest.mark.parametrize(("height", "width"), [(1, 1), (3, 40), (37, 5), (16, 32)])
def test_a_rectangle(kernel, height, width, monkeypatch):
    monkeypatch.setattr(threads, "TASK_SECONDS", 1e-6)
    X, weights = sample(12, height + width, "mixed"), windows(12, 3)[:2]
    rows, columns = np.split(np.random.default_rng(0).permutation(height + width), [height])
    ranks = rank_columns(lambda part: X.T[part], *X.shape)
    taus = kernel(ranks, Panel(rows, columns, False), weights, Settings(True, 2, "portable", 1))
    assert_close(taus, [brute_matrix(X, weights=w)[np.ix_(rows, columns)] for w in weights])


@each_kernel
@pytest.mark.parametrize("kind", ["clean", "mixed"])
def test_instruction_sets_and_threads_change_no_bit(kernel, kind, monkeypatch):
    X, weights = sample(90, 53, kind), windows(90, 5)
    first = above_the_diagonal(kernel, X, weights, simd="portable")
    monkeypatch.setattr(threads, "THREADED_SECONDS", 1e-9)
    monkeypatch.setattr(threads, "TASK_SECONDS", 2e-5)
    for simd in available_instruction_sets():
        again = above_the_diagonal(kernel, X, weights, simd=simd, n_jobs=3)
        np.testing.assert_array_equal(again, first)


@each_kernel
def test_tiny_weights_beside_a_heavy_tie_keep_their_digits(kernel):
    X = np.array([[0, 0], [0, 0], [1, 2], [2, -1], [-1, 3], [3, 1.0]])
    weights = np.array([1, 1, 1e-300, 2e-300, 4e-300, 3e-300])
    exact = [Fraction(weight) for weight in weights]
    pairs = [(exact[i] * exact[j], np.sign(X[i] - X[j])) for i, j in combinations(range(6), 2)]
    score = sum(weight * int(signs.prod()) for weight, signs in pairs)
    untied = sum(weight for weight, signs in pairs if signs[0])
    assert_close(above_the_diagonal(kernel, X, weights[None]), [[float(score / untied)]])


@pytest.mark.parametrize("n", [513, 4097, 40_000])
def test_deep_trees_agree_with_repeated_rows(n):
    """A whole weight counts a row that many times, and tau-b ignores the ties among the copies."""
    X, counts = sample(n, 2, "clean"), np.random.default_rng(0).integers(1, 4, n)
    repeated = bt.kendall_matrix(np.repeat(X, counts, axis=0))[0, 1]
    for kernel in (apart, side_by_side):
        assert_close(above_the_diagonal(kernel, X, counts[None] / 1.0), [[repeated]])


@pytest.mark.parametrize("kind", ["clean", "mixed"])
def test_standard_errors_by_pairs_are_the_jackknifes(kind, planned, monkeypatch):
    monkeypatch.setattr(costs, "group_sums", lambda *_: 1e9)
    X, weights = sample(40, 2, kind), np.random.default_rng(0).random(40) + 0.1
    found = bt.intergroup_tau(X, [0, 1], weights=weights, averaging="diag", variant="a")
    rows = np.flatnonzero(~np.isnan(X).any(axis=1))
    without = [brute_matrix(np.delete(X, i, 0), "a", 2, np.delete(weights, i))[0, 1] for i in rows]
    share = weights[rows] / weights[rows].sum()
    variance = np.sum((1 - share) * (found.tau[0, 1] - np.array(without)) ** 2)
    assert_close(found.se[0, 1], variance**0.5)
