"""Shares, currencies and positions that change, each against the same book worked by hand."""

import numpy as np
import pandas as pd
import pytest

from blocktau.risk import DataError, LossDistribution, PositionSizing, assess, backtest, forecast
from blocktau.risk._forecasters.choice import usual_methods
from tests.risk.books import hedged_pair, one_factor, prices_of
from tests.workflow.markets import made_up_prices

PRICES = prices_of(one_factor(300, 4)).set_axis(["SAP", "IBM", "SONY", "BP"], axis=1) * [
    2,
    3,
    90,
    9,
]
RATES = prices_of(one_factor(300, 3, seed=1) / 2).set_axis(["USD", "JPY", "GBP"], axis=1)
RATES *= np.array([0.9, 0.006, 1.15]) / 50
CURRENCIES = {"SAP": "EUR", "IBM": "USD", "SONY": "JPY", "BP": "GBp"}
SHARES = pd.Series({"SAP": 100, "IBM": -80, "SONY": 500, "BP": 2000})
MONEY = {"currencies": CURRENCIES, "fx": RATES, "currency": "EUR"}
IN_EUROS = PRICES * np.c_[np.ones(301), RATES["USD"], RATES["JPY"], RATES["GBP"] / 100]


def assert_same(found, expected, rtol=1e-9):
    np.testing.assert_allclose(found.table, expected.table, rtol=rtol)


@pytest.mark.parametrize("method", usual_methods())
def test_shares_in_four_currencies_are_the_book_converted_by_hand(method):
    amounts = SHARES * IN_EUROS.iloc[-1]
    expected, rtol = forecast(IN_EUROS, amounts, method=method), 1e-2 if method == "garch" else 1e-9
    found = forecast(PRICES, quantities=SHARES, method=method, **MONEY)
    assert_same(found, expected, rtol)
    assert_same(forecast(PRICES, amounts, method=method, **MONEY), expected, rtol)
    assert found.alerts.empty and found.amounts.to_dict() == pytest.approx(amounts.to_dict())


def test_rates_may_be_pairs_in_any_order_with_their_own_holidays():
    pairs = pd.DataFrame(
        {"EURUSD=X": 1 / RATES["USD"], "JPY/EUR": RATES["JPY"], "gbp": RATES["GBP"]}
    )
    holidays = RATES.index[5:290:20]
    found = forecast(PRICES, quantities=SHARES, **MONEY | {"fx": pairs.drop(holidays)[::-1]})
    filled = RATES.drop(holidays).reindex(RATES.index).ffill()
    assert_same(found, forecast(PRICES, quantities=SHARES, **MONEY | {"fx": filled}))


def test_yahoos_rate_of_one_currency_is_the_price_of_a_dollar():
    fx = pd.DataFrame({"CAD=X": 1.25 * RATES["USD"] / RATES["USD"].iloc[-1]})
    found = forecast(PRICES, quantities={"CADCash": 125}, currencies={}, fx=fx, currency="USD")
    assert found.amounts["CADCash"] == pytest.approx(100)


def test_foreign_cash_has_the_risk_of_its_rate():
    found = forecast(PRICES, quantities={"Cash (USD)": 1000, "EUR": 5}, **MONEY)
    assert_same(found, forecast(RATES, {"USD": 1000 * RATES["USD"].iloc[-1]}))
    assert found.amounts["EUR"] == 5


def test_pence_and_pounds_need_no_rates():
    found = forecast(
        PRICES, quantities={"BP": 100, "SAP": 1}, currencies={"BP": "GBX", "SAP": "GBP"}
    )
    assert found.amounts.to_dict() == pytest.approx(PRICES.iloc[-1][["BP", "SAP"]].to_dict())


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"fx": None, "currency": None}, "currencies EUR, GBP, JPY, USD, which cannot be added"),
        ({"fx": None}, "positions in USD, JPY, GBP. Give the exchange rates"),
        ({"currencies": None}, "fx needs currencies"),
        ({"fx": RATES.drop(columns="JPY")}, "no rates for the currency JPY, of SONY"),
        ({"fx": RATES[:-20]}, "no exchange rate for USD on 15 days"),
        ({"fx": RATES[50:]}, "no exchange rate for USD on 50 days"),
        ({"fx": RATES.drop(RATES.index[100:130])}, "no exchange rate for USD on 25 days"),
        ({"fx": RATES.assign(GBP=np.nan)}, "no exchange rate for GBP"),
        ({"fx": RATES.assign(EUR=1.1)}, "rates other than 1 for EUR"),
        ({"fx": RATES.assign(USD=0)}, "A rate in fx must be above zero"),
        ({"fx": {"USD": 0.9}}, "a rate for each day"),
        ({"fx": RATES.reset_index(drop=True)}, "fx must have dates"),
        ({"currencies": CURRENCIES | {"IBM": "dollars"}}, "currency of IBM must be a code"),
        ({"currencies": CURRENCIES | {"IBM": "XYZ"}}, "no rates for the currency XYZ"),
        ({"quantities": {"TYPO": 1}}, "'TYPO', .* has no prices"),
        ({"prices": PRICES.assign(BP=np.nan)}, "no prices for BP"),
        ({"weights": SHARES}, "give no weights"),
        ({"quantities": pd.DataFrame({"SAP": [1, np.nan]}, PRICES.index[:2])}, r"fillna\(0\)"),
        ({"quantities": pd.DataFrame({"SAP": [1, 0]}, PRICES.index[:2])}, "Nothing with a price"),
        (
            {
                "quantities": pd.DataFrame({"SAP": [1, 2]}, ["2030-01-01", "2030-01-02"]),
                "as_of": "2016-02-25",
            },
            "first pos",
        ),
    ],
)
def test_a_book_that_cannot_be_valued_is_refused_with_the_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        forecast(**{"prices": PRICES, "quantities": SHARES} | MONEY | changes)


def stuck(prices):
    return prices.mask(prices.index.to_series().rank() > 299, axis=0).ffill()


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        (
            {"fx": RATES.assign(USD=RATES["USD"][:-40]).ffill(), "quantities": {"IBM": 1}},
            "old_rates",
        ),
        ({"fx": RATES.assign(USD=0.9), "quantities": {"IBM": 1}}, "old_rates"),
        ({"fx": RATES.assign(JPY=100 * RATES["JPY"])}, "inverted_rates"),
        ({"fx": 1 / RATES}, "inverted_rates"),
        ({"fx": 1 / RATES, "quantities": {"IBM": 1}}, "inverted_rates"),
        ({"fx": RATES.mul(np.where(np.arange(301) == 200, 100, 1), axis=0)}, "wrong_price"),
        ({"currencies": {"IBM": "USD"}}, "assumed_currency"),
        ({"prices": stuck(PRICES)}, "stale_prices"),  # though the converted prices move
        (
            {"quantities": pd.DataFrame({"SAP": [1, 2]}, ["2015-01-01", "2030-01-01"])},
            "old_prices",
        ),
    ],
)
def test_a_fault_of_the_currencies_or_the_dates_is_refused_until_dismissed(changes, code):
    arguments = {"prices": PRICES, "quantities": SHARES, "method": "ewma"} | MONEY | changes
    with pytest.raises(DataError) as refusal:
        forecast(**arguments)
    assert set(refusal.value.alerts.query("severity == 'serious'")["code"]) == {code}
    assert forecast(**arguments, dismiss=code).table.notna().all(axis=None)


def test_rates_that_end_two_days_early_are_a_warning():
    result = forecast(PRICES, quantities=SHARES, **MONEY | {"fx": RATES[:-2]})
    assert result.alerts["code"].tolist() == ["old_rates"] and len(result.warnings) == 1
    assert_same(result, forecast(PRICES, quantities=SHARES, **MONEY), 0.1)


@pytest.mark.parametrize("last_price", ["2016-02-24", "2016-02-19"], ids=["Wednesday", "Friday"])
def test_todays_positions_count_with_yesterdays_prices(last_price):
    prices, today = PRICES[:last_price], pd.Timestamp(last_price) + pd.offsets.BDay()
    book = pd.DataFrame([SHARES / 10, SHARES], [prices.index[200], today])
    found = forecast(prices, quantities=book, **MONEY)
    assert_same(found, forecast(prices, quantities=SHARES, **MONEY))
    assert found.alerts.empty and found.change["trades"][0.01] > 0.8 * found.table["var"][0.01]
    then = forecast(prices, quantities=book, as_of=last_price, **MONEY)
    assert_same(then, forecast(prices, quantities=SHARES / 10, **MONEY))


@pytest.mark.parametrize("ticker", ["BP.L", "BP/ LN Equity", "LON:BP"])
def test_a_london_price_that_must_be_in_pence_is_not_taken_for_pounds(ticker):
    prices, shares = PRICES.rename(columns={"BP": ticker}), {"SAP": 100, ticker: 2000}

    def valued(unit, prices):
        money = MONEY | {"currencies": {"SAP": "EUR", ticker: unit}}
        return forecast(prices, quantities=shares, method="ewma", **money)

    with pytest.raises(DataError, match="Give its currency as GBp"):
        valued("GBP", prices)
    assert_same(valued("GBp", prices), valued("GBP", prices / [1, 1, 1, 100]))


def test_cash_in_two_currencies_is_not_added():
    cash = {"Cash (USD)": 1000, "Cash (JPY)": 900_000}
    with pytest.raises(DataError, match=r"Cash \(JPY\) is in JPY; Cash \(USD\) is in USD"):
        forecast(PRICES, quantities={"IBM": 10} | cash)


def test_the_backtest_of_dated_shares_is_of_what_was_held_each_day():
    saturday = PRICES.index[PRICES.index.day_of_week == 4][40] + pd.Timedelta(days=1)
    book = pd.DataFrame(
        [SHARES, 0 * SHARES, -2 * SHARES], [PRICES.index[170], PRICES.index[190], saturday]
    )
    daily = backtest(PRICES, quantities=book[::-1], methods="ewma", alphas=0.05, **MONEY).daily
    held = book.asfreq("D").reindex(pd.date_range(book.index[0], PRICES.index[-1])).ffill().shift()
    expected = -(held.reindex(PRICES.index) * IN_EUROS.diff()).sum(axis=1)
    pd.testing.assert_series_equal(
        daily.set_index("date")["loss"],
        expected[expected != 0],
        check_names=False,
        check_freq=False,
    )


class Stateful:
    """Keeps the losses that it has seen, as a method may."""

    def __init__(self):
        self.seen = []

    def loss_distribution(self, past, horizon):
        self.seen += past.losses[len(self.seen) :].tolist()
        return LossDistribution.normal(np.std(self.seen))


@pytest.mark.parametrize(("horizon", "most_days"), [(1, 10**6), (5, 9000)])
@pytest.mark.long
def test_each_day_of_a_changing_book_gets_the_forecast_of_that_days_amounts(
    horizon, most_days, monkeypatch
):
    monkeypatch.setattr("blocktau.risk._forecasters.scales.MOST_BOOK_DAYS", most_days)
    monkeypatch.setattr("blocktau.risk._forecasters.scales.PANEL", 5)
    prices, rng = made_up_prices(300), np.random.default_rng(0)  # with gaps and a late listing
    book = pd.DataFrame(rng.normal(1, 2, prices.shape), prices.index, prices.columns)
    book = book.drop(book.index[260:270])
    methods = [*usual_methods(), Stateful]
    daily = backtest(prices, book, methods=methods, horizon=horizon).daily.set_index(
        ["date", "method"]
    )
    for day in (160, 240, 265, 290):
        for method in methods:
            expected = forecast(
                prices,
                book[: prices.index[day]].iloc[-1],
                method=method,
                as_of=prices.index[day],
                horizon=horizon,
                dismiss=["left_out", "no_new_price", "short_history"],
            )
            found = daily[["var", "es"]].sort_index().loc[prices.index[day + 1], expected.method]
            # GARCH keeps its coefficients for other books of the same quarter.
            rtol = 0.3 if method == "garch" else 1e-9
            np.testing.assert_allclose(found, expected.table, rtol=rtol)


def test_a_forecast_does_not_depend_on_what_was_held_before():
    returns, hedged = hedged_pair(300)
    prices = prices_of(returns)
    book = pd.DataFrame([np.ones(50), hedged], prices.index[[0, -1]], prices.columns)
    assert_same(forecast(prices, book), forecast(prices, hedged))


@pytest.mark.parametrize(
    ("weights_as", "amounts", "said"),
    [
        (
            "gross",
            [900 / 2.02, 600 / 2.02, -520 / 2.02],
            "sum to 0.98, and are scaled so that long",
        ),
        ("fractions", [900, 600, -520], "read as fractions of the value 1,000"),
        ("percent", [9, 6, -5.2], "read as percentages"),
    ],
)
def test_the_user_is_told_how_weights_were_read_and_can_choose(weights_as, amounts, said):
    sizing = PositionSizing({"SAP": 0.9, "IBM": 0.6, "BP": -0.52}, 1000, weights_as=weights_as)
    facts = assess(PRICES[:60], sizing, None, method="ewma", rivals=False).facts
    assert [*sizing.by_name.values()] == pytest.approx(amounts) and said in facts["reading"]


@pytest.mark.parametrize(
    ("weights", "is_ambiguous"),
    [
        ([0.7, 0.58, -0.3], True),
        ([50, 30], True),
        ([400, 300], True),
        ([3, 2, 1], False),
        ([0.5, 0.48], False),
    ],
)
def test_weights_are_scaled_to_the_value_only_if_no_other_reading_differs(weights, is_ambiguous):
    sizing = PositionSizing(dict(zip(PRICES, weights, strict=False)), 1000)
    if is_ambiguous:
        with pytest.raises(DataError, match="Say which they are with --weights-as"):
            assess(PRICES[:60], sizing, None, method="ewma", rivals=False)
    else:
        facts = assess(PRICES[:60], sizing, None, method="ewma", rivals=False).facts
        assert facts["gross"] == pytest.approx(1000)
