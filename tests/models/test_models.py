import numpy as np
import pytest
from hypothesis import assume, given, strategies as st
from scipy import stats

import blocktau as bt
from blocktau.models import (
    ConditionalGaussian,
    Elliptical,
    Gaussian,
    InvalidModel,
    NestedGumbel,
    OneFactor,
    Structure,
    Student,
)
from tests.reference import assert_close

STRUCTURE = Structure([3, 1, 4], [[0.5, 0.2, 0.2], [0.2, 0.3, 0.2], [0.2, 0.2, 0.7]])
taus = st.floats(-0.95, 0.95)


def table(model, n=20_000):
    return model.sample(np.random.default_rng(0), (1, n))[0].T


@pytest.mark.parametrize(
    "model",
    [
        Gaussian(STRUCTURE),
        Student(STRUCTURE, 2),
        Elliptical(STRUCTURE, lambda x: np.exp(-x) * np.abs(np.cos(x))),
        Elliptical(STRUCTURE, lambda x: 1 / (1 + x**2), radius=10),
        NestedGumbel(STRUCTURE),
    ],
)
def test_samples_have_the_taus_that_were_asked_for(model):
    assert_close(bt.kendall_matrix(table(model)), STRUCTURE.tau_matrix(), 0.02)


def test_one_factor_samples_have_their_correlation():
    model = OneFactor([0.9, -0.5, 0.2])
    assert_close(np.corrcoef(table(model).T), model.correlation(), 0.03)


@given(st.integers(1, 5), st.integers(1, 5), taus, taus, taus)
def test_a_setting_is_refused_exactly_when_an_eigenvalue_is_negative(b1, b2, t11, t22, t12):
    structure = Structure.of_two(b1, b2, t11, t22, t12)
    correlation = np.sin(np.pi / 2 * structure.tau_matrix())
    smallest = np.linalg.eigvalsh(correlation)[0]
    assume(abs(smallest) > 1e-9)
    if smallest < 0:
        with pytest.raises(InvalidModel, match="smallest eigenvalue is -"):
            Gaussian(structure)
    else:
        root = structure.correlate(np.eye(b1 + b2)[None])[0]
        assert_close(root @ root.T, correlation)


def test_the_gaussian_generator_gives_a_chi_square_radius():
    model = Elliptical(STRUCTURE, lambda x: np.exp(-x / 2))
    X = table(model)
    squared = np.sum(X * np.linalg.solve(model.correlation(), X.T).T, axis=1)
    assert stats.kstest(squared, stats.chi2(8).cdf).pvalue > 0.001


@pytest.mark.parametrize("generator", [lambda x: x / (1 + x**3), lambda x: 1 / (1 + x**2)])
def test_the_papers_slow_generators_give_a_density_only_up_to_three_dimensions(generator):
    assert np.isfinite(table(Elliptical(Structure([3], [[0.2]]), generator), 100)).all()
    with pytest.raises(InvalidModel, match="falls too slowly"):
        Elliptical(Structure([4], [[0.2]]), generator)


def test_nested_gumbel_has_gumbel_margins_and_is_not_symmetric():
    X = table(NestedGumbel(STRUCTURE))
    assert stats.kstest(X[:, 0], stats.gumbel_r.cdf).pvalue > 0.001
    U = stats.gumbel_r.cdf(X[:, [0, 7]])
    assert (U > 0.95).all(axis=1).sum() > 2 * (U < 0.05).all(axis=1).sum()


def test_nested_gumbel_refuses_more_dependence_between_than_within():
    with pytest.raises(InvalidModel, match="nested Gumbel"):
        NestedGumbel(Structure.of_two(2, 2, 0.2, 0.5, 0.3))


def test_the_conditional_model_has_the_papers_moments_and_the_given_tau():
    model = ConditionalGaussian(2, 2, 0.6, 0.6, lambda z: np.where(z < 0.5, -0.3, 0.4))
    (X,), (z,) = model.sample(np.random.default_rng(0), (1, 40_000))
    standard = ((X - z) / np.sqrt(1 + z**2)).T
    assert stats.kstest(standard[:, 3], "norm").pvalue > 0.001
    for side, point in ((z < 0.5, 0.0), (z >= 0.5, 1.0)):
        truth = model.given(np.array(point)).tau_matrix()
        assert_close(bt.kendall_matrix(standard[side]), truth, 0.02)


def test_a_conditional_model_must_be_valid_at_every_z():
    with pytest.raises(InvalidModel):
        ConditionalGaussian(8, 8, 0.3, 0.3, lambda z: 0.6 * z)


def test_linked_groups_have_uniform_margins_and_one_tau_between_them():
    first = [[1, 0.8, -0.5], [0.8, 1, -0.5], [-0.5, -0.5, 1]]
    X = bt.models.LinkedGroups(first, np.eye(2), 0.5, 0.5).sample(n=50_000, rng=0)
    tau = bt.kendall_matrix(X)
    np.testing.assert_allclose(
        np.quantile(X, [0.1, 0.5, 0.9], axis=0).T, [[0.1, 0.5, 0.9]] * 5, atol=0.01
    )
    assert np.ptp(tau[:3, 3:]) < 0.015 and tau[0, 1] - tau[0, 2] > 0.5
    tight = bt.models.LinkedGroups([[1]], [[1]], 0.999, 0.4).sample(n=50_000, rng=0)
    assert bt.kendall_matrix(tight)[0, 1] == pytest.approx(0.4, abs=0.01)
