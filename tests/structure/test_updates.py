"""What `find_groups` updates or skips is what it would have computed afresh."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

from blocktau.kernels import Settings, instruction_set, rank_columns
from blocktau.structure._discovery import sums, unrelated
from blocktau.structure._discovery.noise import REPLICAS, Misfits, against_noise
from tests.reference import sample

PARTITIONS = st.lists(st.integers(0, 4), min_size=9, max_size=9).filter(lambda x: len({*x}) > 1)


@pytest.mark.parametrize("at_a_time", [20, 2**20])
@given(partitions=st.lists(PARTITIONS, min_size=1, max_size=5))
def test_each_misfit_is_that_of_its_own_residuals(partitions, at_a_time, monkeypatch):
    monkeypatch.setattr(sums, "ENTRIES_AT_A_TIME", at_a_time)
    upper = np.triu(np.random.default_rng(0).standard_normal((1 + REPLICAS, 9, 9), np.float32), 1)
    misfits = Misfits(upper + upper.mT)
    for labels in (np.unique(one, return_inverse=True)[1] for one in partitions):
        blocks = [
            misfits.totals.matrices[:, labels == k][:, :, labels == j].reshape(1 + REPLICAS, -1)
            for k in range(labels.max() + 1)
            for j in range(k)
        ]
        residuals = np.hstack([one - one.mean(1, np.float64, keepdims=True) for one in blocks])
        expected = against_noise(residuals @ residuals.T)
        np.testing.assert_allclose(misfits.of(labels), expected, rtol=1e-8)


@pytest.mark.parametrize("stranger", ["none", "a distant twin", "unrelated"])
def test_screening_for_strong_relations_misses_no_unrelated_column(stranger, monkeypatch):
    X, noise = sample(600, 20), np.random.default_rng(0).standard_normal(600)
    if stranger != "none":
        X[:, 0] = noise
    if stranger == "a distant twin":
        X[:, -1] = noise
    ranks = rank_columns(X.T.__getitem__, *X.shape)
    settings = Settings(True, 2, instruction_set(), 1)
    monkeypatch.setattr(unrelated, "NEIGHBOURS", 5)
    assert unrelated.all_have_a_strong_relation(ranks, settings) == (stranger != "unrelated")
    loose = np.flatnonzero(unrelated.unrelated_columns(ranks, settings))
    assert loose.tolist() == [0] * (stranger == "unrelated")
