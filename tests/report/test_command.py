"""`blocktau risk`, from files to the printed number and page one."""

import json

import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from blocktau._typesetting.writing_systems import printable, unprintable
from blocktau.cli._risk import main
from blocktau.storage import read_table
from tests.report.reading import pages
from tests.risk.books import prices_of, with_storms
from tests.workflow.markets import made_up_prices


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_it_prints_the_librarys_number_and_page_one_holds_all_that_matters(folder, capsys):
    prices = made_up_prices(700, 10).assign(cash=1.0)
    prices.iloc[600:, 3] /= 2
    prices.iloc[640:, 4] = np.nan
    prices.to_csv("p.csv")
    weights = pd.Series([9e6, -2e6, 1e6, 1e4, 1e4, 5e4, 1e5], [*prices.columns[:6], "cash"])
    weights.rename_axis("ticker").rename("weight").to_csv("w.csv")
    day = f"{prices.index[650]:%Y-%m-%d}"
    assert main(["p.csv", "--weights", "w.csv", "--as-of", day, "--out", "o"]) == 0

    expected = bt.risk.forecast(bt.read_prices("p.csv"), weights, as_of=day)
    printed, first = capsys.readouterr().out, pages("o/report.pdf")[0]
    verdicts = read_table("o/tables/backtest_summary.csv").query("method == 'dynamic'")["verdict"]
    assert len(expected.warnings) == 2
    for words in [*expected.warnings, *expected.table.stack().map("{:,.0f}".format), *verdicts[:4]]:
        assert words in printed and words in first
    assert f"{expected.contributions[0.01].max():,.0f}" in first
    assert sorted(path.name for path in (folder / "o").iterdir()) == [
        "figures", "market", "report.pdf", "report_provenance.json", "tables"
    ]  # fmt: skip


def test_the_options_settle_how_each_file_is_read_and_cash_carries_no_risk(folder, capsys):
    prices = made_up_prices(60, 2).set_axis(["AA", "BB"], axis=1)
    long = prices.stack().rename_axis(["Pvm", "Osake"]).to_frame("Hinta").assign(Sarja="A")
    pd.concat([long, long.assign(Sarja="B", Hinta=7.0)]).to_csv("p.csv")
    (folder / "w.csv").write_text("Symbol,Paino\nAA,50%\nBB,30%\nCash,20%\nTotal,100%\n")
    arguments = ["p.csv", "--weights", "w.csv", "--value", "1e6", "--where", "Sarja=A"]
    arguments += ["--ticker-column", "Osake", "--price-column", "3"]
    with pytest.raises(SystemExit, match="that is --weights-ticker-column"):
        main(arguments)
    main([*arguments, "--weights-weight-column", "Paino"])
    printed = capsys.readouterr().out
    assert "Cash has no prices" in printed
    for loss in bt.risk.forecast(prices, {"AA": 5e5, "BB": 3e5}).table.stack():
        assert f"{loss:,.0f}" in printed


def test_page_one_says_when_the_method_failed_its_backtest(capsys):
    prices_of(with_storms(3000, 3)[0]).to_csv("p.csv")
    main(["p.csv", "--method", "static", "--alphas", "0.05", "--horizon", "1"])
    for text in (capsys.readouterr().out, pages("risk/p/report.pdf")[0]):
        assert "the method failed its backtest of the VaR at 5%" in text
    backtests = " ".join(pages("risk/p/report.pdf")[1:])
    assert "The static method failed its tests at 5%" in backtests
    assert "no other method had a lower" not in backtests and "Exceeded Expected" not in backtests


def test_a_refusal_names_its_cause_and_keeps_the_last_report(folder):
    made_up_prices(21, 2).to_csv("p.csv")
    main(["p.csv", "--out", "o"])
    before = {path: path.read_bytes() for path in folder.glob("o/**/*.*")}
    (folder / "w.csv").write_text("ticker,weight\nTYPO,1\n")
    for arguments, cause in [
        (["p.csv", "--weights", "w.csv"], "no prices for TYPO"),
        (["p.csv", "--as-of", "2020-01-06"], "needs 11 days"),
        (["p.csv", "--alphas", "0.99"], "pass 0.05"),
        (["nowhere.csv"], "nowhere.csv"),
    ]:
        with pytest.raises(SystemExit, match=cause):
            main([*arguments, "--out", "o"])
    assert before == {path: path.read_bytes() for path in folder.glob("o/**/*.*")}


def test_a_name_in_any_script_is_printed_or_replaced_with_notice(folder):
    names = ["トヨタ", "贵州 茅台", "טבע", "أرامكو", "Сбер", "\U0010fffd"]  # noqa: RUF001
    made_up_prices(80, 6).set_axis(names, axis=1).to_csv("p.csv")
    main(["p.csv", "--out", "o"])
    key = json.loads((folder / "o/report_provenance.json").read_text())["replaced_names"]
    first = pages("o/report.pdf")[0]
    assert names[-1] in key.values() and "No font on this machine" in first
    assert all(stand_in in first for stand_in in key)
    assert all(sorted({*name} - {*first}) == [] for name in names if name not in key.values())
    assert set(read_table("o/tables/contributions.csv")["ticker"]) == set(names)


def test_latin_text_is_left_alone_and_right_to_left_text_is_set_apart():
    assert unprintable(["Nestlé", "Сбер"]) == {}  # noqa: RUF001
    assert printable("é טבע (12)", {}) == "é \u2068טבע\u2069 (12)"  # noqa: RUF001


OWN_METHOD = """
import blocktau as bt

class Mine:
    name = "my #method]"

    def loss_distribution(self, past, horizon):
        return bt.risk.LossDistribution(1000, lambda alpha: (7, 8))
"""


def test_a_method_from_a_users_file_gets_the_report(folder):
    made_up_prices(80, 3).to_csv("p.csv")
    (folder / "mine.py").write_text(OWN_METHOD)
    assert main(["p.csv", "--method", "mine.py:Mine", "--out", "o"]) == 0
    first = pages("o/report.pdf")[0]
    assert all(words in first for words in ("my #method]", "7,000", "8,000", "sample covariance"))
    assert "Method" in json.loads((folder / "o/report_provenance.json").read_text())["data"]
    with pytest.raises(SystemExit, match=r"mine\.py defines no Other"):
        main(["p.csv", "--method", "mine.py:Other"])
