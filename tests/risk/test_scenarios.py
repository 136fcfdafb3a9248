"""The questions after the number: past periods, proposed trades, and the change since yesterday."""

import numpy as np
import pandas as pd
import pytest

from blocktau.risk import forecast
from tests.risk.books import one_factor, prices_of

PRICES = prices_of(one_factor(400, 5))
BOOK = pd.Series({"S0": 500.0, "S1": 300, "S2": -200, "S3": 100})
TODAY = forecast(PRICES, BOOK)


def test_a_replay_is_the_loss_between_two_closes():
    prices = PRICES.copy()
    prices.loc["2015-06-05", "S1"] = np.nan
    marked = prices.ffill()[BOOK.index]
    expected = BOOK @ (1 - marked.loc["2015-09-01"] / marked.loc["2015-06-05"])
    assert forecast(prices, BOOK).replay("2015-06-07", "2015-09-01") == pytest.approx(expected)


@pytest.mark.parametrize(
    "period",
    [("2008-09-01", "2015-06-01"), ("2015-06-01", "2030-01-01"), ("2015-06-02", "2015-06-01")],
)
def test_a_period_outside_the_prices_is_refused(period):
    with pytest.raises(ValueError, match="must run forward within the prices"):
        TODAY.replay(*period)


def test_a_replay_needs_true_prices_at_both_ends():
    with pytest.raises(ValueError, match="no prices from 2015-05-21 to 2015-07-01"):
        forecast(PRICES.drop(PRICES.index[101:160]), BOOK, dismiss="missing_days").replay(
            "2015-05-20", "2015-07-01"
        )
    with pytest.raises(ValueError, match="S0 had no price"):
        forecast(PRICES.assign(S0=PRICES["S0"][200:]).bfill(), BOOK).replay(
            "2015-02-02", "2015-03-02"
        )


def test_a_replay_never_takes_an_unlisted_asset_for_a_calm_one():
    late, period = (
        forecast(PRICES.assign(S0=PRICES["S0"][200:]), BOOK),
        ("2015-02-02", "2015-03-02"),
    )
    with pytest.raises(ValueError, match="S0 had no price"):
        late.replay(*period)
    rest = forecast(PRICES, BOOK[1:]).replay(*period)
    assert late.replay(*period, skip_unpriced=True) == pytest.approx(rest)
    assert late.worst(count=100)["priced"].min() == pytest.approx(6 / 11)


@pytest.mark.parametrize("days", [1, 21])
def test_the_worst_periods_are_the_largest_losses_that_do_not_overlap(days):
    worst = TODAY.worst(days, 4)
    losses = -PRICES[BOOK.index].pct_change(days) @ BOOK
    assert worst["loss"][0] == pytest.approx(losses.max())
    assert worst["loss"].tolist() == pytest.approx(
        [*map(TODAY.replay, worst["first"], worst["last"])]
    )
    in_order = worst.sort_values("first")
    assert (in_order["first"][1:].to_numpy() >= in_order["last"][:-1].to_numpy()).all()


@pytest.mark.parametrize("method", ["dynamic", "static", "historical"])
def test_contributions_predict_a_small_trade(method):
    before = forecast(PRICES, BOOK, method=method, horizon=5)
    for asset, amount in BOOK.items():
        change = before.what_if({asset: -0.001 * amount}).table["var"] - before.table["var"]
        np.testing.assert_allclose(change, -0.001 * before.contributions.loc[asset], rtol=0.02)
    np.testing.assert_allclose(before.what_if(BOOK).table, 2 * before.table)
    np.testing.assert_allclose(before.what_if({}).table, before.table)
    np.testing.assert_allclose(before.what_if(-BOOK).table, 0, atol=1e-9)


def test_a_trade_may_open_close_and_reopen_a_position():
    after = TODAY.what_if({"S4": 900, "S3": -100, "Cash": -800})
    held = {"S0": 500, "S1": 300, "S2": -200, "S4": 900}
    assert after.amounts.to_dict() == held | {"Cash": -800} and after.warnings == []
    # The true covariance matrix is proportional to 1 + I. The ratio's standard error is 4%.
    new, old = (np.hypot(sum(x), np.linalg.norm(x)) for x in ([*held.values()], BOOK))
    np.testing.assert_allclose(after.table / TODAY.table, new / old, rtol=0.12)
    np.testing.assert_allclose(after.contributions.sum(), after.table["var"])
    np.testing.assert_allclose(after.what_if({"S4": -900, "S3": 100}).table, TODAY.table, rtol=0.02)
    with pytest.raises(ValueError, match="trades holds 'TYPO'"):
        TODAY.what_if({"TYPO": 1})


@pytest.mark.parametrize("kind", ["weights", "quantities"])
@pytest.mark.long
def test_the_change_since_yesterday_is_split_into_market_and_trades(kind):
    def var(sizes, **options):
        return forecast(PRICES, **{kind: sizes}, **options).table["var"]

    earlier = BOOK.drop("S0")
    book = pd.DataFrame([earlier, BOOK], PRICES.index[[100, -1]]).fillna(0)
    change = forecast(PRICES, **{kind: book}).change
    np.testing.assert_allclose(change["before"], var(book, as_of=PRICES.index[-2]))
    np.testing.assert_allclose(change["before"] + change["market"], var(earlier))
    np.testing.assert_allclose(change[["before", "market", "trades"]].sum(axis=1), var(BOOK))
    assert not forecast(PRICES, **{kind: BOOK}).change["trades"].any()
    opened = forecast(PRICES, **{kind: book.mul([0, 1], axis=0)}).change
    assert opened["trades"].equals(opened["after"])


@pytest.mark.parametrize("method", ["dynamic", "block"])
def test_a_hedge_across_two_groups_is_worth_what_a_new_forecast_says(method):
    returns = one_factor(800, 30)
    returns[["S0", "S1"]] += 0.012 * np.random.default_rng(1).standard_normal((800, 1))
    prices, options = prices_of(returns), {"groups": np.arange(30) % 3, "method": method}
    book = pd.Series(1.0, prices.columns).mask(prices.columns == "S0", 1000)
    hedged = forecast(prices, book, **options).what_if({"S1": -1001})
    anew = forecast(prices, book.mask(book.index == "S1", -1000), **options)
    # The pair's correlation is 0.80, and its block's is 0.49, which would add 60% to the VaR.
    assert hedged.correlation.loc["S0", "S1"] == pytest.approx(0.8, abs=0.06)
    np.testing.assert_allclose(hedged.table["var"], anew.table["var"], rtol=0.15)


def test_trades_and_stress_tests_see_that_an_index_hedges_its_members():
    returns = one_factor(800, 30)
    tracking = 0.0005 * np.random.default_rng(1).standard_normal(800)
    prices = prices_of(returns.assign(index=returns.mean(axis=1) + tracking))
    basket = pd.Series(1 / 30, returns.columns)
    long, hedged = forecast(prices, basket), forecast(prices, basket.to_dict() | {"index": -1})
    # The shrunk matrix alone would be wrong by a factor of five in each.
    np.testing.assert_allclose(hedged.what_if({"index": 1}).table, long.table, rtol=0.5)
    np.testing.assert_allclose(long.what_if({"index": -1}).table, hedged.table, rtol=0.6)
    assert hedged.stressed(0)["var"][0.01] > 0.5 * long.table["var"][0.01]
