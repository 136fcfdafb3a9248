"""A report replaces only what an earlier one wrote, and never the report of another book."""

import json
from pathlib import Path

import pytest

from blocktau.cli._risk import main
from blocktau.storage import read_table
from tests.workflow.markets import made_up_prices

QUICK = ["--no-report", "--method", "ewma"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made_up_prices(40, 2).set_axis(["A", "B"], axis=1).to_csv("p.csv")


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def contents(folder):
    return {file: file.read_bytes() for file in Path(folder).rglob("*") if file.is_file()}


@pytest.mark.parametrize(
    "name", ["report.pdf", "tables/stress.csv", "report_provenance.json", "figures"]
)
def test_a_file_of_the_user_in_the_way_stops_the_report(name):
    write(f"thesis/{name}", "mine")
    before = contents("thesis")
    with pytest.raises(SystemExit, match=f"would replace thesis/{name}"):
        main(["p.csv", "--out", "thesis"])
    assert contents("thesis") == before


def test_files_of_the_user_beside_the_results_are_kept():
    for name in ("report.pdf", ".draft/chapter.tex", "tables/own.csv", "figures/backtest.pdf"):
        write(f"thesis/{name}", "mine")
    before = contents("thesis")
    for _ in range(2):
        assert main(["p.csv", *QUICK, "--out", "thesis"]) == 0
    assert before.items() < contents("thesis").items()


@pytest.mark.parametrize("name", ["report.pdf", "tables/stress.csv"])
def test_a_result_that_the_user_has_changed_is_theirs(name):
    main(["p.csv", "--out", "o"])
    write(f"o/{name}", "with my notes")
    with pytest.raises(SystemExit, match=f"would replace o/{name}"):
        main(["p.csv", "--out", "o"])
    Path("o", name).unlink()
    assert main(["p.csv", "--out", "o"]) == 0


def test_a_report_whose_record_has_no_checksum_of_the_pdf_is_replaced():
    main(["p.csv", "--out", "o"])
    record = json.loads(Path("o/report_provenance.json").read_text())
    del record["pdf_sha256"]
    write("o/report_provenance.json", json.dumps(record))
    assert main(["p.csv", *QUICK, "--out", "o"]) == 0 and not Path("o/report.pdf").exists()


def test_each_book_keeps_its_own_default_folder():
    def amount_in(folder):
        return read_table(f"risk/{folder}/tables/contributions.csv")["amount"][0]

    for name, amount in (("one", 1), ("two", 2), ("one", 3), ("two", 4)):
        write(f"{name}.csv", f"ticker,weight\nA,{amount}\n")
        assert main(["p.csv", *QUICK, "--weights", f"{name}.csv"]) == 0
    assert (amount_in("p"), amount_in("p-two")) == (3, 4)
    write("desk/two.csv", "ticker,weight\nA,5\n")
    with pytest.raises(SystemExit, match="reports of other books"):
        main(["p.csv", *QUICK, "--weights", "desk/two.csv"])


def test_two_columns_of_one_file_are_two_books():
    write("w.csv", "ticker,first,second\nA,1,2\n")
    for column in ("first", "second"):
        main(["p.csv", *QUICK, "--weights", "w.csv", "--weights-weight-column", column])
    assert sorted(folder.name for folder in Path("risk").iterdir()) == ["p", "p-w"]
