import datetime

import pandas as pd
import pytest
import yfinance

from scripts.risk import snapshots, yahoo
from tests.workflow.markets import made_up_prices
from tests.workflow.yahoo_stand_in import StandIn

PRICES = made_up_prices(60, 8).set_axis([f"S{k}.PA" for k in range(8)], axis=1)
REQUEST = {
    "symbols": [*PRICES, "GONE.PA"],
    "first_day": "2020-01-01",
    "last_day": f"{PRICES.index[-1]:%Y-%m-%d}",
}
TODAY = datetime.date.today().isoformat()


@pytest.fixture
def server(monkeypatch):
    stand_in = StandIn(PRICES)
    stand_in.pauses = []
    monkeypatch.setattr(yfinance, "Ticker", stand_in)
    monkeypatch.setattr(yahoo.time, "sleep", stand_in.pauses.append)
    yfinance.config.debug.hide_exceptions = True
    return stand_in


def test_a_snapshot_holds_every_price_and_names_every_stock_without_any(server, tmp_path):
    server.flaky = {"S2.PA"}
    folder = snapshots.snapshot_for(REQUEST, tmp_path, None)
    prices, facts = snapshots.open_snapshot(folder)
    pd.testing.assert_frame_equal(prices, PRICES, check_freq=False, check_exact=True)
    stocks = pd.DataFrame(
        {"yahoo": ["S0.PA", "GONE.PA", ""], "ticker": "T", "name": "N", "group": "1"}
    )
    described = snapshots.describe(stocks, folder, facts)
    assert list(described["failed"]) == ["GONE.PA (N)", "T (N)"] and list(described["groups"]) == [
        "S0.PA"
    ]
    assert [path.name for path in tmp_path.iterdir()] == [TODAY]


def test_rate_limits_are_waited_out_for_longer_each_time(server, tmp_path):
    server.rate_limits = 3
    assert (
        snapshots.open_snapshot(snapshots.snapshot_for(REQUEST, tmp_path, None))[0].shape
        == PRICES.shape
    )
    assert server.pauses == [5, 15, 45]


def test_a_lasting_rate_limit_is_not_taken_for_delistings(server, tmp_path):
    server.rate_limits = 1000
    with pytest.raises(ConnectionError, match="later to resume"):
        snapshots.snapshot_for(REQUEST, tmp_path, None)


def test_going_offline_stops_at_once_and_the_next_run_resumes(server, tmp_path):
    server.offline_after = 3
    with pytest.raises(ConnectionError, match=r"cannot be reached.*prices=FILE"):
        snapshots.snapshot_for(REQUEST, tmp_path, None)
    assert not server.pauses and not (tmp_path / TODAY).exists()
    server.offline_after = 1000
    assert (
        snapshots.open_snapshot(snapshots.snapshot_for(REQUEST, tmp_path, None))[0].shape
        == PRICES.shape
    )
    assert server.asked.count("S0.PA") == 1


def test_a_snapshot_is_reused_and_never_overwritten(server, tmp_path):
    old = snapshots.take_snapshot(REQUEST, tmp_path, "2024-01-01")
    assert snapshots.snapshot_for(REQUEST, tmp_path, None) == old
    new = snapshots.snapshot_for(REQUEST, tmp_path, TODAY)
    other = snapshots.snapshot_for(REQUEST | {"symbols": ["S0.PA"]}, tmp_path, None)
    assert len({old, new, other}) == 3
    assert snapshots.snapshot_for(REQUEST, tmp_path, "2024-01-01") == old
    assert snapshots.open_snapshot(new)[0].shape == PRICES.shape
    with pytest.raises(ValueError, match="no snapshot"):
        snapshots.snapshot_for(REQUEST, tmp_path, "2023-01-01")


def test_an_edited_snapshot_does_not_pass_for_the_download(server, tmp_path):
    folder = snapshots.snapshot_for(REQUEST, tmp_path, None)
    (folder / "prices.csv").write_text("date,S0.PA\n")
    with pytest.raises(ValueError, match="has changed"):
        snapshots.open_snapshot(folder)
