import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from hypothesis.extra.numpy import arrays

import blocktau as bt
from tests.reference import sample


def exchangeable(p, tau):
    return np.where(np.eye(p), 1, tau)


@pytest.mark.parametrize("tau", [exchangeable(10, 0.3), exchangeable(10, 0.95), np.eye(3), [[1.0]]])
@pytest.mark.parametrize("n_obs", [None, 100])
def test_a_well_conditioned_matrix_is_left_alone(tau, n_obs):
    expected = np.sin(np.pi / 2 * np.array(tau))
    np.testing.assert_array_equal(bt.tau_to_correlation(tau, n_obs=n_obs), expected)


@given(arrays(float, (6, 6), elements=st.floats(-1, 1)), st.sampled_from([None, 4, 500]))
def test_any_symmetric_matrix_becomes_a_correlation_matrix(entries, n_obs):
    tau = np.triu(entries, 1) + np.triu(entries, 1).T + np.eye(6)
    correlation = bt.tau_to_correlation(tau, n_obs=n_obs)
    np.testing.assert_array_equal(correlation, correlation.T)
    np.testing.assert_array_equal(correlation.diagonal(), 1)
    assert np.linalg.eigvalsh(correlation)[0] > 1e-8


@pytest.mark.parametrize("n_obs", [None, 60])
def test_with_more_columns_than_rows_the_repair_is_invertible_and_nearer_the_truth(n_obs):
    tau, truth = bt.kendall_matrix(sample(60, 120)), exchangeable(120, 0.49 / 1.49)
    raw, repaired = (bt.tau_to_correlation(tau, repair=r, n_obs=n_obs) for r in (False, True))
    assert np.linalg.eigvalsh(raw)[0] < 0 < 0.03 < np.linalg.eigvalsh(repaired)[0]
    assert np.linalg.norm(repaired - truth) < np.linalg.norm(raw - truth)


def test_labels_are_kept():
    tau = pd.DataFrame(exchangeable(3, -0.9), list("abc"), list("abc"))
    assert list(bt.tau_to_correlation(tau).index) == list("abc")


@pytest.mark.parametrize(
    ("tau", "cause"),
    [
        ([[1, np.nan], [np.nan, 1]], "NaN"),
        ([[1, 2], [2, 1]], r"\[-1, 1\]"),
        ([[1, 0.1], [0.2, 1]], "symmetric"),
        ([[0.5, 0.1], [0.1, 0.5]], "diagonal"),
        ([[1, 0.1]], "square"),
    ],
)
def test_what_is_no_tau_matrix_is_refused(tau, cause):
    with pytest.raises(ValueError, match=cause):
        bt.tau_to_correlation(tau)


@pytest.mark.parametrize("n_obs", [None, 50, 10**6])
def test_the_repair_has_no_jump_on_the_way_from_a_valid_matrix_to_an_indefinite_one(n_obs):
    noisy = np.sin(np.pi / 2 * bt.kendall_matrix(sample(20, 30)))
    path = np.linspace(exchangeable(30, 0.4), noisy, 60)
    repaired = [bt.correlation.repair_correlation(matrix, n_obs) for matrix in path]
    steps = np.linalg.norm(np.diff(repaired, axis=0), axis=(1, 2))
    assert steps.max() < 1.5 * np.linalg.norm(path[1] - path[0])


def test_with_ample_rows_the_repair_is_close_to_highams_nearest_correlation_matrix():
    # The example of Higham (2002), with the nearest matrix that he prints.
    nearest = [[1, 0.7607, 0.1573], [0.7607, 1, 0.7607], [0.1573, 0.7607, 1]]
    found = bt.correlation.repair_correlation(np.array([[1.0, 1, 0], [1, 1, 1], [0, 1, 1]]), 10**6)
    np.testing.assert_allclose(found, nearest, atol=0.005)
