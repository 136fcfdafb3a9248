"""A fault in the prices leaves the VaR within a tenth, or is refused. A holiday is no fault."""

import pickle
import re
from functools import cache

import exchange_calendars
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import blocktau as bt
from blocktau.risk import backtest, forecast
from tests.risk.books import one_factor, prices_of
from tests.risk.spoiling import FAULTS, clean_book, scaled, without

PRICES = prices_of(one_factor(1000, 4))
BOOK = {"S0": 7e5, "S1": 1e5, "S2": 1e5, "S3": 1e5}


@cache
def book_and_forecast(seed, in_shares):
    prices, amounts = clean_book(seed, days=800, assets=2 + seed % 5)
    sizes = (
        {"quantities": pd.Series(amounts) / prices.iloc[-1]} if in_shares else {"weights": amounts}
    )
    return prices, sizes, forecast(prices, **sizes)


@pytest.mark.long
@pytest.mark.parametrize("fault", FAULTS)
@settings(max_examples=6)
@given(data=st.data())
def test_a_spoilt_book_keeps_its_var_within_a_tenth_or_is_refused_by_name(fault, data):
    prices, sizes, clean = book_and_forecast(data.draw(st.integers(0, 9)), data.draw(st.booleans()))
    spoil, codes = FAULTS[fault]
    asset = data.draw(st.sampled_from(list(prices)))
    age, days = data.draw(st.integers(2, 30) | st.integers(30, 760)), data.draw(st.integers(5, 60))
    spoilt = prices.assign(**{asset: spoil(prices[asset], len(prices) - age, days)})
    assert clean.alerts.empty
    try:
        found = forecast(spoilt, **sizes)
    except ValueError as error:
        assert set(error.alerts.query("severity == 'serious'")["code"]) <= codes
        assert re.search(rf"{asset}\b.* 20\d\d-\d\d-\d\d", str(error))
    else:
        np.testing.assert_allclose(found.table, clean.table, rtol=0.1)


@pytest.mark.parametrize(
    ("column", "code"),
    [
        (without(PRICES["S0"], slice(-20)), "left_out"),
        (without(PRICES["S0"], slice(-20, None)).ffill(), "stale_prices"),
        (scaled(PRICES["S0"], slice(-700), 4), "possible_split"),
        (scaled(PRICES["S0"], -700, 100), "wrong_price"),
    ],
)
@pytest.mark.parametrize("method", ["dynamic", "filtered_historical"])
def test_a_fault_of_a_large_position_is_refused_and_the_message_gives_the_way_through(
    column, code, method
):
    with pytest.raises(bt.risk.DataError) as refusal:
        forecast(PRICES.assign(S0=column), BOOK, method=method)
    (dismissal,) = re.findall(r"dismiss (\S+)\.$", str(refusal.value))
    assert dismissal.startswith(f"{code}:S0")
    assert forecast(PRICES.assign(S0=column), BOOK, method=method, dismiss=dismissal).alerts.empty
    assert pickle.loads(pickle.dumps(refusal.value)).alerts.equals(refusal.value.alerts)


def test_a_price_that_flipped_long_ago_refuses_the_backtest_that_it_reaches():
    prices = prices_of(one_factor(5200, 3))
    flipped = prices.assign(S1=scaled(prices["S1"], slice(100, 140, 2), 4.3 / 111))
    with pytest.raises(bt.risk.DataError, match=r"S1 on 2015-.* dismiss wrong_price:S1\.$"):
        backtest(flipped, methods="ewma")
    assert backtest(flipped, methods="ewma", start=prices.index[-300]).alerts.empty
    assert forecast(flipped, method="ewma").alerts.empty


def test_shares_at_a_last_price_that_is_too_low_do_not_count_as_a_small_position():
    shares = pd.Series(BOOK) / PRICES.iloc[-1]
    for rows in (-1, slice(-300, None)):
        with pytest.raises(bt.risk.DataError, match="wrong_price:S0"):
            forecast(PRICES.assign(S0=scaled(PRICES["S0"], rows, 0.01)), quantities=shares)


def test_a_position_that_is_left_out_is_judged_by_its_share_of_the_risk():
    returns = one_factor(600, 4) * [5, 0.1, 0.1, 0.1]
    prices = prices_of(returns)
    stock, bond = (prices.assign(**{k: without(prices[k], slice(-20))}) for k in ("S0", "S1"))
    with pytest.raises(bt.risk.DataError, match="left_out:S0"):
        forecast(stock, [4, 32, 32, 32])
    found = forecast(bond, [60, 20, 10, 10])
    assert found.alerts[["code", "severity"]].to_numpy().tolist() == [["left_out", "warning"]]
    np.testing.assert_allclose(found.table, forecast(prices, [60, 20, 10, 10]).table, rtol=0.1)


def test_many_small_faults_count_together():
    prices, book = prices_of(one_factor(400, 60)), np.ones(60)
    young = without(prices, slice(-20))
    assert forecast(prices.assign(S0=young["S0"]), book, method="ewma").warnings
    with pytest.raises(bt.risk.DataError, match=r"and 15 more\..* dismiss left_out\.$"):
        forecast(prices.assign(**young.iloc[:, :20]), book, method="ewma")


@pytest.mark.parametrize("call", [forecast, backtest])
def test_strict_refuses_the_fault_of_a_tiny_position(call):
    prices, book = PRICES.assign(S1=scaled(PRICES["S1"], slice(-300), 2)), BOOK | {"S1": 100}
    method = {"method" if call is forecast else "methods": "ewma"}
    assert call(prices, book, **method).alerts["severity"].tolist() == ["warning"]
    with pytest.raises(bt.risk.DataError, match="possible_split:S1"):
        call(prices, book, strict=True, **method)


def test_a_trade_that_makes_a_fault_matter_is_refused():
    prices = PRICES.assign(S1=scaled(PRICES["S1"], -300, 10))
    today = forecast(prices, BOOK | {"S1": 10})
    assert len(today.what_if({"S1": 10}).warnings) == 1
    with pytest.raises(bt.risk.DataError, match="wrong_price:S1"):
        today.what_if({"S1": 5e5})


def on_sessions(exchange, last, seed=0):
    days = exchange_calendars.get_calendar(exchange, start="2022-01-01", end=last).sessions
    return prices_of(one_factor(len(days) - 1, 2, seed)).set_axis(days).add_prefix(exchange)


@pytest.mark.parametrize(
    ("exchange", "last", "as_of", "is_late"),
    [
        ("XETR", "2024-03-28", "2024-04-02", False),  # the Tuesday after Easter
        ("XETR", "2024-03-28", "2024-04-03", True),
        ("XNYS", "2024-03-28", "2024-04-02", True),  # New York trades on Easter Monday
        ("XNYS", "2024-07-03", "2024-07-05", False),
        ("XSHG", "2024-09-30", "2024-10-08", False),  # a week of holidays
    ],
)
def test_prices_are_old_only_if_their_exchange_has_traded_since(exchange, last, as_of, is_late):
    prices = on_sessions(exchange, last)
    if is_late:
        with pytest.raises(bt.risk.DataError, match=f"end on {last}"):
            forecast(prices, as_of=as_of, method="ewma")
    else:
        assert forecast(prices, as_of=as_of, method="ewma", strict=True).alerts.empty


@pytest.mark.parametrize("last", ["2024-10-07", "2024-10-09"])
def test_a_week_of_holidays_is_no_gap_whether_it_is_empty_or_filled(last):
    markets = [on_sessions("XSHG", last), on_sessions("XNYS", last, seed=1)]
    prices = pd.concat(markets, axis=1, sort=True)
    empty, filled = (forecast(table, strict=True) for table in (prices, prices.ffill()))
    assert empty.warnings == filled.warnings == []
    np.testing.assert_allclose(filled.table, empty.table, rtol=0.1)


@pytest.mark.parametrize("days_later", [0, 1, 30])
def test_a_crash_that_the_market_shares_is_no_fault_though_one_stock_alone_is_held(days_later):
    returns = one_factor(600, 6)
    returns.iloc[-1 - days_later] = np.log([0.5, 0.9, 0.93, 0.92, 0.96, 0.91])
    assert forecast(prices_of(returns), {"S0": 1}, method="ewma", strict=True).alerts.empty
    returns.iloc[-1 - days_later, 1:] = 0.001
    with pytest.raises(bt.risk.DataError, match="possible_split:S0"):
        forecast(prices_of(returns), {"S0": 1}, method="ewma")


def test_filled_holidays_do_not_break_a_hedge_across_two_exchanges():
    london, new_york = (on_sessions(name, "2024-09-30").index for name in ("XLON", "XNYS"))
    days = london.union(new_york)
    returns = one_factor(len(days) - 1, 2)
    prices = prices_of(returns.assign(S1=returns["S0"] + returns["S1"] / 5)).set_axis(days)
    empty = pd.concat([prices["S0"][london], prices["S1"][new_york]], axis=1, sort=True)
    filled = forecast(empty.ffill(), [1, -1])
    assert filled.alerts["code"].tolist() == ["filled_days"]
    np.testing.assert_allclose(filled.table, forecast(empty, [1, -1]).table, rtol=1e-9)


def test_two_classes_of_a_share_that_split_together_are_not_the_market():
    prices = PRICES.assign(**scaled(PRICES[["S0", "S1"]], slice(-300), 2))
    with pytest.raises(bt.risk.DataError, match="possible_split:S0"):
        forecast(prices, BOOK, method="filtered_historical")


def test_a_small_tick_in_a_bond_is_refused_and_a_money_fund_is_not():
    bonds = prices_of(one_factor(1000, 4) / 6)
    with pytest.raises(bt.risk.DataError, match="wrong_price:S0"):
        forecast(bonds.assign(S0=scaled(bonds["S0"], -4, 1.04)), BOOK, method="ewma")
    accruing = 100 * np.exp(0.05 * (PRICES.index - PRICES.index[0]).days.to_numpy() / 365)
    steady = scaled(pd.Series(1.0, PRICES.index), 500, 0.9999)
    for fund in (accruing, steady):
        found = forecast(PRICES.assign(fund=fund), BOOK | {"fund": 2e7}, method="ewma", strict=True)
        assert found.warnings == []


def test_shares_held_before_a_split_that_the_file_states_keep_their_value(tmp_path):
    before = PRICES.index < PRICES.index[-50]
    factor = np.where(before, 2, 1)
    crsp = pd.DataFrame({"PERMNO": 7, "PRC": PRICES["S0"] * factor, "CFACPR": factor})
    crsp.to_csv(tmp_path / "p.csv", index_label="date")
    prices, day = bt.read_prices(tmp_path / "p.csv"), PRICES.index[before][-1]
    then = forecast(prices, quantities={"7": 1000}, as_of=day, method="ewma")
    assert then.amounts["7"] == pytest.approx(1000 * crsp["PRC"][day])
    held = pd.DataFrame({"7": [1000, 2000]}, PRICES.index[[0, -50]])
    split_day = forecast(prices, quantities=held, as_of=held.index[1], method="ewma")
    assert split_day.alerts.empty and split_day.change["trades"].abs().max() < 1e-6
