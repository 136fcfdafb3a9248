"""On sparse data and with fixed lags, a test or interval holds its level or gives no number."""

import warnings

import numpy as np
import pytest
from scipy import signal, stats

import blocktau as bt


def autoregressive(rng, n, p, coefficient=0.7):
    return signal.lfilter([1], [1, -coefficient], rng.standard_normal((n + 50, p)), axis=0)[50:]


def share(trial, count, seed=0):
    rng = np.random.default_rng(seed)
    return np.mean([trial(rng) for _ in range(count)])


def test_zeros_between_losses_and_gains_hide_no_dependence():
    X = np.zeros((250, 2))
    X[:21] = np.setdiff1d(np.arange(-10, 12), [0])[:, None]
    X[[20, 21], 1] = X[[21, 20], 1]
    test = bt.kendall_test(np.random.default_rng(0).permutation(X))
    assert test.tau[0, 1] == pytest.approx(stats.kendalltau(*X.T).statistic)
    assert test.pvalue[0, 1] < 1e-5


def test_two_rare_events_get_no_interval():
    X = np.zeros((250, 2))
    X[:5, 0] = X[5:10, 1] = 1
    for result in (bt.kendall_test(X), bt.intergroup_tau(X, [0, 1])):
        with pytest.warns(bt.CalibrationWarning, match="sparse") as caught:
            assert np.isnan([end[0, 1] for end in result.confint()]).all()
        assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
@pytest.mark.parametrize(("ones", "size"), [(0.02, 1), (0.05, 8), (0.3, 1), (0.3, 4)])
def test_an_interval_of_independent_events_covers_or_is_withheld(ones, size):
    def misses(rng):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", bt.CalibrationWarning)
            result = bt.intergroup_tau(rng.random((250, 2 * size)) < ones, [0, 1] * size)
            low, high = result.confint(within=False)
        assert not (caught and ones == 0.3)
        return low[0, 1] > 0 or high[0, 1] < 0

    assert share(misses, 400) <= 0.07


@pytest.mark.filterwarnings("ignore::blocktau.UndefinedTauWarning")
def test_the_structure_test_keeps_its_size_on_rare_events():
    model = bt.models.Gaussian(bt.models.Structure([15, 15], [[0.5, 0.3], [0.3, 0.5]]))

    def rejects(rng):
        X = model.sample(250, rng=rng) > stats.norm.isf(0.05)
        return bt.structure_test(X, [0] * 15 + [1] * 15, n_resamples=99, rng=rng).pvalue <= 0.05

    assert share(rejects, 150) <= 0.12


@pytest.mark.parametrize("n", [100, 250, 504])
def test_the_structure_test_keeps_its_size_with_needless_lags(n):
    def rejects(rng):
        X, groups = rng.standard_normal((n, 8)), [0, 1] * 4
        return bt.structure_test(X, groups, hac_lags=10, n_resamples=99, rng=rng).pvalue <= 0.05

    assert 0.015 <= share(rejects, 300) <= 0.085


def test_lags_give_the_test_of_dependent_rows_its_size():
    X = autoregressive(np.random.default_rng(0), 250, 60)
    rate = {k: np.mean(bt.kendall_test(X, hac_lags=k).pairs()["pvalue"] <= 0.05) for k in (0, 10)}
    assert rate[0] > 0.2 and 0.035 < rate[10] < 0.075


def test_the_conditional_test_leaves_out_columns_with_few_events():
    rng = np.random.default_rng(0)
    X, z = rng.standard_normal((300, 3)), rng.random(300)
    X[:, 2] = X[:, 2] > 2
    with pytest.warns(bt.CalibrationWarning, match="leaves 1 of the columns, such as 2"):
        test = bt.conditional_test(X, z, rng=0)
    assert test.blocks[["first", "second"]].to_numpy().tolist() == [[0, 1]]


def test_too_many_lags_are_refused():
    X = np.random.default_rng(0).standard_normal((60, 4))
    for call in (bt.kendall_test, lambda X, **lags: bt.structure_test(X, [0, 0, 1, 1], **lags)):
        with pytest.raises(ValueError, match=r"too many for 60 rows.*the most is 9"):
            call(X, hac_lags=10)


def test_a_pairs_interval_is_that_of_a_brute_force_jackknife():
    X = np.random.default_rng(0).standard_normal((80, 3)) @ np.triu(np.ones((3, 3)))
    left_out = [stats.kendalltau(*np.delete(X, row, 0)[:, [0, 2]].T)[0] for row in range(80)]
    tau, se = stats.kendalltau(X[:, 0], X[:, 2])[0], np.std(left_out) * 79**0.5
    expected = np.tanh(np.arctanh(tau) + stats.norm.ppf([0.05, 0.95]) * se / (1 - tau**2))
    np.testing.assert_allclose([end[2, 0] for end in bt.kendall_test(X).confint(0.9)], expected)
    two_tables = bt.kendall_test(X[:, :2], X[:, 2:]).confint(0.9)
    np.testing.assert_allclose([end[0, 0] for end in two_tables], expected)
