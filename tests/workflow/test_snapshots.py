import datetime
import shutil

import pandas as pd
import pytest
from curl_cffi.requests.exceptions import DNSError, Timeout

from scripts.markets import snapshots
from tests.workflow.checkout import ROOT
from tests.workflow.markets import made_up_prices
from tests.workflow.yahoo_in_memory import NOT_FOUND, Server, error

# yfinance's own use of pandas is not ours to mend.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
PRICES = made_up_prices(60, 8).set_axis([f"S{k}.PA" for k in range(8)], axis=1)
REQUEST = {
    "symbols": [*PRICES, "GONE.PA"],
    "first_day": "2020-01-01",
    "last_day": f"{PRICES.index[-1]:%Y-%m-%d}",
}
TODAY = datetime.date.today().isoformat()


ALWAYS = 1000
DOWN = {
    "will be right back": (200, "<html>Will be right back</html>"),
    "500": error(500, "Internal Server Error", "Internal Server Error"),
}
UNANSWERED = {
    "empty": (200, {"chart": {"result": [], "error": None}}),
    "no time zone": (200, {"chart": {"result": [{"meta": {}}], "error": None}}),
    "502": (502, "<html>Bad Gateway</html>"),
    "401": error(401, "Unauthorized", "Invalid Crumb"),
    "slow": Timeout("timed out"),
}


@pytest.fixture
def server(monkeypatch, tmp_path_factory):
    return Server(PRICES, monkeypatch, tmp_path_factory.mktemp("cache"))


def downloaded(folder, request=REQUEST):
    return snapshots.open_snapshot(snapshots.snapshot_for(request, folder, None))


def test_a_snapshot_holds_every_price_and_names_every_stock_without_any(server, tmp_path):
    server.faults["S2.PA"] = [NOT_FOUND] * 4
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


@pytest.mark.parametrize("fault", DOWN | UNANSWERED)
@pytest.mark.parametrize("good_replies", [0, 1])
def test_a_passing_fault_costs_nothing(server, tmp_path, fault, good_replies):
    good = [server.chart("S3.PA", {})] * good_replies
    server.faults["S3.PA"] = [*good, *[(DOWN | UNANSWERED)[fault]] * 2]
    prices, facts = downloaded(tmp_path)
    assert prices.shape == PRICES.shape and list(facts["failed"]) == ["GONE.PA"]


@pytest.mark.parametrize("fault", UNANSWERED)
def test_a_symbol_that_gets_no_answer_is_retried_and_then_listed(server, tmp_path, fault):
    server.faults["S3.PA"] = [UNANSWERED[fault]] * ALWAYS
    prices, facts = downloaded(tmp_path)
    assert list(prices) == [symbol for symbol in PRICES if symbol != "S3.PA"]
    assert server.pauses[:2] == [2, 10]
    assert facts["failed"]["S3.PA"].startswith("Yahoo did not answer")
    assert "delisted" in facts["failed"]["GONE.PA"]


@pytest.mark.parametrize("fault", DOWN)
@pytest.mark.parametrize("symbol", ["S3.PA", "*"])
def test_an_outage_is_never_stored_and_the_next_run_resumes(server, tmp_path, fault, symbol):
    server.faults[symbol] = [DOWN[fault]] * ALWAYS
    with pytest.raises(ConnectionError, match="later to resume"):
        downloaded(tmp_path)
    server.faults.clear()
    prices, facts = downloaded(tmp_path)
    assert prices.shape == PRICES.shape and list(facts["failed"]) == ["GONE.PA"]


def test_a_symbol_that_alone_keeps_failing_does_not_block_the_snapshot_for_ever(server, tmp_path):
    server.faults["S3.PA"] = [DOWN["500"]] * ALWAYS
    with pytest.raises(ConnectionError, match=r"down when asked for S3\.PA"):
        downloaded(tmp_path)
    server.faults["*"] = [DOWN["500"]] * ALWAYS
    with pytest.raises(ConnectionError):
        downloaded(tmp_path)
    server.faults["*"] = []
    assert "did not answer (HTTP 500)" in downloaded(tmp_path)[1]["failed"]["S3.PA"]


@pytest.mark.parametrize("fault", [NOT_FOUND, (504, "<html>Gateway Timeout</html>")])
def test_a_passing_outage_over_several_symbols_is_not_stored(server, tmp_path, fault, monkeypatch):
    expected = downloaded(tmp_path / "calm")[1]["failed"]
    out, reply = {"S2.PA", "S3.PA", "S4.PA"}, server.chart

    def chart(symbol, params):
        if symbol == "S5.PA":
            out.clear()
        return fault if symbol in out else reply(symbol, params)

    monkeypatch.setattr(server, "chart", chart)
    assert downloaded(tmp_path / "stormy")[1]["failed"] == expected


def test_a_renamed_stock_is_found_under_its_other_symbol(server, tmp_path):
    request = REQUEST | {"symbols": ["S0.PA", "OLD.PA"], "others": {"OLD.PA": "S4.PA"}}
    prices, facts = downloaded(tmp_path, request)
    assert prices["OLD.PA"].tolist() == PRICES["S4.PA"].tolist()
    assert (facts["renamed"], facts["failed"]) == ({"OLD.PA": "S4.PA"}, {})


def test_rate_limits_are_waited_out_for_longer_each_time(server, tmp_path):
    server.faults["*"] = [(429, "Too Many Requests")] * 6  # yfinance asks twice
    assert downloaded(tmp_path)[0].shape == PRICES.shape
    assert server.pauses[:3] == [5, 15, 45]


def test_a_lasting_rate_limit_is_not_taken_for_delistings(server, tmp_path):
    server.faults["*"] = [(429, "Too Many Requests")] * ALWAYS
    with pytest.raises(ConnectionError, match="later to resume"):
        downloaded(tmp_path)


def test_going_offline_stops_at_once_and_the_next_run_resumes(server, tmp_path):
    server.faults["S3.PA"] = [DNSError("Could not resolve host")]
    with pytest.raises(ConnectionError, match=r"cannot be reached.*prices=FILE"):
        downloaded(tmp_path)
    assert not server.pauses and not (tmp_path / TODAY).exists()
    server.asked.clear()
    assert downloaded(tmp_path)[0].shape == PRICES.shape and "S0.PA" not in server.asked


def test_a_snapshot_of_the_released_symbols_serves_todays_list(server, tmp_path):
    stocks = pd.read_csv(ROOT / "workflow/data/euronext240.csv", dtype=str, keep_default_na=False)
    wanted = snapshots.request_for(stocks, {"first_day": "2007-01-01", "last_day": "2022-01-14"})
    shutil.copytree(ROOT / "tests/released/euronext", tmp_path / "2024-01-01")
    folder = snapshots.snapshot_for(wanted, tmp_path, None)
    prices, facts = snapshots.open_snapshot(folder)
    described = snapshots.describe(stocks, folder, facts)
    assert server.asked == [] and list(described["groups"]) == list(prices)
    assert "not known when this snapshot was made" in described["failed"]["TBIRD.AS (Thunderbird)"]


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
