"""A user's own averaging: a function of a block's taus, or a scheme."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy.stats import trim_mean

import blocktau as bt
from blocktau.kernels import source
from blocktau.schemes import SCHEMES, scheme

GROUPS = np.array([1, 0, 1, 2, 0, 1, 2, 2, 1])
X = np.random.default_rng(0).standard_normal((60, 9))
Z = np.linspace(0, 1, 60)


@pytest.fixture(autouse=True)
def forget_schemes():
    before = dict(SCHEMES)
    yield
    SCHEMES.clear()
    SCHEMES.update(before)


def by_hand(tau, groups, statistic):
    expected = tau.copy()
    for one in set(groups):
        for other in set(groups) - {one}:
            block = tau[cells := np.ix_(groups == one, groups == other)]
            defined = block[~np.isnan(block)]
            expected[cells] = statistic(defined) if defined.size else np.nan
    return expected


@pytest.mark.parametrize("statistic", [np.median, np.max, partial(trim_mean, proportiontocut=0.2)])
@given(groups=st.lists(st.integers(0, 3), min_size=9, max_size=9), seed=st.integers(0, 99))
def test_a_function_gets_the_defined_taus_of_each_block(statistic, groups, seed, monkeypatch):
    monkeypatch.setattr(source, "PANEL_WIDTH", 2)
    table = np.where(np.random.default_rng(seed).random(X.shape) < 0.2, np.nan, X.round(1))
    table[:30, 0] = table[30:, 1] = np.nan
    expected = by_hand(pd.DataFrame(table).corr("kendall").to_numpy(), np.array(groups), statistic)
    found = bt.kendall_matrix(table, groups, averaging=statistic)
    np.testing.assert_allclose(found, expected, atol=1e-12)


@pytest.mark.parametrize(
    "estimate",
    [
        lambda **how: bt.kendall_matrix(X, weights=Z, **how),
        lambda **how: bt.average_blocks(bt.kendall_matrix(X), how.pop("groups", range(9)), **how),
        lambda **how: bt.conditional_kendall_matrix(X, Z, [0.2, 0.7], bandwidth=0.4, **how)[1],
        lambda **how: bt.rolling_kendall(X, 20, **how)[-1],
        lambda **how: bt.ewm_kendall(X, 20, **how)[-1],
        lambda **how: bt.RunningKendall(20, **how).update(X).tau,
    ],
)
def test_every_estimator_takes_a_function(estimate):
    expected = by_hand(estimate(), GROUPS, np.median)
    np.testing.assert_allclose(estimate(groups=GROUPS, averaging=np.median), expected, atol=1e-12)


def test_a_function_has_no_errors_and_says_so():
    result = bt.intergroup_tau(X, GROUPS, averaging=np.median)
    assert result.tau[0, 1] == bt.kendall_matrix(X, GROUPS, averaging=np.median)[0, 1]
    for ask in (lambda: result.se, result.confint):
        with pytest.raises(ValueError, match="no standard error"):
            ask()
    with pytest.raises(ValueError, match="only a mean over chosen pairs"):
        bt.theory.gaussian_variance(np.median, 50, 3, 3, 0.5, 0.5, 0.2)


@pytest.mark.parametrize("statistic", [np.sort, len, str])
def test_a_function_must_return_a_tau(statistic):
    with pytest.raises(ValueError, match="one number from -1 to 1"):
        bt.kendall_matrix(X, GROUPS, averaging=statistic)


def diagonal(block):
    return range(block.smaller), range(block.smaller)


def test_a_copy_of_a_scheme_has_its_estimates_errors_and_variance():
    copy = scheme(lambda block: diagonal(block))
    mine, theirs = (bt.intergroup_tau(X, GROUPS, averaging=a) for a in (copy, "diag"))
    np.testing.assert_array_equal([mine.tau, mine.se], [theirs.tau, theirs.se])
    variance = partial(bt.theory.gaussian_variance, n=50, b1=3, b2=4, tau11=0.5, tau22=0.4, tau12=0)
    assert variance(copy) == variance("diag") != variance("row")


def test_a_scheme_is_known_by_its_name_but_never_replaces_a_built_in():
    def row(block):
        return diagonal(block)

    before = {name: bt.kendall_matrix(X, GROUPS, averaging=name) for name in ("row", "diag")}
    with pytest.warns(UserWarning, match="still means the built-in"):
        scheme(row)
    np.testing.assert_array_equal(bt.kendall_matrix(X, GROUPS, averaging="row"), before["row"])
    np.testing.assert_array_equal(bt.kendall_matrix(X, GROUPS, averaging=row), before["diag"])
    scheme(diagonal)
    np.testing.assert_array_equal(
        bt.kendall_matrix(X, GROUPS, averaging="diagonal"), before["diag"]
    )


@pytest.mark.parametrize("pairs", [([0], [9]), ([-1], [0]), ([0.0], [0]), ([0, 1], [0]), ([], [])])
def test_a_scheme_that_leaves_its_block_is_refused(pairs):
    with pytest.raises(ValueError, match="two integer arrays of equal length"):
        bt.kendall_matrix(X, GROUPS, averaging=scheme(lambda block: pairs))


def test_a_scheme_that_was_not_marked_gets_a_hint():
    with pytest.raises(AttributeError) as raised:
        bt.kendall_matrix(X, GROUPS, averaging=lambda block: diagonal(block))
    assert "@scheme" in raised.value.__notes__[0]


def test_a_search_in_other_processes_takes_schemes_and_functions():
    from joblib import parallel_config
    from sklearn.model_selection import GridSearchCV

    from blocktau.covariance import BlockKendallCovariance

    mine = scheme(lambda block: (range(block.smaller), range(block.smaller)))
    grid = {"averaging": [mine, "diag", np.mean, "block"]}
    with parallel_config(backend="loky", idle_worker_timeout=1):
        search = GridSearchCV(BlockKendallCovariance(GROUPS), grid, n_jobs=2, error_score="raise")
        scores = search.fit(X).cv_results_["mean_test_score"]
    assert scores[0] == scores[1] != scores[2] == pytest.approx(scores[3])


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_matrix_that_is_symmetric_up_to_rounding_is_averaged(kind):
    matrix = np.corrcoef(X.T, dtype=kind)
    assert not np.array_equal(matrix, matrix.T)
    averaged = bt.average_blocks(matrix, GROUPS)
    np.testing.assert_array_equal(averaged, averaged.T)
    np.testing.assert_allclose(averaged, by_hand(matrix, GROUPS, np.mean), atol=1e-6)
    matrix[0, 1] += 0.001
    with pytest.raises(ValueError, match=r"symmetric, but entry \(0, 1\)"):
        bt.average_blocks(matrix, GROUPS)


def test_a_scheme_that_belongs_to_no_module_can_be_defined_again():
    for _ in range(2):
        exec("@scheme\ndef typed_in(block): return [0], [0]", names := {"scheme": scheme})
    assert SCHEMES.pop("typed_in") is names["typed_in"]
