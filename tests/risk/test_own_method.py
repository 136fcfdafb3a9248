"""A user's own VaR method gets the forecast, the backtest and the report."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from blocktau.risk import Forecaster, LossDistribution, RiskDecomposition, backtest, forecast
from blocktau.schemes import SCHEMES
from tests.workflow.markets import made_up_prices

PRICES = made_up_prices(200, 3)
BOOK = np.array([100.0, 50, -30])
LOSSES = -PRICES.pct_change()[1:] @ BOOK


class Recent:
    def __init__(self, days=20):
        self.days = days

    def loss_distribution(self, past, horizon):
        return LossDistribution.normal(past.losses[-self.days :].std() * horizon**0.5)


def test_its_backtest_is_what_the_formula_gives_by_hand():
    daily = backtest(PRICES, BOOK, methods=Recent, alphas=0.05).daily.set_index("date")
    expected = norm.isf(0.05) * LOSSES.rolling(20).std(ddof=0).shift()
    np.testing.assert_allclose(daily["var"], expected[daily.index])
    np.testing.assert_allclose(daily["loss"], LOSSES[daily.index])


def test_classes_factories_and_objects_stand_beside_the_built_in_methods():
    named = type("Named", (Recent,), {"name": "ewma"})
    methods = [Recent, partial(Recent, 50), Recent(50), named, "ewma", SCHEMES["diag"]]
    summary = backtest(PRICES, BOOK, methods=methods, alphas=0.05).summary
    assert [*summary["method"]] == [
        "Recent",
        "Recent (2)",
        "Recent (3)",
        "ewma (2)",
        "ewma",
        "diag",
    ]
    first, longer, same, renamed, *_ = summary["mean_var"]
    assert first == renamed != longer == same


def test_it_sees_no_later_day_and_cannot_change_the_history():
    class Curious(Recent):
        def loss_distribution(self, past, horizon):
            assert past.days[-1] == past.as_of == PRICES.index[len(past)]
            with pytest.raises(ValueError, match="read-only"):
                past.losses[-1] = 0
            return super().loss_distribution(past, horizon)

    assert len(backtest(PRICES, methods=Curious, alphas=0.05).daily) == 100


def test_an_object_carries_nothing_from_one_book_to_the_next():
    class Remembering:
        sd = None

        def loss_distribution(self, past, horizon):
            self.sd = self.sd or past.losses.std()
            return LossDistribution.normal(self.sd)

    own = Remembering()
    small, large = (forecast(PRICES, size * BOOK, method=own).table for size in (1, 2))
    pd.testing.assert_frame_equal(2 * small, large)


@pytest.mark.parametrize("bases", [(Recent,), (Recent, Forecaster)])
def test_without_a_decomposition_it_says_where_the_contributions_come_from(bases):
    made = forecast(PRICES, BOOK, method=type("Mine", bases, {}), alphas=0.05)
    assert "sample covariance" in made.warnings[-1]
    assert made.contributions[0.05].sum() == pytest.approx(made.table["var"][0.05])


def test_a_methods_own_decomposition_is_used():
    class Fixed:
        refit = "never"

        def loss_distribution(self, past, horizon):
            return LossDistribution(5, lambda alpha: (2, 3))

        def risk_decomposition(self, past):
            return RiskDecomposition([3, 4, 0], np.eye(3))

    made = forecast(PRICES, method=Fixed, alphas=0.05)
    assert made.warnings == [] and made.contributions[0.05].tolist() == [3.6, 6.4, 0]
    assert made.stressed(1)["var"][0.05] == 14


@pytest.mark.parametrize(
    "answer, parts, cause",
    [
        (1.5, None, "must return a risk.LossDistribution"),
        (LossDistribution.normal(np.nan), None, "As of 2020-10-06.*must be finite"),
        (LossDistribution.normal(-1), None, "shortfall no smaller"),
        (LossDistribution.normal(1), RiskDecomposition(np.ones(2), np.eye(2)), "of 3 assets"),
    ],
)
def test_an_answer_that_is_no_forecast_is_refused(answer, parts, cause):
    members = {"loss_distribution": lambda *_: answer, "risk_decomposition": lambda *_: parts}
    with pytest.raises((TypeError, ValueError), match=cause):
        forecast(PRICES, method=type("Wrong", (), members))


@pytest.mark.parametrize("method", [3, dict, None])
def test_what_is_no_method_is_refused(method):
    with pytest.raises(TypeError, match="a class with loss_distribution"):
        forecast(PRICES, method=method)
