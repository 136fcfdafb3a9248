import csv

import numpy as np
import pandas as pd
import pytest

from blocktau import kendall_matrix
from blocktau.report._matching import groups_for, weights_for
from blocktau.risk._backtests.scoring import rank_forecasts
from blocktau.risk._book import audit
from blocktau.risk._book.sizing import PositionSizing
from blocktau.risk._returns.prices import log_returns
from blocktau.risk._returns.universe import unfittable_assets
from blocktau.storage import read_table, write_table
from scripts.markets.data import MarketData, cut
from scripts.markets.groups import fittable, groups_of
from scripts.markets.windows import resolve_windows
from scripts.risk import heat_maps
from scripts.risk.fixed_book import amounts_in
from scripts.supplement.forecasts import from_one_fit
from tests.reference import assert_close
from tests.report.reading import pages
from tests.workflow.markets import made_up_prices

PRICES = made_up_prices()


def forecasts(prices):
    returns = log_returns(prices)
    windows = resolve_windows(returns.index, {})
    groups = groups_of(fittable(cut(returns, windows["estimation"]), 30)[0], None)
    market = MarketData(returns, windows, groups)
    return from_one_fit(
        market, None, PositionSizing(None, None), ["naive", "block"], [0.01, 0.05], 0
    )


def test_prices_in_the_backtest_change_its_losses_and_none_of_the_one_fit():
    changed = PRICES.copy()
    changed.loc["2020-10-22":] *= 1.5
    before, after = forecasts(PRICES), forecasts(changed)
    pd.testing.assert_frame_equal(before.drop(columns="loss"), after.drop(columns="loss"))
    assert after["loss"].min() == pytest.approx(-50, abs=3)  # half of 100, not its logarithm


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
    reasons = unfittable_assets(window, 30)
    assert list(reasons) == ["S1", "flat", "new"]
    assert [
        "last 20 days" in reasons["S1"],
        "not move" in reasons["flat"],
        "8 returns" in reasons["new"],
    ] == [True] * 3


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
    assert_close(amounts_in(["a", "b"], PositionSizing(weights, value).by_name, value), amounts)


def test_a_ticker_that_matches_nothing_is_an_error_with_a_hint(tmp_path):
    (file := tmp_path / "held.csv").write_text("ticker,weight,group\naapl,1,x\nMSFT,1,y\n")
    with pytest.raises(ValueError, match=r"no prices for aapl\. Is aapl the same as AAPL"):
        weights_for(file, ["AAPL", "MSFT"])
    with pytest.raises(ValueError, match="no group for IBM"):
        groups_for(file, pd.DataFrame({"MSFT": [1, 2], "cash": [1, 1], "IBM": [1, 2]}))


def test_backtests_count_exceedances_and_rank_by_quantile_loss():
    days = pd.DataFrame({"loss": np.arange(300.0), "alpha": 0.01, "refit": "never"})
    table = rank_forecasts(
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


def test_a_figure_replaces_with_notice_the_names_that_its_font_lacks(tmp_path):
    tau = kendall_matrix(
        log_returns(PRICES.iloc[:, :4].set_axis(["トヨタ", "b", "c", "d"], axis=1))
    )
    heat_maps.draw(tau, dict(zip(tau, ["银行", "银行", "Oil", "Oil"], strict=True))).savefig(
        tmp_path / "f.pdf"
    )
    (text,) = pages(tmp_path / "f.pdf")
    assert all(words in text for words in ("[name 2]", "Oil", "replaced by numbers"))
