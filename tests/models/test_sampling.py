"""The obvious ways to ask for a sample work, or say what to pass."""

import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from blocktau import models

TAU = np.array([[1, 0.5, 0.1], [0.5, 1, -0.2], [0.1, -0.2, 1]])
GENERATOR = np.random.default_rng


@pytest.mark.parametrize(
    "model",
    [
        models.Gaussian(TAU),
        models.Student(TAU.tolist(), 3),
        models.Elliptical(TAU, lambda x: np.exp(-np.sqrt(x))),
    ],
)
def test_a_sample_from_a_tau_matrix_has_that_matrix(model):
    np.testing.assert_allclose(bt.kendall_matrix(model.sample(n=40_000, rng=0)), TAU, atol=0.012)


@pytest.mark.parametrize(
    "call",
    [
        lambda sample: sample(n=50, rng=1),
        lambda sample: sample(50, rng=1),
        lambda sample: sample(1, n=50),
        lambda sample: sample(50, GENERATOR(1)),
        lambda sample: sample(GENERATOR(1), 50),
        lambda sample: sample(1, (1, 50))[0].T,
        lambda sample: sample(rng=GENERATOR(1), shape=(1, 50))[0].T,
    ],
)
def test_each_clear_call_gives_the_same_table(call):
    sample = models.Gaussian(TAU).sample
    np.testing.assert_array_equal(call(sample), sample(GENERATOR(1), (1, 50))[0].T)


@pytest.mark.parametrize(
    "given, named",
    [((500, 1), {}), ((), {"seed": 1, "n": 5}), ((), {"size": 5}), ((), {}), ((), {"n": 2.5})],
)
def test_an_unclear_call_says_what_to_pass(given, named):
    with pytest.raises(TypeError, match=r"sample\(n=500, rng=1\)"):
        models.Gaussian(TAU).sample(*given, **named)


def test_a_labelled_matrix_gives_a_labelled_table():
    tau = pd.DataFrame(TAU, [*"abc"], [*"abc"])
    assert list(models.Gaussian(tau).sample(5)) == [*"abc"]


def test_a_conditional_model_gives_a_table_and_its_covariate():
    model = models.ConditionalGaussian(2, 3, 0.5, 0.5, lambda z: 0.2 * z)
    (X, z), (batch, batch_z) = model.sample(n=7, rng=0), model.sample(0, (1, 7))
    assert np.array_equal(X, batch[0].T) and np.array_equal(z, batch_z[0]) and X.shape == (7, 5)


@pytest.mark.parametrize(
    "make", [lambda: models.Gaussian([[0.5, 0.2], [0.2, 0.5]]), lambda: models.NestedGumbel(TAU)]
)
def test_taus_of_groups_without_their_sizes_are_refused(make):
    with pytest.raises(models.InvalidModel, match=r"Structure\(sizes, tau\)"):
        make()


@pytest.mark.parametrize("tau", [[[1, 0.6, 0.6], [0.6, 1, 0.15], [0.6, 0.15, 1]], np.ones((3, 3))])
def test_the_advised_repair_makes_a_matrix_valid_and_changes_it_little(tau):
    with pytest.raises(models.InvalidModel, match="arcsin"):
        models.Gaussian(tau)
    repaired = 2 / np.pi * np.arcsin(bt.tau_to_correlation(tau))
    assert models.Gaussian(repaired).sample(4).shape == (4, 3)
    np.testing.assert_allclose(repaired, tau, atol=0.05)


def test_the_only_advice_for_an_estimated_matrix_changes_it_less_than_a_common_factor():
    rng = GENERATOR(0)
    tau = bt.kendall_matrix(rng.standard_normal((150, 120)) + rng.standard_normal((150, 1)))
    with pytest.raises(models.InvalidModel, match=r"arcsin\(tau_to_correlation\(tau\)\)\.$"):
        models.Student(tau, 4)
    sine, repaired = bt.tau_to_correlation(tau, repair=False), bt.tau_to_correlation(tau)
    assert models.Student(2 / np.pi * np.arcsin(repaired), 4).sample(4).shape == (4, 120)
    scaled = np.where(np.eye(120), 1, sine / (1 - np.linalg.eigvalsh(sine)[0]))
    assert np.linalg.norm(repaired - sine) < np.linalg.norm(scaled - sine)


@pytest.mark.parametrize(
    "use",
    [
        lambda tau: models.Gaussian(tau).sample(n=5, rng=1),
        lambda tau: models.Structure([1, 1, 1], tau).tau_matrix(),
        lambda tau: models.UnevenGaussian(tau, [[1]], 0.1).tau,
        lambda tau: bt.average_blocks(tau, [0, 0, 1]),
        bt.tau_to_correlation,
    ],
)
def test_the_rows_of_a_tau_matrix_are_matched_by_their_labels(use):
    tau = pd.DataFrame(TAU, list("abc"), list("abc"))
    assert np.array_equal(use(tau.loc[list("cab")]), use(tau))
    assert np.array_equal(use(pd.DataFrame(TAU, columns=[2, 0, 1])), use(tau))
    with pytest.raises(ValueError, match=r"symmetric|diagonal"):
        use(tau.set_axis(list("cab"), axis=0))


def test_tails_too_heavy_for_a_float_are_refused():
    with pytest.raises(models.InvalidModel, match="Take a larger df"):
        models.Student(TAU, 0.01).sample(n=2000, rng=1)
