import csv

import numpy as np
import pandas as pd
import pytest

from blocktau.prices import audit
from blocktau.prices.matching import grouped, held
from blocktau.prices.returns import log_returns
from blocktau.risk.methods import baselines, normal
from blocktau.risk.portfolio import Portfolio
from blocktau.risk.scoring import backtests
from blocktau.risk.universe import exclusions, fittable
from blocktau.risk.windows import resolve_windows
from blocktau.storage import read_table, write_table
from scripts.risk.forecasts import Backtest
from scripts.risk.groups import groups_of
from scripts.risk.market import Market, cut
from scripts.risk.next_day import next_day
from tests.reference import assert_close
from tests.workflow.markets import made_up_prices

PRICES = made_up_prices()
SETTINGS = {
    "estimators": ["naive", "block"],
    "forecast_alphas": [0.01, 0.05],
    "least_days": 30,
    "seed": 0,
}
EQUAL = Portfolio(None, None)


def forecasts(prices, portfolio=EQUAL):
    returns = log_returns(prices)
    windows = resolve_windows(returns.index, {})
    groups = groups_of(fittable(cut(returns, windows["estimation"]), 30)[0], None)
    return Backtest(Market(returns, windows, groups), None, groups, portfolio, **SETTINGS).run()


@pytest.mark.parametrize("day", ["2020-10-21", "2021-01-01", "2021-02-15"])
def test_changing_prices_from_a_date_changes_no_forecast_up_to_it(day):
    changed = PRICES.copy()
    changed.loc[day:] *= np.random.default_rng(0).uniform(0.5, 2, changed.loc[day:].shape)
    changed.loc[day:, "M&M"] = np.nan
    before, after = (forecasts(prices).drop(columns="loss") for prices in (PRICES, changed))
    pd.testing.assert_frame_equal(
        before[before["date"] <= day], after[after["date"] <= day], check_exact=True
    )
    assert not before.equals(after)


def test_twin_assets_leave_out_only_the_unrepaired_matrix():
    methods = set(forecasts(PRICES.iloc[:, :1].assign(twin=PRICES.iloc[:, 0]))["method"])
    assert "naive" in methods and "naive, unrepaired" not in methods


def test_a_return_spans_a_holiday():
    prices = pd.DataFrame({"a": [np.nan, 2, np.nan, 8], "b": [1, 1, 1, 1]})
    assert_close(log_returns(prices)["a"], [np.nan, np.nan, np.log(4)])


def test_windows_default_to_the_files_own_dates_and_never_overlap_the_backtest():
    dates = pd.bdate_range("2020", periods=2000)
    windows = resolve_windows(dates, {})
    assert [windows[name]["days"] for name in ("estimation", "generator", "backtest")] == [
        504,
        504,
        1496,
    ]
    with pytest.raises(ValueError, match="must start after"):
        resolve_windows(
            dates,
            {"estimation": ["2020-01-01", "2022-01-01"], "backtest": ["2021-06-01", "2023-01-01"]},
        )
    with pytest.raises(ValueError, match="estimation window holds 0 days"):
        resolve_windows(dates, {"estimation": ["2010-01-01", "2011-01-01"]})


def test_each_exclusion_has_its_reason():
    window = log_returns(PRICES.assign(flat=3.0, new=PRICES.iloc[-9:, 0]))
    reasons = exclusions(window, 30)
    assert list(reasons) == ["S1", "flat", "new"]
    assert [
        "last 20 days" in reasons["S1"],
        "not move" in reasons["flat"],
        "8 returns" in reasons["new"],
    ] == [True] * 3


def test_the_next_day_covers_late_listings_and_says_what_it_does_not():
    weights = dict.fromkeys(PRICES, 10.0) | {"M&M": -5.0}
    table, facts = next_day(
        log_returns(PRICES), None, Portfolio(weights, None), headline="block", **SETTINGS
    )
    assert (facts["assets"], facts["long"], facts["short"], facts["uncovered"]) == (11, 100, 5, 10)
    var = table.set_index(["method", "alpha"])["var"]
    assert table["as_of"][0] == PRICES.index[-1]
    assert var["block", 0.05] == pytest.approx(var["Gaussian", 0.05], rel=0.15)


@pytest.mark.parametrize(
    ("weights", "value", "amounts"),
    [
        (None, None, [50, 50]),
        (None, 10, [5, 5]),
        ({"a": 3, "b": -1}, None, [3, -1]),
        ({"a": 1.3, "b": -0.3}, 1000, [1300, -300]),
        ({"a": 60, "b": 40}, 1000, [600, 400]),
        ({"a": 2, "b": -2}, 1000, [500, -500]),
    ],
)
def test_weights_become_amounts(weights, value, amounts):
    assert_close(Portfolio(weights, value).amounts(["a", "b"]), amounts)


def test_a_ticker_that_matches_nothing_is_an_error_with_a_hint(tmp_path):
    (file := tmp_path / "held.csv").write_text("ticker,weight,group\naapl,1,x\nMSFT,1,y\n")
    with pytest.raises(ValueError, match=r"no prices for aapl\. Is aapl the same as AAPL"):
        held(file, ["AAPL", "MSFT"], None)
    with pytest.raises(ValueError, match="no group for IBM"):
        grouped(file, ["MSFT", "IBM"])


def test_the_baselines():
    assert next(normal("", 0, 1, [0.05]))[2:] == pytest.approx((1.644854, 2.062713), abs=1e-6)
    window = pd.DataFrame({"a": -np.arange(101.0), "b": np.arange(101.0) % 2})
    assert next(baselines(window, np.array([1, 0]), [0.05]))[2:] == (95, 97.5)


def test_backtests_count_exceedances_and_rank_by_quantile_loss():
    days = pd.DataFrame({"loss": np.arange(300.0), "alpha": 0.01, "refit": "never"})
    table = backtests(
        pd.concat([days.assign(method="low", var=280), days.assign(method="right", var=296)])
    )
    assert table[["method", "exceedances", "basel"]].to_numpy().tolist() == [
        ["right", 3, "green"],
        ["low", 19, "red"],
    ]


def test_the_audit_finds_splits_gaps_and_stale_prices():
    prices = PRICES.copy()
    prices.iloc[100:, 0] /= 3
    prices.iloc[50:57, 2] = prices.iloc[50, 2]
    (jump,) = audit.jumps(prices, 0.25).to_dict("records")
    assert (jump["ticker"], jump["date"], jump["looks_like_split"]) == (
        "M&M",
        prices.index[100],
        "3 for 1",
    )
    assert audit.describe_asset("", prices["#x]"])["longest_stale_run"] == 7
    assert [audit.describe_asset("", prices[ticker])["gaps"] for ticker in ("a_b$", "S0")] == [9, 0]


def test_no_cell_opens_as_a_formula_and_each_reads_back_as_typed(tmp_path):
    table = pd.DataFrame({"ticker": ["=1+1", "+x", "-y", "@z", "'q", "NA"], "value": -1.5})
    write_table(table, tmp_path / "t.csv")
    rows = list(csv.reader((tmp_path / "t.csv").read_text().splitlines()))
    assert [row[0][0] for row in rows[1:]] == [*"'''''", "N"] and rows[1][1] == "-1.5"
    pd.testing.assert_frame_equal(read_table(tmp_path / "t.csv"), table)
