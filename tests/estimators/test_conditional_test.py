"""Whether tau depends on a covariate: the test, the simultaneous bands, and categories."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from scipy import stats

import blocktau as bt

GROUPS = [0] * 4 + [1] * 4


def papers_model(curve):
    """Its means and variances change with z, whatever the curve of tau does."""
    return bt.models.ConditionalGaussian(4, 4, 0.5, 0.5, curve)


CONSTANT, RISING = papers_model(lambda z: 0.3 + 0 * z), papers_model(lambda z: 0.1 + 0.3 * z)


def rejection_rate(model, count, spoil=lambda X, z, rng: X, **options):
    rng, rejected = np.random.default_rng(0), 0
    for _ in range(count):
        X, z = model.sample(n=500, rng=rng)
        test = bt.conditional_test(spoil(X, z, rng), z, GROUPS, n_resamples=99, rng=rng, **options)
        rejected += test.pvalue <= 0.05
    return rejected / count


def test_a_rise_from_a_tenth_to_four_tenths_is_found():
    assert rejection_rate(RISING, 60) >= 0.8


@pytest.mark.parametrize(
    "spoil",
    [
        lambda X, z, rng: X,
        lambda X, z, rng: X + 8 * z[:, None],
        lambda X, z, rng: np.where(rng.random(X.shape) < 0.4 * z[:, None], np.nan, X),
    ],
    ids=["the paper's margins", "steep means", "gaps that grow with z"],
)
@pytest.mark.long
def test_changing_margins_are_no_dependence(spoil):
    assert rejection_rate(CONSTANT, 200, spoil) <= 0.09


def test_the_block_that_changes_is_named():
    X, z = RISING.sample(n=1500, rng=0)
    X = np.hstack([X, np.random.default_rng(1).standard_normal((1500, 2))])
    blocks = bt.conditional_test(X, z, list("aaaabbbbcc"), rng=0).blocks
    assert blocks.loc[0, ["first", "second", "pvalue"]].tolist() == ["a", "b", 0.001]
    assert blocks.loc[0, "tau"] == pytest.approx(0.25, abs=0.04)
    assert (blocks["pvalue"][1:] > 0.01).all()


@pytest.mark.parametrize("dimensions", [1, 2])
def test_a_curve_without_a_trend_is_found(dimensions):
    X, z = papers_model(lambda z: 1.6 * z * (1 - z)).sample(n=2000, rng=0)
    z = np.column_stack([np.random.default_rng(1).random(2000), z])[:, -dimensions:]
    assert bt.conditional_test(X, z, GROUPS, rng=0).pvalue < 0.01


@settings(max_examples=10)
@given(st.integers(0, 1000))
def test_only_the_ranks_of_the_columns_matter(seed):
    X, z = CONSTANT.sample(n=120, rng=seed)
    one, other = (bt.conditional_test(Y, z, GROUPS, rng=0) for Y in (X, np.exp(X)))
    pd.testing.assert_frame_equal(one.blocks, other.blocks)


@pytest.mark.parametrize(
    ("rows", "z", "options", "message"),
    [
        (100, np.ones(100), {}, "z is constant"),
        (100, ["calm"] * 100, {}, "only one category"),
        (100, ["calm"] * 95 + ["wild"] * 5, {}, "two categories of z with 10 rows"),
        (30, np.arange(30), {}, "at least 40 rows"),
        (100, np.arange(100), {"hac_lags": 20}, "too many for 100 rows"),
        (100, np.arange(100), {"groups": [0] * 8}, "nothing to test"),
    ],
)
def test_what_cannot_be_tested_is_refused(rows, z, options, message):
    with pytest.raises(ValueError, match=message):
        bt.conditional_test(CONSTANT.sample(n=rows, rng=0)[0], z, **options)


@pytest.mark.filterwarnings("ignore:The test leaves")
def test_rare_events_alone_are_refused():
    X, z = CONSTANT.sample(n=250, rng=0)
    with pytest.raises(ValueError, match="mostly one value needs 10 other values"):
        bt.conditional_test(np.quantile(X, 0.95) < X, z, GROUPS)


@pytest.mark.parametrize("kind", [list, np.array, pd.Series, pd.Categorical])
def test_each_category_has_the_tau_of_its_own_rows(kind):
    X, z = RISING.sample(n=600, rng=0)
    regime = np.where(z < 0.5, "calm", "wild")
    result = bt.conditional_intergroup_tau(X[:, [0, 7]], kind(regime.tolist()), groups=[0, 1])
    assert list(result.at) == ["calm", "wild"] and result.bandwidth is None
    expected = [stats.kendalltau(*X[regime == name][:, [0, 7]].T)[0] for name in result.at]
    np.testing.assert_allclose(result.tau[:, 0, 1], expected)
    assert bt.conditional_test(X, kind(regime.tolist()), GROUPS, rng=0).pvalue < 0.05


@pytest.mark.long
def test_only_the_simultaneous_band_covers_the_whole_curve():
    rng, at, covered = np.random.default_rng(0), np.linspace(0.1, 0.9, 17), np.zeros(2)
    for _ in range(300):
        X = rng.standard_normal((600, 2)) + rng.standard_normal((600, 1))  # a tau of 1/3
        curve = bt.conditional_intergroup_tau(X, rng.random(600), at, [0, 1], bandwidth=0.1)
        for simultaneous in (False, True):
            low, high = (end[:, 0, 1] for end in curve.confint(simultaneous=simultaneous))
            covered[int(simultaneous)] += np.all((low <= 1 / 3) & (high >= 1 / 3)) / 300
    assert covered[0] < 0.75 and 0.92 <= covered[1] <= 0.99


def test_too_many_pairs_are_refused_before_any_is_listed(monkeypatch):
    monkeypatch.delattr("blocktau._inputs.Grouping.wanted")
    monkeypatch.delattr("blocktau._inputs.Request.rank")
    X = np.zeros((300, 10_000))
    with pytest.raises(ValueError, match="49,995,000 pairs times 300 rows is past the limit"):
        bt.conditional_test(X, np.arange(300))
    with pytest.raises(ValueError, match="past the limit"):
        bt.structure_test(X, range(10_000))


def test_too_many_categories_are_refused():
    X = np.random.default_rng(0).standard_normal((100_000, 2))
    with pytest.raises(ValueError, match="5,000 categories times 100,000 rows"):
        bt.conditional_test(X, (np.arange(100_000) % 5000).astype(str))
