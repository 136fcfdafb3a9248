import csv
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, strategies as st

from blocktau import theory
from blocktau.estimators import estimate_batch, pairs_between
from blocktau.models import Gaussian, InvalidModel, NestedGumbel, OneFactor, Structure
from tests.reference import AVERAGINGS, GOLDEN, assert_close

ROWS = list(csv.DictReader((GOLDEN / "gaussian_variances.csv").read_text().splitlines()))
STRUCTURE = Structure.of_two(3, 2, 0.6, 0.35, 0.2)


def pairs_of(averaging, b1, b2, n_pairs=None):
    first, second = pairs_between(averaging, b1, b2, n_pairs, np.random.default_rng(0))
    return np.column_stack([first[0], second[0]])


@pytest.mark.parametrize("row", ROWS)
def test_golden_variances(row):
    sizes = [int(row[key]) for key in ("n", "b1", "b2")]
    taus = [float(row[key]) for key in ("tau11", "tau22", "tau12")]
    result = theory.gaussian_variance(
        row["averaging"], *sizes, *taus, int(row["n_pairs"] or 0) or None
    )
    assert result == pytest.approx(float(row["variance"]), rel=1e-9)


@given(st.integers(2, 10**6), st.floats(-0.98, 0.98))
def test_one_pair_has_esschers_variance(n, tau):
    half = 2 / np.pi * np.arcsin(np.sin(np.pi / 2 * tau) / 2)
    expected = 2 / (n * (n - 1)) * (1 - tau**2 + 2 * (n - 2) * (1 / 9 - half**2))
    assert theory.gaussian_variance("naive", n, 1, 1, 0, 0, tau) == pytest.approx(
        expected, rel=1e-6
    )


@pytest.mark.parametrize("averaging", AVERAGINGS[:4])
def test_the_four_kinds_give_what_all_pairs_of_pairs_give(averaging):
    listed = theory.quadruples(pairs_of(averaging, 3, 2))
    general = theory.gaussian_concordances(Gaussian(STRUCTURE).correlation(), listed)
    assert_close(
        theory.variance(general, 7).value,
        theory.gaussian_variance(averaging, 7, 3, 2, 0.6, 0.35, 0.2),
    )


def test_random_is_the_mean_over_every_draw():
    correlation, block = Gaussian(STRUCTURE).correlation(), pairs_of("block", 3, 2)
    each = [
        theory.variance(
            theory.gaussian_concordances(correlation, theory.quadruples(drawn)), 5
        ).value
        for drawn in combinations(block, 3)
    ]
    assert_close(np.mean(each), theory.gaussian_variance("random", 5, 3, 2, 0.6, 0.35, 0.2, 3))


def test_monte_carlo_agrees_with_quadrature_within_its_own_error():
    model, listed = OneFactor([0.9, 0.4, 0.8, -0.6]), theory.quadruples(pairs_of("block", 2, 2))
    exact = theory.gaussian_concordances(model.correlation(), listed)
    sampled = theory.sampled_concordances(model.sample, listed, rng=0)
    assert_close(np.mean(sampled, axis=1), np.mean(exact, axis=1), 0.005)
    value, se = theory.asymptotic_variance(sampled)
    assert abs(value - theory.asymptotic_variance(exact).value) < 4 * se < 0.04 * value


def test_the_formula_predicts_simulation_in_a_model_that_is_not_elliptical():
    model, rng = NestedGumbel(Structure.of_two(2, 2, 0.6, 0.4, 0.3)), np.random.default_rng(0)
    estimates = estimate_batch(model.sample(rng, (40_000, 6)), 2, dict.fromkeys(AVERAGINGS, rng))
    kinds = theory.sampled_concordances(model.sample, theory.KINDS, rng=1)
    predicted = [theory.variance(kinds, 6, theory.kind_shares(a, 2, 2)).value for a in AVERAGINGS]
    np.testing.assert_allclose(estimates.var(axis=(1, 2)), predicted, rtol=0.03)


@pytest.mark.parametrize("averaging", AVERAGINGS)
def test_large_blocks_and_samples_reach_the_limit(averaging):
    kinds, shares = theory.gaussian_kinds(0.5, 0.4, 0.3), theory.large_block_shares(averaging)
    finite = theory.gaussian_variance(averaging, 10**7, 2000, 2000, 0.5, 0.4, 0.3)
    assert 10**7 * finite == pytest.approx(
        theory.asymptotic_variance(kinds, shares).value, rel=0.003
    )


def test_an_impossible_setting_has_no_variance():
    with pytest.raises(InvalidModel, match="eigenvalue"):
        theory.gaussian_variance("block", 10, 4, 4, 0.1, 0.1, 0.8)


@pytest.mark.parametrize(
    ("kernel", "integral"),
    [("epanechnikov", 0.6), ("uniform", 0.5), ("gaussian", 0.5 / np.pi**0.5)],
)
def test_conditional_variance_doubles_at_an_edge(kernel, integral):
    inside = theory.conditional_variance(3, 100, 0.1, kernel=kernel, density=2)
    edge = theory.conditional_variance(3, 100, 0.1, kernel=kernel, density=2, support=(0, 5))
    assert_close([inside, edge], np.array([1, 2]) * 3 * integral / (100 * 0.1 * 2), 1e-9)


rhos = st.floats(-0.99, 0.99)


@given(st.integers(1, 6), st.integers(1, 6), rhos, rhos, rhos)
def test_the_definiteness_condition_agrees_with_eigenvalues(b1, b2, rho1, rho2, rho3):
    smallest = np.linalg.eigvalsh(Structure.of_two(b1, b2, rho1, rho2, rho3).tau_matrix())[0]
    assume(abs(smallest) > 1e-9)
    assert theory.is_positive_definite(b1, b2, rho1, rho2, rho3) == (smallest > 0)


def test_proposition_1_alone_passes_a_matrix_with_a_negative_eigenvalue():
    assert theory.proposition_1_margin(3, 3, -0.9, -0.9, 0) > 0
    assert not theory.is_positive_definite(3, 3, -0.9, -0.9, 0)
