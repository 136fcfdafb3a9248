"""Inputs that could give a wrong VaR without a word, each with its right value."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri

import blocktau as bt
from blocktau.risk import (
    christoffersen,
    elliptical_var,
    fit_elliptical,
    kupiec,
    quantile_loss,
    traffic_light,
)
from tests.risk.books import DEGENERATE, crash_with_a_stale_position, one_factor

RETURNS = one_factor(400, 6) * [1, 2, 3, 1, 5, 1]
RETURNS["S1"] += 3 * RETURNS["S0"]
AMOUNTS = pd.Series([5.0, -1, 0, 2, 1, 9], RETURNS.columns)


def test_labels_in_another_order_change_nothing():
    tau, order = bt.kendall_matrix(RETURNS), RETURNS.columns[[3, 5, 0, 2, 1, 4]]
    expected = fit_elliptical(RETURNS, tau).value_at_risk(AMOUNTS.to_numpy(), 0.01).var
    models = [
        fit_elliptical(RETURNS, tau.loc[order, order]),
        fit_elliptical(RETURNS, tau.loc[order, order[::-1]], generator_returns=RETURNS[order]),
        fit_elliptical(RETURNS, bt.kendall_matrix(RETURNS[order].assign(more=range(400)))),
        fit_elliptical(RETURNS.to_numpy(), tau),
    ]
    for model in models:
        for amounts in (AMOUNTS[order], dict(AMOUNTS), AMOUNTS[order].to_frame()):
            assert model.value_at_risk(amounts, 0.01).var == pytest.approx(expected, rel=1e-9)
    with pytest.raises(ValueError, match="tau has no entry for column 'S0'"):
        fit_elliptical(RETURNS, tau.rename(index={"S0": "x"}, columns={"S0": "x"}))


@pytest.mark.parametrize("groups", [None, "auto", "alternate"])
@pytest.mark.parametrize("book", DEGENERATE)
@pytest.mark.filterwarnings("ignore:No partition")
def test_hedges_copies_and_crosses_get_the_true_var(book, groups):
    returns, amounts = DEGENERATE[book](600)
    groups = np.arange(len(amounts)) % 2 if groups == "alternate" else groups
    for alpha in (0.01, 0.05):
        true = -ndtri(alpha) * (returns @ amounts).std()
        found = elliptical_var(returns, amounts, alpha=alpha, groups=groups).var
        assert found == pytest.approx(true, rel=0.2)


def test_a_crash_counts_though_the_largest_position_has_no_price_in_it():
    whole, stale, amounts = crash_with_a_stale_position()
    before, true, found = (
        elliptical_var(returns, amounts, alpha=0.01).var for returns in (whole[:-15], whole, stale)
    )
    assert found == pytest.approx(true, rel=0.05) and found > 1.2 * before


def test_a_stress_keeps_the_tail_and_so_stays_within_perfect_correlation():
    returns, amounts = one_factor(500, 30), np.ones(30)
    tau = bt.kendall_matrix(returns)
    model = fit_elliptical(returns, tau)
    alone = sum(model.value_at_risk(one, 0.01).var for one in np.eye(30))
    assert model.stressed(1).value_at_risk(amounts, 0.01).var == pytest.approx(alone)
    assert (
        model.value_at_risk(amounts, 0.01).var
        < (model.stressed(0.8).value_at_risk(amounts, 0.01).var)
        < alone
    )
    refitted = fit_elliptical(returns, tau + 0.8 * (1 - tau)).value_at_risk(amounts, 0.01).var
    assert 0.9 * alone < refitted < 1.05 * alone
    with pytest.raises(ValueError, match=r"to 1, not -0\.5"):
        model.stressed(-0.5)


PRICES = 40 * np.exp(RETURNS.cumsum())


@pytest.mark.parametrize(
    "returns",
    [
        PRICES.mask(PRICES.iloc[7, 2] == PRICES, 0),
        PRICES[:15],
        PRICES[:15] / 1e6,
        1 + RETURNS,
        RETURNS.assign(S2=PRICES["S2"]),
        RETURNS.assign(S2=PRICES["S0"] / 4000),
        RETURNS.assign(S2=PRICES["S2"].mask(PRICES.index == PRICES.index[9], -37)),
        RETURNS.assign(cash=1.0),
    ],
)
def test_prices_are_not_taken_for_returns(returns):
    with pytest.raises(ValueError, match="look like prices"):
        elliptical_var(returns)
    with pytest.raises(ValueError, match="look like prices"):
        fit_elliptical(returns, np.eye(returns.shape[1]))


def test_interest_and_per_cent_are_returns():
    bills = np.linspace(1e-4, 2e-4, 400)
    assert 0 < elliptical_var(RETURNS.assign(bills=bills)).var < elliptical_var(RETURNS).var
    assert elliptical_var(100 * RETURNS).var == pytest.approx(100 * elliptical_var(RETURNS).var)


def test_cash_and_unheld_assets_carry_no_risk():
    groups = dict(zip(RETURNS, "aabbcc", strict=True))
    expected = elliptical_var(RETURNS, AMOUNTS, groups=groups).var
    with_cash = RETURNS.assign(cash=0.0, unlisted=np.nan)
    held = {**AMOUNTS[AMOUNTS != 0], "cash": 100}
    for given in (groups, pd.Series(groups)):
        assert elliptical_var(with_cash, held, groups=given).var == pytest.approx(expected)
    assert elliptical_var(with_cash[["cash"]]).var == 0


def test_a_confidence_is_not_taken_for_alpha():
    for call in (
        lambda: traffic_light(30, 250, 0.99),
        lambda: kupiec(30, 250, 0.99),
        lambda: quantile_loss([1, 2], [1, 1], 0.99),
        lambda: christoffersen([0, 1, 0], 0.99),
    ):
        with pytest.raises(ValueError, match=r"pass 0\.05"):
            call()


def test_losses_and_forecasts_are_matched_day_by_day():
    loss, var = RETURNS["S0"], RETURNS["S1"].abs()
    expected = quantile_loss(loss.to_numpy(), var.to_numpy(), 0.05)
    for given in (var.to_frame(), var[::-1], var.to_numpy()[:, None], var.reset_index(drop=True)):
        assert quantile_loss(loss, given, 0.05) == pytest.approx(expected)
        assert quantile_loss(loss.to_frame(), given, 0.05) == pytest.approx(expected)
    for given in (var.shift(freq="D"), var.to_numpy()[1:], RETURNS):
        with pytest.raises(ValueError, match=r"other days|one value a day"):
            quantile_loss(loss, given, 0.05)
