import numpy as np
import pytest

import blocktau as bt
from blocktau import models, theory

MODEL = models.UnevenGaussian(models.with_clique(2, 0.8), models.with_clique(4, 0.2, 3, 0.8), 0.1)
PAIRS = np.argwhere(np.ones((2, 4))) + np.array([0, 2])


def covariance(model, n):
    listed = theory.quadruples(PAIRS)
    return theory.pair_covariance(theory.gaussian_concordances(model.correlation(), listed), n)


def test_the_pairs_covariance_and_the_best_weights_are_those_of_a_simulation():
    samples = MODEL.sample(np.random.default_rng(0), (20_000, 10))
    signs = np.sign(samples[..., None] - samples[..., None, :])
    taus = np.array([(signs[:, a] * signs[:, b]).sum(axis=(1, 2)) / 90 for a, b in PAIRS])
    exact = covariance(MODEL, 10)
    np.testing.assert_allclose(np.cov(taus), exact, atol=0.04 * exact.max())
    np.testing.assert_allclose(taus.mean(axis=1), 0.1, atol=0.006)
    assert (theory.best_weights(exact) @ taus).var() < 0.95 * taus.mean(axis=0).var()


def test_between_exchangeable_groups_the_best_weights_are_equal():
    even = models.UnevenGaussian(models.with_clique(2, 0.5), models.with_clique(4, 0.3), 0.2)
    np.testing.assert_allclose(theory.best_weights(exact := covariance(even, 16)), 1 / 8)
    assert exact.mean() == pytest.approx(theory.gaussian_variance("block", 16, 2, 4, 0.5, 0.3, 0.2))
    np.testing.assert_allclose(1e8 * covariance(even, 10**8), covariance(even, None), rtol=1e-6)


def test_taus_that_give_no_distribution_are_refused():
    with pytest.raises(models.InvalidModel, match="smallest eigenvalue"):
        models.UnevenGaussian(np.eye(5), np.eye(5), 0.5)


def test_a_conditional_student_has_the_same_taus_and_heavier_tails():
    model = models.ConditionalStudent(1, 1, 0, 0, lambda z: 0.4 + 0 * z, df=3)
    (columns,), (z,) = model.sample(np.random.default_rng(0), (1, 20_000))
    noise = (columns - z) / np.sqrt(1 + z**2)
    assert bt.kendall_matrix(noise.T)[0, 1] == pytest.approx(0.4, abs=0.015)
    assert np.mean(np.abs(noise) > 3.182) == pytest.approx(0.05, abs=0.005)
