import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal
from sklearn.model_selection import GridSearchCV
from sklearn.utils.estimator_checks import parametrize_with_checks

import blocktau as bt
from blocktau.covariance import BlockKendallCovariance
from blocktau.models import Gaussian, Structure
from tests.reference import assert_close, brute_averaged, brute_matrix

STRUCTURE = Structure([10, 20], [[0.4, 0.2], [0.2, 0.3]])
X = Gaussian(STRUCTURE).sample(np.random.default_rng(0), (1, 300))[0].T * np.linspace(1, 2, 30)


@parametrize_with_checks(
    [
        BlockKendallCovariance(),
        BlockKendallCovariance("auto", averaging="random"),
        BlockKendallCovariance(link="identity", shrinkage=0.5),
    ]
)
def test_scikit_learns_own_checks(estimator, check):
    check(estimator)


def test_covariance_is_the_sine_of_the_averaged_taus_and_score_its_likelihood():
    fitted = BlockKendallCovariance(STRUCTURE.groups, averaging="block").fit(X)
    tau, sd = (
        brute_averaged(brute_matrix(X), list(STRUCTURE.groups), "block"),
        X.std(axis=0, ddof=1),
    )
    assert_close(fitted.covariance_, np.sin(np.pi / 2 * tau) * np.outer(sd, sd))
    assert_close(fitted.precision_ @ fitted.covariance_, np.eye(30), 1e-10)
    law = multivariate_normal(X.mean(axis=0), fitted.covariance_)
    assert fitted.score(X[:20]) == pytest.approx(law.logpdf(X[:20]).mean())


@pytest.mark.parametrize("groups", [None, "auto", STRUCTURE.groups])
def test_the_default_is_the_shrunk_correlation(groups):
    fitted = BlockKendallCovariance(groups).fit(X)
    assert_close(fitted.correlation_, bt.shrunk_correlation(X, groups))


def test_cross_validation_prefers_averaging_where_the_structure_holds():
    search = GridSearchCV(
        BlockKendallCovariance(STRUCTURE.groups), {"averaging": ["naive", "block"]}
    )
    assert search.fit(X).best_params_ == {"averaging": "block"}


def test_an_optimiser_builds_the_minimum_variance_portfolio():
    EfficientFrontier = pytest.importorskip("pypfopt").EfficientFrontier
    returns = pd.DataFrame(X).add_prefix("stock ")
    fitted = BlockKendallCovariance(dict(zip(returns, STRUCTURE.groups, strict=True))).fit(returns)
    weights = EfficientFrontier(None, fitted.covariance_, weight_bounds=(-1, 1)).min_volatility()
    assert_close(
        list(weights.values()), fitted.precision_.sum(axis=0) / fitted.precision_.sum(), 1e-5
    )


def test_an_error_names_the_column_at_fault():
    frame = pd.DataFrame(X[:, :4], columns=list("abcd")).assign(a=1.0)
    frame.loc[:150, "c"] = frame.loc[150:, "d"] = np.nan
    with pytest.raises(ValueError, match="column 'c'"):
        BlockKendallCovariance().fit(frame.drop(columns="b"))
    with pytest.raises(ValueError, match="column 'c'"):
        BlockKendallCovariance(averaging="naive").fit(frame)


def test_the_identity_link_and_shrinkage_take_the_librarys_own_matrices():
    assert_close(
        BlockKendallCovariance(link="identity").fit(X[:20]).correlation_, brute_matrix(X[:20])
    )
    fitted, shrunk = BlockKendallCovariance(shrinkage="auto").fit(X), bt.shrunk_kendall(X)
    assert_close(fitted.correlation_, np.sin(np.pi / 2 * shrunk.tau))
    assert_close(fitted.shrinkage_, shrunk.intensity)
    with pytest.raises(ValueError, match="link must be"):
        BlockKendallCovariance(link="tau").fit(X)


def test_a_row_with_gaps_is_scored_on_its_margin():
    gappy = np.where(np.random.default_rng(0).random(X.shape) < 0.1, np.nan, X)
    fitted, densities, distances = BlockKendallCovariance(STRUCTURE.groups).fit(gappy), [], []
    for row in gappy[:9] - fitted.location_:
        seen = ~np.isnan(row)
        margin = fitted.covariance_[np.ix_(seen, seen)]
        densities.append(multivariate_normal(cov=margin).logpdf(row[seen]))
        distances.append(row[seen] @ np.linalg.solve(margin, row[seen]))
    assert fitted.score(gappy[:9]) == pytest.approx(np.mean(densities))
    assert_close(fitted.mahalanobis(gappy[:9]), distances, 1e-9)
    search = GridSearchCV(fitted, {"shrinkage": [0, "auto"]}, cv=2)
    assert search.fit(gappy).best_params_ == {"shrinkage": "auto"}


@pytest.mark.filterwarnings("ignore:::skfolio")
def test_it_serves_skfolio():
    optimization = pytest.importorskip("skfolio.optimization")
    from skfolio.prior import EmpiricalPrior

    ours = BlockKendallCovariance(STRUCTURE.groups, link="identity", shrinkage="auto")
    prior = EmpiricalPrior(covariance_estimator=ours)
    model = optimization.MeanRisk(prior_estimator=prior, min_weights=-1).fit(pd.DataFrame(X / 100))
    precision = ours.fit(X).precision_
    assert_close(model.weights_, precision.sum(axis=0) / precision.sum(), 1e-4)


def test_a_matrix_too_large_for_memory_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr("blocktau._limits.available_bytes", lambda: 2**26)
    X = np.random.default_rng(0).normal(size=(30, 1500))
    with pytest.raises(MemoryError, match="The covariance of 1,500 columns"):
        BlockKendallCovariance().fit(X)
    with pytest.raises(MemoryError, match="A model of 1,500 assets"):
        bt.risk.elliptical_var(X / 100, np.ones(1500))


@pytest.mark.parametrize("store_precision", [True, False])
def test_distances_do_not_depend_on_the_units_of_the_columns(store_precision):
    X = np.random.default_rng(0).normal(size=(80, 4)).cumsum(axis=1)
    rescaled = X * [1e-6, 1, 1e3, 1e9]
    estimator = BlockKendallCovariance(store_precision=store_precision)
    expected = estimator.fit(X).mahalanobis(X)
    assert estimator.fit(rescaled).mahalanobis(rescaled) == pytest.approx(expected)


def test_the_identity_link_lifts_an_averaged_matrix_to_a_quarter_of_the_usual_floor():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(200, 40)) + 3 * rng.normal(size=(200, 1)) * np.tile([1, 1, 1, 0], 10)
    groups = np.arange(40) // 8
    tau = bt.kendall_matrix(X, groups)
    distances = 1 - np.abs(tau - np.eye(40)).max(axis=1)
    found = BlockKendallCovariance(groups, link="identity").fit(X).correlation_
    level = np.linalg.eigvalsh(found / np.sqrt(np.outer(distances, distances)))[0]
    assert level == pytest.approx(np.sqrt(40 / 200) / 4, rel=0.1)
