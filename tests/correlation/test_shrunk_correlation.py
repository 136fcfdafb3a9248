import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from blocktau.correlation import shrunk_from_tau
from tests.reference import assert_close, sample


@given(
    seed=st.integers(0, 10**6),
    n=st.integers(8, 80),
    p=st.integers(2, 40),
    gaps=st.sampled_from([0, 0.1, 0.5]),
    copies=st.integers(0, 4),
    n_groups=st.integers(1, 12),
    decimals=st.sampled_from([0, 8]),
)
def test_the_estimate_is_always_a_positive_definite_correlation_matrix(
    seed, n, p, gaps, copies, n_groups, decimals
):
    rng = np.random.default_rng(seed)
    X = rng.standard_t(3, (n, p)) + rng.normal(size=(n, 1)) * rng.normal(size=p)
    X = np.c_[X, X[:, rng.integers(p, size=copies)] * rng.choice([-1, 1], copies)].round(decimals)
    X[rng.random(X.shape) < gaps] = np.nan
    X = np.r_[X, np.full((1, p + copies), 9), np.full((1, p + copies), -9)]  # each pair has a tau
    found = bt.shrunk_correlation(X, rng.integers(n_groups, size=p + copies))
    np.testing.assert_array_equal(found, found.T)
    np.testing.assert_array_equal(found.diagonal(), 1)
    assert np.linalg.eigvalsh(found)[0] > 1e-9


@pytest.mark.parametrize("groups", [None, np.arange(40) % 4])
def test_one_more_row_changes_it_no_more_than_it_changes_the_plain_matrix(groups):
    X = sample(90, 40)
    shrunk, plain = (
        np.linalg.norm(np.diff([estimate(X[:n]) for n in range(30, 91)], axis=0), axis=(1, 2))
        for estimate in (
            lambda rows: bt.shrunk_correlation(rows, groups),
            lambda rows: np.sin(np.pi / 2 * bt.kendall_matrix(rows)),
        )
    )
    assert (shrunk < 1.5 * plain).all() and shrunk.mean() < plain.mean()


@pytest.mark.parametrize(
    ("sizes", "within", "between", "n"),
    [
        ([10, 20], 0.35, 0.2, 300),
        ([25] * 4, 0.5, 0.2, 100),
        ([5] * 12, 0.4, 0.2, 250),
        ([4] * 3, 0.5, 0.2, 40),
        ([20] * 3, 0.6, 0, 1000),
    ],
)
def test_constant_blocks_are_estimated_nearly_as_well_as_by_averaging(sizes, within, between, n):
    structure = bt.models.Structure(sizes, np.where(np.eye(len(sizes)), within, between))
    truth, errors = np.sin(np.pi / 2 * structure.tau_matrix()), np.zeros(2)
    for seed in range(20):
        X = bt.models.Gaussian(structure).sample(n=n, rng=seed)
        averaged = np.sin(np.pi / 2 * bt.kendall_matrix(X, structure.groups))
        shrunk = bt.shrunk_correlation(X, structure.groups)
        errors += [np.sum((matrix - truth) ** 2) for matrix in (shrunk, averaged)]
    assert errors[0] < 1.2 * errors[1]


def test_with_ample_rows_it_finds_a_matrix_that_has_no_structure():
    rng = np.random.default_rng(0)
    truth = np.corrcoef(rng.normal(size=(12, 16)))
    X = rng.multivariate_normal(np.zeros(12), truth, 50_000)
    np.testing.assert_allclose(bt.shrunk_correlation(X, np.arange(12) % 3), truth, atol=0.02)


def with_loadings(n, loadings, seed=0):
    rng = np.random.default_rng(seed)
    own = np.sqrt(1 - loadings**2) * rng.normal(size=(n, len(loadings)))
    return rng.normal(size=(n, 1)) * loadings + own


@pytest.mark.parametrize("groups", [None, np.arange(60) % 3])
@pytest.mark.parametrize(("short", "rows"), [(2, 80), (40, 80), (5, 4)])
def test_short_columns_do_the_others_no_harm(short, rows, groups):
    loadings = np.linspace(0.5, 0.8, 60)
    X, others = with_loadings(500, loadings), np.triu(np.ones((60, 60), bool), 1)
    X[rows:, :short], others[:short] = np.nan, False
    shrunk, plain = (
        np.linalg.norm((matrix - np.outer(loadings, loadings))[others])
        for matrix in (bt.shrunk_correlation(X, groups), np.sin(np.pi / 2 * bt.kendall_matrix(X)))
    )
    assert shrunk < 1.1 * plain


@pytest.mark.parametrize("groups", [None, np.arange(60) % 3])
def test_a_short_column_that_moves_against_the_others_is_seen_to(groups):
    X = with_loadings(500, np.r_[-0.6, np.full(59, 0.65)])
    X[:400, 0] = np.nan
    assert bt.shrunk_correlation(X, groups)[0, 1:].mean() == pytest.approx(-0.6 * 0.65, abs=0.12)


def test_a_column_of_thirty_rows_keeps_a_strong_negative_correlation():
    X = with_loadings(1000, np.r_[-0.9, np.full(19, 0.8)])
    X[:-30, 0] = np.nan
    plain = np.sin(np.pi / 2 * bt.kendall_matrix(X))[0, 1:].mean()
    assert bt.shrunk_correlation(X)[0, 1:].mean() == pytest.approx(plain, abs=0.1)


def test_twenty_rows_are_enough_to_keep_near_copies():
    X = with_loadings(20, np.full(10, 0.9995))
    assert bt.shrunk_correlation(X).min() > 0.98


def test_labelled_counts_are_matched_by_their_labels():
    frame = pd.DataFrame(with_loadings(200, np.full(6, 0.7)), columns=list("abcdef"))
    frame.iloc[:185, 0] = np.nan
    present = frame.notna().astype(float)
    reversed_counts = (present.T @ present).iloc[::-1, ::-1]
    found = shrunk_from_tau(bt.kendall_matrix(frame), reversed_counts)
    assert_close(found, bt.shrunk_correlation(frame))


def test_two_columns_that_share_no_rows_get_the_correlation_that_the_others_imply():
    X = with_loadings(2000, np.r_[0.9, -0.8, np.full(20, 0.6)])
    X[:1000, 0] = X[1000:, 1] = np.nan
    assert bt.shrunk_correlation(X)[0, 1] == pytest.approx(-0.72, abs=0.1)


@pytest.mark.parametrize("size", [1, 2])
def test_sets_of_columns_that_share_no_rows_are_refused(size):
    frame = pd.DataFrame(sample(100, 4), columns=list("abcd"))
    frame.iloc[:50, :size] = frame.iloc[50:, size:] = np.nan
    with pytest.raises(ValueError, match=r"between columns? 'a'.* and columns .*'d'"):
        bt.shrunk_correlation(frame)


def test_a_constant_column_has_no_correlations_and_changes_no_others():
    frame = pd.DataFrame(sample(100, 4), columns=list("abcd"))
    with pytest.warns(bt.UndefinedTauWarning):
        found = bt.shrunk_correlation(frame.assign(e=1.0), [0, 0, 1, 1, 2])
    assert found["e"][:4].isna().all()
    assert_close(found.iloc[:4, :4], bt.shrunk_correlation(frame, [0, 0, 1, 1]))


def test_the_order_of_the_columns_and_their_margins_do_not_matter():
    frame = pd.DataFrame(sample(80, 12)).add_prefix("x")
    groups = dict(zip(frame, "abc" * 4, strict=True))
    found = bt.shrunk_correlation(np.exp(frame.iloc[:, ::-1]), groups)
    expected = shrunk_from_tau(bt.kendall_matrix(frame), 80, groups)
    assert_close(found.loc[frame.columns, frame.columns], expected, 1e-9)


@pytest.mark.parametrize(
    ("tau", "n_obs", "cause"),
    [
        ([[1, 0.2], [0.2, 1]], 1, "at least 2"),
        ([[1, 0.2], [0.2, 1]], None, "at least 2"),
        ([[1, 0.2], [0.2, 1]], [5, 5], "shape"),
        ([[1, 0.2], [0.3, 1]], 50, "symmetric"),
        ([[1, 2], [2, 1]], 50, r"\[-1, 1\]"),
    ],
)
def test_what_is_no_tau_matrix_or_no_count_is_refused(tau, n_obs, cause):
    with pytest.raises(ValueError, match=cause):
        shrunk_from_tau(tau, n_obs)
