"""However prices arrive, the VaR is the same, or an alert or a refusal names the cause."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import blocktau as bt
from blocktau.risk import DataError, backtest, forecast
from tests.risk.books import dated, one_factor, prices_of, with_storms

PAIR = 100 * np.exp(
    dated(
        0.01 * np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.9], [0.9, 1]], 500)
    ).cumsum()
).set_axis(["A", "B"], axis=1)
BOOK = {"A": 100, "B": 100}


def quick(prices, weights=BOOK, **options):
    """The forecast, or the refusal: each has its alerts."""
    try:
        return forecast(prices, weights, method="ewma", **options)
    except DataError as error:
        return error


def codes(result, *severities):
    return set(
        result.alerts.query("severity in @severities")["code"]
        if severities
        else result.alerts["code"]
    )


def message(result, code):
    return " ".join(result.alerts.query("code == @code")["message"])


INDEXES = {
    "plain": lambda days: days,
    "arrow": lambda days: days.astype("timestamp[us][pyarrow]"),
    "arrow dates": lambda days: pd.Index(days.date, dtype="date32[pyarrow]"),
    "objects": lambda days: pd.Index(days.date),
    "text": lambda days: days.strftime("%Y-%m-%d"),
    "text with offsets": lambda days: days.tz_localize("America/New_York").astype(str),
    "categories": lambda days: pd.CategoricalIndex(days.strftime("%Y-%m-%d")),
    "integers": lambda days: days.strftime("%Y%m%d").astype(int),
    "periods": lambda days: days.to_period("D"),
    "one level": lambda days: pd.MultiIndex.from_arrays([days]),
}
ZONES = st.sampled_from(["UTC", "Europe/Berlin", "America/New_York", "Asia/Tokyo", "Asia/Kolkata"])
CALENDARS = {
    "as it is": lambda prices: prices,
    "empty weekends": lambda prices: prices.asfreq("D"),
    "filled weekends": lambda prices: prices.asfreq("D").ffill(),
    "interpolated weekends": lambda prices: prices.asfreq("D").interpolate(),
    "filled holidays": lambda prices: prices.asfreq("B").ffill(),
}


@settings(max_examples=80)
@given(
    seed=st.integers(0, 99),
    calendar=st.sampled_from([*CALENDARS]),
    index=st.sampled_from([*INDEXES]) | st.tuples(ZONES, ZONES, st.sampled_from([0, 16])),
    order=st.sampled_from(["rising", "falling", "shuffled"]),
    as_column=st.booleans(),
    has_as_of=st.booleans(),
)
def test_a_dataframe_gives_the_forecast_of_the_file(
    tmp_path, seed, calendar, index, order, as_column, has_as_of
):
    rng = np.random.default_rng(seed)
    prices = prices_of(one_factor(150, 3, seed))[1:].rename_axis("date")
    prices = prices.drop(prices.index[rng.choice(range(5, 130, 9), 4)])  # holidays
    prices.to_csv(tmp_path / "p.csv")
    as_of = prices.index[-4] if has_as_of else None
    expected = quick(bt.read_prices(tmp_path / "p.csv"), None, as_of=as_of)

    frame = CALENDARS[calendar](prices)
    if index in INDEXES:
        frame = frame.set_axis(INDEXES[index](frame.index))
    else:
        local = (frame.index + pd.Timedelta(hours=index[2])).tz_localize(index[0])
        frame = frame.set_axis(local.tz_convert(index[1]))
    frame = frame.sample(frac=1, random_state=seed) if order == "shuffled" else frame
    frame = frame[::-1] if order == "falling" else frame
    frame = frame.rename_axis(["date"]).reset_index() if as_column else frame
    try:
        found = quick(frame, None, as_of=as_of)
    except ValueError as error:
        assert index not in INDEXES and "time zone" in str(error)
        return
    if not np.allclose(found.table, expected.table, rtol=1e-9):
        assert codes(found) & {"repeated_rows", "time_zone"} or (
            calendar == "interpolated weekends" and "filled_days" in codes(found)
        )
        assert index not in INDEXES or calendar not in ("as it is", "empty weekends")


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([2, 4]), st.booleans())
def test_clean_panels_raise_no_serious_alert(seed, assets, decimals, has_crypto):
    rng = np.random.default_rng(seed)
    prices = prices_of(2 * with_storms(400, assets, seed)[0]).round(decimals)
    prices = prices.mask(rng.random(prices.shape) < 0.03)  # each exchange has its own holidays
    if has_crypto:
        prices = prices.asfreq("D")
        prices["coin"] = 900 * np.exp(rng.normal(0, 0.03, len(prices)).cumsum())
    assert codes(quick(prices, None), "serious") == set()


def test_arrow_dates_are_sorted_like_any_others():
    arrow = PAIR.set_axis(PAIR.index.astype("timestamp[us][pyarrow]"))[::-1]
    assert quick(arrow).as_of == PAIR.index[-1] and quick(arrow).table.equals(quick(PAIR).table)


@pytest.mark.parametrize("hours", [(0, 0), (16, 16.5)])
def test_columns_of_two_time_zones_are_refused(hours):
    a, b = (
        PAIR[name].shift(freq=pd.Timedelta(hours=hour)).tz_localize(zone)
        for name, hour, zone in zip("AB", hours, ["America/New_York", "Europe/London"], strict=True)
    )
    with pytest.raises(ValueError, match="different time zones"):
        quick(pd.concat([a, b], axis=1, sort=True))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Europe/London"])
def test_dates_moved_by_a_time_zone_are_never_matched_with_a_day(zone, tmp_path):
    moved = PAIR.tz_localize(zone).tz_convert("UTC")
    moved.to_csv(tmp_path / "p.csv")
    with pytest.raises(ValueError, match="is a Sunday in UTC"):
        bt.read_prices(tmp_path / "p.csv")
    with pytest.raises(ValueError, match="is a Sunday, and no such time is on a Friday"):
        quick(moved, as_of=PAIR.index[-5])
    assert quick(moved).table.equals(quick(PAIR).table) and codes(quick(moved)) == {"time_zone"}
    riyadh = PAIR.shift(freq="-9h").tz_localize("Asia/Riyadh")  # it trades on Sundays
    assert codes(quick(riyadh, as_of=riyadh.index[-5])) == set()


def test_filled_weekends_are_left_out():
    found, expected = (forecast(p, BOOK, horizon=10) for p in (PAIR.asfreq("D").ffill(), PAIR))
    np.testing.assert_allclose(found.table, expected.table, rtol=1e-12)
    assert "Saturdays and Sundays" in message(found, "filled_days") and found.warnings == []
    undated = PAIR.asfreq("D").ffill().to_numpy()
    assert "repeated_rows" in codes(quick(undated, [1, 1]), "serious")


@pytest.mark.parametrize("fill", [False, True])
@pytest.mark.parametrize("priced", ["Fridays", "each sixth day"])
def test_an_asset_that_is_priced_weekly_is_named(priced, fill):
    is_priced = PAIR.index.day_of_week == 4 if priced == "Fridays" else np.arange(500) % 6 == 0
    prices = PAIR.assign(B=PAIR["B"].where(is_priced))
    result = quick(prices.ffill() if fill else prices)
    assert "sparse_prices" in codes(result, "serious") and ": B on " in message(
        result, "sparse_prices"
    )


@pytest.mark.parametrize("decimals", [2, 9])
@pytest.mark.parametrize("days", [1, 2, 4, 30])
def test_a_stuck_feed_is_serious_from_its_first_day(days, decimals):
    prices = PAIR.round(decimals)
    prices.iloc[-days:] = prices.iloc[-days - 1].to_numpy()
    assert codes(quick(prices), "serious") == {"stale_prices"}
    assert (f"B for {days} days" if days > 1 else "the day before: A; B") in str(quick(prices))


def test_a_feed_that_was_stuck_lately_is_named():
    prices = PAIR.copy()
    prices.iloc[-25:-5, 1] = prices.iloc[-26, 1]
    assert "B for 20 days" in message(quick(prices), "stale_prices")


def test_interpolated_prices_are_found_though_they_are_rounded():
    assert "filled_days" in codes(quick(PAIR.asfreq("D").interpolate().round(2)))
    for known, code in (
        (PAIR.index.day == 15, "sparse_prices"),
        (~np.isin(range(500), range(460, 490)), "stale_prices"),
    ):
        prices = PAIR.assign(B=PAIR["B"].where(known).interpolate()).round(2)
        assert code in codes(quick(prices), "serious")


def test_a_last_price_that_is_far_off_is_serious():
    prices = PAIR.copy()
    prices.iloc[-1, 0] *= 2.4
    assert codes(quick(prices), "serious") == {"large_move"}


def test_a_small_position_that_trades_on_weekends_adds_no_days():
    prices, book = PAIR.asfreq("D"), BOOK | {"coin": 1}
    prices["coin"] = np.exp(np.random.default_rng(0).normal(0, 0.03, len(prices)).cumsum())
    found = quick(prices, book)
    assert "but coin has" in message(found, "mixed_calendars") and found.warnings == []
    assert found.table.equals(quick(prices.loc[PAIR.index], book).table)
    assert "mixed_calendars" not in codes(quick(prices, BOOK | {"coin": 1000}))


def test_a_hole_is_serious_and_a_week_of_holidays_is_not():
    hole = quick(PAIR.drop(PAIR.index[-80:-15]))
    assert codes(hole, "serious") == {"missing_days"} and "65 weekdays before" in str(hole)
    assert quick(PAIR.drop(PAIR.index[300:305])).warnings == []


def test_rows_without_dates_whose_labels_fall_are_serious():
    unix = PAIR.set_axis(PAIR.index.as_unit("s").astype(int))
    assert codes(quick(unix)) == set() and codes(quick(unix[::-1]), "serious") == {"row_order"}
    with pytest.raises(ValueError, match="unstack"):
        quick(PAIR.stack().to_frame(), None)


def test_only_the_days_on_which_most_of_the_book_had_prices_are_tested():
    prices, book = PAIR.assign(B=PAIR["B"][-60:]), {"A": 9, "B": 91}
    result = backtest(prices, book, methods="ewma", alphas=0.01)
    assert result.summary[["days", "verdict"]].to_numpy().tolist() == [[29, "too few days to tell"]]
    assert "only the 29 days on which the book existed, from 2016-10-24" in repr(result)
    assert "B (59 returns)" in message(quick(prices, book), "short_history")
    with pytest.raises(ValueError, match="0 days on which the book existed"):
        backtest(PAIR.assign(B=PAIR["B"][-20:]), book, methods="ewma")


MARKET = one_factor(300, 5)


def after_a_fall(factor, others=0.0, aftermath=1):
    returns = MARKET.copy()
    returns.iloc[280] += [np.log(factor), *[others] * 4]
    returns.iloc[281:, 0] *= aftermath
    return prices_of(returns)


def test_a_split_is_serious_until_it_is_dismissed_and_hides_no_later_one():
    prices = after_a_fall(0.5)
    assert codes(quick(prices, None), "serious") == {"possible_split"}
    checked = f"possible_split:S0:{MARKET.index[280]:%Y-%m-%d}"
    for dismiss in (checked, "possible_split:S0", ["possible_split"]):
        assert quick(prices, None, dismiss=dismiss).warnings == []
    prices.iloc[-3:, 0] /= 3
    later = str(quick(prices, None, dismiss=checked))
    assert f"adjust for: S0 on {prices.index[-3]:%Y-%m-%d}" in later and checked not in later
    with pytest.raises(ValueError, match="No alert has the code 'split'"):
        quick(prices, None, dismiss="split:S0")


@pytest.mark.parametrize(
    "crash", [{"factor": 0.42}, {"factor": 0.5, "others": -0.1}, {"factor": 0.5, "aftermath": 8}]
)
def test_a_crash_is_not_called_a_split(crash):
    assert codes(quick(after_a_fall(**crash), None)) == set()


def test_cash_is_a_note_and_no_warning():
    result = quick(PAIR, BOOK | {"Cash": 50})
    assert result.warnings == [] and codes(result, "info") == {"cash"}
    assert result.amounts.to_dict() == BOOK | {"Cash": 50}


@pytest.mark.parametrize("call", [forecast, backtest, bt.risk.log_returns])
def test_the_name_of_a_file_gets_the_advice_to_read_it(call):
    with pytest.raises(ValueError, match=r"prices must be a table.*read_prices"):
        call("prices.csv")
