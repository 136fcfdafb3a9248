import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal
from sklearn.model_selection import GridSearchCV
from sklearn.utils.estimator_checks import parametrize_with_checks

from blocktau.covariance import BlockKendallCovariance
from blocktau.models import Gaussian, Structure
from tests.reference import assert_close, brute_averaged, brute_matrix

STRUCTURE = Structure([10, 20], [[0.4, 0.2], [0.2, 0.3]])
X = Gaussian(STRUCTURE).sample(np.random.default_rng(0), (1, 300))[0].T * np.linspace(1, 2, 30)


@parametrize_with_checks(
    [BlockKendallCovariance(), BlockKendallCovariance("auto", averaging="random")]
)
def test_scikit_learns_own_checks(estimator, check):
    check(estimator)


def test_covariance_is_the_sine_of_the_averaged_taus_and_score_its_likelihood():
    fitted = BlockKendallCovariance(STRUCTURE.groups).fit(X)
    tau, sd = (
        brute_averaged(brute_matrix(X), list(STRUCTURE.groups), "block"),
        X.std(axis=0, ddof=1),
    )
    assert_close(fitted.covariance_, np.sin(np.pi / 2 * tau) * np.outer(sd, sd))
    assert_close(fitted.precision_ @ fitted.covariance_, np.eye(30), 1e-10)
    law = multivariate_normal(X.mean(axis=0), fitted.covariance_)
    assert fitted.score(X[:20]) == pytest.approx(law.logpdf(X[:20]).mean())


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
        BlockKendallCovariance().fit(frame)
