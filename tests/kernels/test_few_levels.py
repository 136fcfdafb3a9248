"""Columns with few levels or one common value, dense and sparse. .ci/arm emulates this too."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st
from scipy import sparse

import blocktau as bt
from blocktau._inputs import table
from blocktau.kernels import sparse as sparse_ranks, tables
from tests.reference import assert_close, brute_matrix

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")

FEW = {
    "constant": lambda rng, n: np.full(n, 3.0),
    "zeros": lambda rng, n: np.zeros(n),
    "binary": lambda rng, n: 1.0 * (rng.random(n) < rng.random()),
    "survey": lambda rng, n: rng.integers(1, 6, n) + 0.0,
    "signed zeros": lambda rng, n: rng.normal(0, 0.7, n).round(),
    "extremes": lambda rng, n: rng.choice([-np.inf, -1e-310, 0, 0.1, np.inf], n),
    "counts": lambda rng, n: rng.poisson(0.3, n) + 0.0,
    "30 levels": lambda rng, n: rng.integers(-20, 10, n) / 7,
}
ANY = FEW | {
    "33 levels": lambda rng, n: rng.permutation(n) % 33 + 0.0,
    "continuous": lambda rng, n: rng.normal(size=n),
    "mostly zero": lambda rng, n: rng.normal(size=n) * (rng.random(n) < 0.3),
    "mostly seven": lambda rng, n: np.where(rng.random(n) < 0.6, 7, rng.normal(7, size=n)),
}


def drawn(kinds, n, gaps, seed):
    rng = np.random.default_rng(seed)
    X = np.column_stack([ANY[kind](rng, n) for kind in kinds])
    return np.where(rng.random(X.shape) < rng.choice([0, gaps], len(kinds)), np.nan, X)


def data(kinds):
    return st.builds(
        drawn,
        st.lists(st.sampled_from(list(kinds)), min_size=2, max_size=7),
        st.sampled_from([2, 5, 65, 129, 150]),
        st.sampled_from([0, 0.1, 0.9, 1]),
        st.integers(0, 2**32),
    )


quick = settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def always_sparse(monkeypatch):
    monkeypatch.setattr(table, "SPARSE_FROM", 0)
    monkeypatch.setattr(table, "SPARSE_SHARE", 1)


@pytest.mark.parametrize("name", ["tables", "rank sums", "mixed"])
@quick
@given(X=data(FEW) | data(ANY), variant=st.sampled_from("ab"))
def test_each_kernel_equals_brute_force(simd, force, always_sparse, name, X, variant):
    force(name)
    expected = brute_matrix(X, variant=variant)
    found = bt.kendall_matrix(X, variant=variant)
    assert_close(found, expected)
    np.testing.assert_array_equal(bt.kendall_matrix(sparse.csr_array(X), variant=variant), found)
    for left, right in (X, sparse.csc_array(X)), (sparse.csc_array(X), X), (X, X):
        crossed = bt.cross_kendall(left[:, :1], right[:, 1:], variant=variant)
        np.testing.assert_array_equal(crossed, found[:1, 1:])


@pytest.mark.parametrize("name", ["tables", "rank sums", "mixed"])
@pytest.mark.parametrize("n", [1024, 1025, 16_384, 33_000])
def test_long_columns_in_pieces_have_the_bits_of_counting(simd, force, monkeypatch, name, n):
    X = drawn(FEW if name == "tables" else ANY, n, 0.05, n)
    force("counting")
    expected = bt.kendall_matrix(X)
    monkeypatch.setattr(tables, "MOST_PLANES", 16)
    monkeypatch.setattr(sparse_ranks, "DENSE_VALUES", 3 * n)
    monkeypatch.setattr(table, "SPARSE_SHARE", 1)
    force(name)
    for given_as in np.asarray, sparse.csc_array:
        np.testing.assert_array_equal(bt.kendall_matrix(given_as(X), n_jobs=3), expected)


@pytest.mark.parametrize("dtype", [bool, np.int8, np.int64, np.float32])
def test_stored_zeros_and_repeated_entries_count_as_in_the_dense_matrix(always_sparse, dtype):
    rng = np.random.default_rng(0)
    rows, values = rng.integers(0, 100, 300), rng.integers(-2, 3, 300).astype(dtype)
    X = sparse.csc_array((values, rows, [0, 100, 100, 200, 300]), shape=(100, 4))
    np.testing.assert_array_equal(bt.kendall_matrix(X), bt.kendall_matrix(X.toarray()))
    assert X.nnz == 300, "the caller's matrix is left as it was"


def test_memory_of_a_sparse_matrix_follows_its_entries():
    X = sparse.random_array((400_000, 300), density=0.001, rng=0, format="csc")
    tracemalloc.start()
    bt.kendall_matrix(X), bt.cross_kendall(X[:, :1].toarray(), X)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * np.prod(X.shape) / 10
