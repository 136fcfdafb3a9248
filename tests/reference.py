"""Slow, plain definitions that the library is compared with, and inputs to compare on."""

import json
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

GOLDEN = Path(__file__).parent / "golden"
AVERAGINGS = ["naive", "block", "row", "diag", "random"]
KINDS = ["clean", "ties", "gaps", "ties and gaps", "mixed"]


def golden_cases(name):
    return json.loads((GOLDEN / "cases.json").read_text())[name]


def assert_close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def sample(n, p, kind="clean", seed=0):
    rng = np.random.default_rng([n, p, seed])
    X = rng.standard_normal((n, p)) + 0.7 * rng.standard_normal((n, 1))
    touched = np.arange(p) % 3 == 1 if kind == "mixed" else np.ones(p, bool)
    if "ties" in kind or kind == "mixed":
        X = np.where(touched, np.round(X * rng.choice([1, 3, 30], p)), X)
    if "gaps" in kind or kind == "mixed":
        X[(rng.random((n, p)) < 0.15) & touched] = np.nan
    return X


@st.composite
def small_tables(draw, min_columns=2):
    shape = draw(st.integers(2, 20)), draw(st.integers(min_columns, 7))
    special = st.sampled_from([0.0, -0.0, 1.0, np.nextafter(1, 2), np.inf, -np.inf, np.nan, 5e-324])
    return draw(arrays(float, shape, elements=special | st.floats(-3, 3), fill=st.nothing()))


def brute_matrix(X, variant="b", min_periods=2, weights=None):
    """The double sum over pairs of observations, for every pair of columns."""
    X = np.asarray(X, float)
    w = np.ones(len(X)) if weights is None else weights
    i, j = np.triu_indices(len(X), 1)
    signs = (X[i] > X[j]) * 1.0 - (X[i] < X[j])
    present = ~np.isnan(X) & (w > 0)[:, None]
    both, pair_weight = 1.0 * (present[i] & present[j]), (w[i] * w[j])[:, None]
    untied = (signs**2 * pair_weight).T @ both
    scale = np.sqrt(untied) * np.sqrt(untied.T) if variant == "b" else (both * pair_weight).T @ both
    defined = (scale > 0) & (1.0 * present.T @ present >= min_periods)
    tau = np.where(defined, (signs * pair_weight).T @ signs / np.where(defined, scale, 1), np.nan)
    np.fill_diagonal(tau, np.where(defined.diagonal(), 1, np.nan))
    return tau


def mean_of_defined(values):
    values = [value for value in values if not np.isnan(value)]
    return np.mean(values) if values else np.nan


def block_pairs(groups, first, second, averaging, n_pairs=None):
    sides = [[j for j, group in enumerate(groups) if group == side] for side in (first, second)]
    small, large = sorted(sides, key=lambda side: (len(side), side[0]))
    count = n_pairs or len(small)
    return {
        "naive": [(small[0], large[0])],
        "block": [(a, b) for a in small for b in large],
        "row": [(small[0], b) for b in large[:count]],
        "diag": list(zip(small[:count], large, strict=False)),
    }[averaging]


def brute_intergroup(tau, groups, averaging, n_pairs=None):
    def entry(first, second):
        if first != second:
            pairs = block_pairs(groups, first, second, averaging, n_pairs)
        else:
            pairs = [(a, b) for a, b in block_pairs(groups, first, first, "block") if a < b]
        return mean_of_defined(tau[pair] for pair in pairs)

    labels = sorted(set(groups))
    return np.array([[entry(first, second) for second in labels] for first in labels])


def brute_averaged(tau, groups, averaging, n_pairs=None):
    if averaging == "naive":
        return tau
    codes = np.unique(groups, return_inverse=True)[1]
    means = brute_intergroup(tau, groups, averaging, n_pairs)[np.ix_(codes, codes)]
    return np.where(codes[:, None] == codes, tau, means)
