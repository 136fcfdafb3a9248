import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from scipy.signal import lfilter

import blocktau as bt
from blocktau._inference import uncertainty
from blocktau.models import Gaussian, Structure
from tests.reference import (
    AVERAGINGS,
    KINDS,
    assert_close,
    brute_intergroup,
    brute_matrix,
    sample,
    small_tables,
)

pytestmark = pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
GROUPS = list("abcabcaabc")


def moves(estimate, n):
    """The estimate less itself without each row, by recomputing it."""
    everything = np.ones(n)
    return np.array([estimate(everything) - estimate(everything - row) for row in np.eye(n)])


@pytest.mark.parametrize("averaging", AVERAGINGS[:4])
@pytest.mark.parametrize(("kind", "variant"), [("clean", "b"), ("ties", "a")])
def test_errors_are_those_of_leaving_each_row_out(simd, averaging, kind, variant):
    X = sample(35, 10, kind)
    moved = moves(
        lambda w: brute_intergroup(brute_matrix(X[w > 0], variant), GROUPS, averaging), 35
    )
    result = bt.intergroup_tau(X, GROUPS, averaging=averaging, variant=variant, hac_lags=0)
    assert_close(result.se, np.sqrt(34 / 35 * np.sum(moved**2, axis=0)))


@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("averaging", ["block", "diag"])
def test_with_ties_and_gaps_errors_are_near_those_of_leaving_each_row_out(kind, averaging):
    X = sample(70, 10, kind)
    moved = moves(lambda w: brute_intergroup(brute_matrix(X[w > 0]), GROUPS, averaging), 70)
    expected = np.sqrt(69 / 70 * np.sum(moved**2, axis=0))
    np.testing.assert_allclose(
        bt.intergroup_tau(X, GROUPS, averaging=averaging, hac_lags=0).se, expected, rtol=0.015
    )


@pytest.mark.parametrize("conditional", [False, True])
@pytest.mark.parametrize(
    ("kind", "variant", "tolerance"),
    [("clean", "b", 1e-12), ("ties", "a", 1e-12), ("ties", "b", 2e-3)],
)
def test_late_listings_give_the_same_errors_by_sums_as_by_pairs(
    conditional, kind, variant, tolerance, monkeypatch
):
    X, z = sample(80, 15, kind), np.arange(80) % 9
    X[:40, :5] = X[60:, 5:9] = X[3, 14] = np.nan

    def errors():
        if conditional:
            return bt.conditional_intergroup_tau(
                X, z, [2, 5], np.arange(15) % 3, bandwidth=4, variant=variant
            ).se
        return bt.intergroup_tau(X, np.arange(15) % 3, variant=variant).se

    by_sums = errors()
    monkeypatch.setattr(uncertainty, "MOST_PATTERNS", 0)
    assert_close(by_sums, errors(), tolerance)


@pytest.fixture
def pooled(monkeypatch):
    def errors(X, groups, pooling=True, hac_lags=0, **options):
        monkeypatch.setattr(uncertainty, "POOLING_GAIN", 0 if pooling else np.inf)
        monkeypatch.setattr(uncertainty, "POOLING_SECONDS", 0)
        return bt.intergroup_tau(X, groups, hac_lags=hac_lags, **options).se

    return errors


@pytest.mark.parametrize("n_groups", [1, 2, 7, 35, 70])
def test_pooled_errors_are_exact_without_ties_and_gaps(simd, pooled, n_groups):
    X, groups = sample(150, 70), np.arange(70) % n_groups
    X[:, :40] = X[:, :1] + X[:, :40] / 1e9  # the largest sums that 16 bits must hold
    assert_close(pooled(X, groups, hac_lags=2), pooled(X, groups, False, hac_lags=2), 1e-9)


@pytest.mark.parametrize("variant", "ab")
@pytest.mark.parametrize("gaps", ["scattered", "holidays", "listings"])
def test_pooled_errors_are_near_those_of_each_pair(pooled, gaps, variant, monkeypatch):
    X, groups, rng = sample(200, 30, "ties"), np.arange(30) % 4, np.random.default_rng(0)
    missing = {
        "scattered": rng.random(X.shape) < np.linspace(0, 0.25, 30),
        "holidays": (rng.random((200, 1)) < 0.15) & (groups < 2) | (rng.random(X.shape) < 0.01),
        "listings": np.arange(200)[:, None] < 2 * np.arange(30),
    }
    X[missing[gaps]] = np.nan
    found, exact = (pooled(X, groups, on, variant=variant, n_jobs=2) for on in (True, False))
    assert 0 < np.abs(found / exact - 1).max() < 0.02
    monkeypatch.setenv("BLOCKTAU_SIMD", "portable")
    np.testing.assert_array_equal(found, pooled(X, groups, variant=variant, n_jobs=1))


@pytest.mark.parametrize("averaging", ["block", "row"])
def test_conditional_errors_are_those_of_leaving_each_row_out(simd, averaging):
    X, z = sample(40, 10), np.linspace(0, 1, 40)
    w = np.maximum(0, 1 - ((z - 0.3) / 0.5) ** 2)
    moved = moves(
        lambda kept: brute_intergroup(brute_matrix(X, weights=w * kept), GROUPS, averaging), 40
    )
    result = bt.conditional_intergroup_tau(
        X, z, [0.9, 0.3], GROUPS, bandwidth=0.5, averaging=averaging, hac_lags=0
    )
    assert_close(result.se[1], np.sqrt(np.tensordot(1 - w / w.sum(), moved**2, 1)))


def test_hac_errors_are_newey_wests():
    X = sample(30, 10)
    moved = moves(lambda w: brute_intergroup(brute_matrix(X[w > 0]), GROUPS, "block"), 30)
    bartlett = np.maximum(0, 1 - np.abs(np.subtract.outer(range(30), range(30))) / 4)
    expected = np.sqrt(29 / 30 * np.einsum("ikl,ij,jkl->kl", moved, bartlett, moved))
    result = bt.intergroup_tau(X, GROUPS, hac_lags=3)
    assert_close(result.se, expected)
    assert_close(bt.intergroup_tau(X, GROUPS).confint(hac_lags=3), result.confint())


@pytest.mark.long
def test_hac_intervals_cover_where_plain_ones_fail():
    noise = Gaussian(Structure.of_two(2, 2, 0.5, 0.5, 0.3)).sample(
        np.random.default_rng(0), (200, 600)
    )
    results = [bt.intergroup_tau(X.T, [0, 0, 1, 1]) for X in lfilter([1], [1, -0.8], noise)]

    def coverage(lags):
        return np.mean(
            [
                low[0, 1] < 0.3 < high[0, 1]
                for low, high in (r.confint(hac_lags=lags) for r in results)
            ]
        )

    assert coverage(0) < 0.8 < 0.87 < coverage(20)


@given(small_tables())
@example(np.array([[0.0, 0], [0, 0], [0, 0], [1, 1]]))
def test_intervals_hold_their_estimate_and_stay_within_one_or_say_why_they_are_missing(X):
    result = bt.intergroup_tau(X, GROUPS[: X.shape[1]])
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always", bt.CalibrationWarning)
        (low, high), se = result.confint(0.999), result.se
    missing = np.isnan(low)
    assert np.array_equal(missing, np.isnan(high))
    withheld = (missing & ~np.isnan(se)).any()
    assert not withheld or any("are NaN, because" in str(w.message) for w in said)
    in_order = [-np.ones_like(low), low, result.tau, high, np.ones_like(low)]
    assert np.all(np.diff(in_order, axis=0)[:, ~missing] >= 0)
    assert np.isnan(result.se[np.isnan(result.tau)]).all()


def test_errors_of_a_dataframe_are_labelled_and_bad_options_refused():
    result = bt.intergroup_tau(pd.DataFrame(sample(20, 10)), GROUPS)
    assert list(result.se.index) == list(result.confint()[0].columns) == list("abc")
    with pytest.raises(ValueError, match=r"such as 0\.95"):
        result.confint(95)
    with pytest.raises(ValueError, match="hac_lags"):
        result.confint(hac_lags=-1)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("n", [10, 40])
def test_a_sample_tau_of_one_has_an_interval_of_some_width(sign, n):
    X = np.column_stack([np.arange(n), sign * np.arange(n)])
    # With this probability, no row comes from a share 1 - sqrt(end) of unrelated ones.
    end = 0.025 ** (2 / n)
    for result in (bt.kendall_test(X), bt.intergroup_tau(X, [0, 1])):
        assert_close([each[0, 1] for each in result.confint()], sorted([sign, sign * end]))


def test_under_eight_rows_give_no_interval():
    with pytest.warns(bt.CalibrationWarning, match="fewer than 8 rows"):
        assert np.isnan(bt.intergroup_tau(sample(7, 2), [0, 1]).confint()).all()


@pytest.mark.long
def test_intervals_allow_for_groups_that_were_found_in_the_same_rows():
    model, rng = Gaussian(Structure.of_two(10, 10, 0.25, 0.25, 0.1)), np.random.default_rng(0)
    taus, covered = np.kron([[0.25, 0.1], [0.1, 0.25]], np.ones((10, 10))), []
    while len(covered) < 80:
        X = model.sample(60, rng=rng)
        if len(set(groups := bt.find_groups(X, warn=False))) == 2:
            true = taus[np.ix_(groups == 0, groups == 1)].mean()
            with warnings.catch_warnings(action="ignore", category=bt.CalibrationWarning):
                ends = [bt.intergroup_tau(X, given).confint() for given in (groups, "auto")]
            covered.append([not (true < low[0, 1] or high[0, 1] < true) for low, high in ends])
    as_if_given, allowed_for = np.mean(covered, axis=0)
    assert as_if_given < 0.88 and allowed_for > 0.9


def test_clear_groups_are_reported_and_cost_no_width():
    values = Gaussian(Structure.of_two(3, 3, 0.6, 0.6, 0.1)).sample(300, rng=0)
    X = pd.DataFrame(values, columns=list("abcxyz"))
    result = bt.intergroup_tau(X, "auto")
    assert result.groups.to_dict() == dict(zip("abcxyz", [0, 0, 0, 1, 1, 1], strict=True))
    assert_close(result.se, bt.intergroup_tau(X, result.groups).se)
    assert bt.conditional_test(X, np.arange(300) % 7, "auto").groups.equals(result.groups)
