"""`blocktau risk` on a broker's statement, and under a scheduler."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import matplotlib
import pandas as pd
import pytest

import blocktau as bt
from blocktau.cli._risk import main
from blocktau.storage import read_table
from tests.report.reading import pages
from tests.risk.test_positions import IN_EUROS, MONEY, PRICES, RATES, SHARES

FX = ["--fx", "fx.csv", "--currency", "EUR"]
QUICK = ["--no-report", "--method", "ewma"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PRICES.to_csv("p.csv", index_label="Date")
    RATES.to_csv("fx.csv", index_label="Date")
    return tmp_path


def statement(**columns):
    pd.DataFrame(columns | {"Currency": MONEY["currencies"]}).to_csv(
        "book.csv", index_label="Symbol"
    )
    return "book.csv"


@pytest.fixture
def run(capsys):
    def as_json(*arguments):
        code = main(["p.csv", "--json", *QUICK, *arguments])
        return code, json.loads(capsys.readouterr().out)

    return as_json


def test_shares_and_amounts_in_their_own_currencies_give_the_librarys_number(run):
    expected = bt.risk.forecast(IN_EUROS, SHARES * IN_EUROS.iloc[-1], method="ewma").table
    file = statement(Quantity=SHARES, Value=(SHARES * PRICES.iloc[-1]).abs())
    for flag in ("--quantities", "--weights"):
        code, result = run(flag, file, *FX)
        assert (code, result["as_of"], result["currency"], result["alerts"]) == (
            0,
            "2016-02-25",
            "EUR",
            [],
        )
        assert result["value"] == pytest.approx(SHARES @ IN_EUROS.iloc[-1])
        pd.testing.assert_frame_equal(
            pd.DataFrame(result["table"][:3]).set_index("alpha"), expected
        )
        with pytest.raises(
            SystemExit, match="currencies EUR, GBP, JPY, USD, which cannot be added"
        ):
            run(flag, file)


def test_fractions_in_several_currencies_without_rates_are_serious(run):
    code, result = run("--weights", statement(Weight=pd.Series(0.25, SHARES.index)))
    assert code == 3 and "omit the exchange risk" in result["alerts"][0]["message"]


def test_prices_in_pence_beside_a_statement_in_pounds_are_serious(run):
    statement(Quantity=SHARES, Value=SHARES * PRICES.iloc[-1] / [1, 1, 1, 100])
    assert run("--quantities", "book.csv", *FX)[1]["alerts"] == []
    Path("book.csv").write_text(Path("book.csv").read_text().replace("GBp", "GBP"))
    (alert,) = run("--quantities", "book.csv", *FX)[1]["alerts"]
    assert alert["code"] == "value_mismatch" and "BP (" in alert["message"]


def test_the_currencies_in_a_file_of_prices_count(run):
    expected = run("--quantities", statement(Quantity=SHARES), *FX)[1]["table"]
    long = PRICES.stack().rename_axis(["Date", "Symbol"]).rename("Close").reset_index()
    long.assign(Currency=long["Symbol"].map(MONEY["currencies"])).to_csv("p.csv", index=False)
    SHARES.rename("Quantity").to_csv("book.csv", index_label="Symbol")
    assert run("--quantities", "book.csv", *FX)[1]["table"] == expected
    with pytest.raises(ValueError, match="cannot be added"):
        bt.risk.forecast(bt.read_prices("p.csv"), quantities=SHARES)


@pytest.mark.parametrize("layout", ["column", "header row", "signs"])
@pytest.mark.parametrize("sizes", ["weight", "quantity"])
def test_prices_in_several_currencies_are_refused_without_rates(layout, sizes):
    prices, codes = PRICES[["IBM", "SONY"]].round(2).rename_axis("Date"), ["USD", "JPY"]
    if layout == "column":
        long = prices.stack().rename_axis(["Date", "Symbol"]).to_frame("Close")
        long.assign(Currency=codes * len(prices)).to_csv("p.csv")
    elif layout == "signs":
        prices.astype(str).radd(["$", "¥"]).to_csv("p.csv")
    else:
        Path("p.csv").write_text("Date,IBM,SONY\nCurrency,USD,JPY\n" + prices.to_csv(header=False))
    Path("w.csv").write_text(f"ticker,{sizes}\nIBM,600\nSONY,400\n")
    flag = "--weights" if sizes == "weight" else "--quantities"
    with pytest.raises(ValueError, match=r"JPY.*USD|USD.*JPY"):
        bt.report.write_report("p.csv", currency="EUR", report=False, **{flag[2:]: "w.csv"})


def test_a_blank_currency_among_foreign_ones_is_refused(run):
    Path("book.csv").write_text("ticker,quantity,currency\nIBM,5000,USD\nSONY,800000,\n")
    code, result = run("--quantities", "book.csv", *FX)
    assert code == 3 and "No currency is given for SONY" in result["alerts"][0]["message"]


def test_a_statements_own_price_shows_that_the_prices_are_in_pence(run):
    statement(Quantity=SHARES, Price=PRICES.iloc[-1] / [1, 1, 1, 100])
    assert run("--quantities", "book.csv", *FX)[0] == 0
    Path("book.csv").write_text(Path("book.csv").read_text().replace("GBp", "GBP"))
    assert run("--quantities", "book.csv", *FX)[0] == 3


def test_a_value_in_pounds_beside_a_price_in_pence_is_not_taken_for_pence(run):
    values = SHARES * PRICES.iloc[-1] / [1, 1, 1, 100]
    result = run("--weights", statement(Quantity=SHARES, Value=values), *FX)[1]
    assert result["value"] == pytest.approx(SHARES @ IN_EUROS.iloc[-1])
    with pytest.raises(SystemExit, match="If it is in GBP, write that"):
        run("--weights", statement(Value=values), *FX)


def test_values_that_are_converted_already_are_not_converted_again(run):
    values = SHARES * IN_EUROS.iloc[-1]
    book = statement(Antal=SHARES, Value=values)
    assert run("--weights", book, *FX)[1]["value"] == pytest.approx(values.sum())
    book = statement(Gain=values / 1e5, Value=values)
    with pytest.raises(SystemExit, match="--weights-as: local, or amounts"):
        run("--weights", book, *FX)
    said = run("--weights", book, *FX, "--weights-as", "amounts")[1]
    assert said["value"] == pytest.approx(values.sum())


@pytest.mark.parametrize(
    "text",
    ["ticker,weight\nSAP,70%\nIBM,58%\nBP,-30%", "ticker,weight (%)\nSAP,70\nIBM,58\nBP,-30"],
)
def test_percentages_are_fractions_of_the_value_and_a_limit_needs_one(run, text):
    Path("w.csv").write_text(text + "\n")
    expected = bt.risk.forecast(PRICES, {"SAP": 7e5, "IBM": 5.8e5, "BP": -3e5}, method="ewma")
    code, result = run("--weights", "w.csv", "--value", "1e6")
    assert code == 0 and result["table"][0]["var"] == pytest.approx(expected.table["var"][0.01])
    code, result = run("--weights", "w.csv", "--limit", "15000")
    assert code == 3 and "--value" in result["alerts"][0]["message"]


def test_a_proposed_trade_in_an_asset_without_a_history_is_refused(run):
    PRICES.assign(BP=PRICES["BP"][-5:]).to_csv("p.csv", index_label="Date")
    Path("w.csv").write_text("ticker,weight\nSAP,1\n")
    code, result = run("--weights", "w.csv", "--trade", "BP=5")
    assert code == 3 and result["alerts"][0]["code"] == "left_out"


def test_a_var_above_the_limit_gives_exit_code_3_and_still_the_result(run):
    var = run()[1]["table"][0]["var"]
    assert run("--limit", f"{1.01 * var}", "--strict")[0] == 0
    code, result = run("--limit", f"{0.99 * var}", "--alphas", "0.05", "0.01")
    assert code == 3 and result["limit"]["exceeded"] and len(result["table"]) == 2


def test_a_serious_alert_gives_exit_code_3_no_number_and_no_file(run, folder):
    PRICES.assign(BP=PRICES["BP"][:-40]).to_csv("p.csv", index_label="Date")
    Path("w.csv").write_text("ticker,weight\nSAP,6000\nBP,4000\n")
    code, refused = run("--weights", "w.csv", "--limit", "900")
    assert code == 3 and not (folder / "risk").exists() and refused["limit"]["var"] is None
    assert [(row["var"], row["es"]) for row in refused["table"]] == [(None, None)] * 4
    assert refused["alerts"][0]["severity"] == "serious"
    code, passed = run("--weights", "w.csv", "--limit", "900", "--dismiss", "left_out:BP")
    assert code == 0 and passed.keys() == refused.keys()
    Path("w.csv").write_text("ticker,weight\nSAP,6000\nBP,40\n")
    assert [run("--weights", "w.csv", *more)[0] for more in ([], ["--strict"])] == [0, 3]


def test_page_one_describes_a_dated_book_and_no_report_outlives_it(folder, capsys):
    days = PRICES.index[[200, -1]].strftime("%Y-%m-%d")
    rows = [
        pd.DataFrame({"Date": day, "Shares": k * SHARES, "Ccy": MONEY["currencies"]})
        for k, day in enumerate(days, 1)
    ]
    pd.concat(rows).to_csv("book.csv", index_label="Ticker")
    asked = ["--replay", "2015-03-02", "2015-04-01", "--trade", "SAP=-500", "--trade", "SAP=-500"]
    assert main(["p.csv", "--quantities", "book.csv", *FX, *asked, "--out", "o"]) == 0
    printed, (first, *later) = capsys.readouterr().out, pages("o/report.pdf")
    expected = bt.risk.forecast(PRICES, quantities=bt.read_positions("book.csv").sizes, **MONEY)
    for words in (
        f"{expected.amounts.sum():,.0f}",
        "EUR",
        "numbers of shares",
        "only the 100 days",
    ):
        assert words in printed and words in first
    assert f"trades by +{expected.change['trades'][0.01]:,.0f}" in first
    for amount in (
        expected.replay(*asked[1:3]),
        expected.what_if({"SAP": -1000}).table["var"][0.01],
    ):
        assert f"{abs(amount):,.0f}" in printed and f"{abs(amount):,.0f}" in later[0] + later[1]
    assert "Worst months" in later[0] + later[1]

    assert main(["p.csv", *QUICK, "--out", "o"]) == 0
    assert not [*folder.glob("o/**/*.pdf")] and read_table("o/tables/change.csv").empty
    assert set(read_table("o/tables/backtest_summary.csv")["method"]) == {"ewma"}
    (folder / "o/recipes").mkdir()
    with pytest.raises(SystemExit, match="results of the study"):
        main(["p.csv", *QUICK, "--out", "o"])


def test_a_book_too_young_to_test_gets_its_report():
    Path("w.csv").write_text("date,SAP\n2016-02-24,0\n2016-02-25,100\n")
    assert main(["p.csv", "--weights", "w.csv", "--out", "o"]) == 0
    assert "too few days to tell" in pages("o/report.pdf")[0]


def test_a_users_matplotlibrc_changes_nothing(folder):
    PRICES[:40].to_csv("p.csv", index_label="Date")
    own = {"text.usetex": True, "timezone": "Pacific/Auckland", "axes.facecolor": "k"}
    for out, settings in (("plain", {}), ("styled", own)):
        with matplotlib.rc_context(settings):
            main(["p.csv", "--out", out])
    plain, styled = folder.glob("*/figures/backtest.pdf")
    assert plain.read_bytes() == styled.read_bytes()


ENDLESS = """
import threading
class Endless:
    def loss_distribution(self, past, horizon):
        print("working")
        threading.Event().wait()
"""


def test_endless_work_shows_progress_and_ends_at_ctrl_c(folder):
    (folder / "mine.py").write_text(ENDLESS)
    command = [sys.executable, "-m", "blocktau", "risk", "p.csv", "--json", "--no-report"]
    with subprocess.Popen(
        [*command, "--method", "mine.py:Endless"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": str(Path(bt.__file__).parents[1])},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as job:
        assert "working\n" in job.stderr and next(job.stderr).startswith("blocktau: ")
        job.send_signal(signal.SIGINT)
        assert (job.wait(), job.stdout.read()) == (130, "")
    assert not (folder / "risk").exists()
