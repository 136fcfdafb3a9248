"""Notes, flags, other sheets, links and partitions never rename, add or lose an asset."""

import openpyxl
import pandas as pd
import pytest
from openpyxl.chart import BarChart
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import blocktau as bt
from blocktau.checksums import checksum

DAYS = ["2024-05-13", "2024-05-14", "2024-05-15"]
CLOSES = [8.25, 8.5, 8.4]


def as_dict(prices):
    return {
        name: dict(zip(own.index.astype(str), own, strict=True))
        for name, own in prices.dropna().items()
    }


def only(name, days=DAYS):
    return {name: dict(zip(days, CLOSES, strict=True))}


@pytest.mark.parametrize(
    ("header", "row", "name"),
    [
        ("Date;Kurs;Handelsplatz", "{day};{close};Xetra", "fund"),
        ("Date;Close;Moneda", "{day};{close};EUR", "fund"),
        ("Date;Cours;Devise;Etat", "{day};{close};EUR;final", "fund"),
        ("date;ouv;haut;bas;clot;vol;devise;", "{day};8.3;9;8;{close};500;EUR;", "fund"),
        ("Дата;Цена;Макс.;Объём", "{day};{close};9;2M", "fund"),
        (
            ";K.1;K.1_FLAGS\n;A rate;\nUnit;CHF;\nUpdated;16.05.2024 09:00 h;",
            "{day};{close};",
            "K.1",
        ),
        ("Date;AA;AA status", "{day};{close};estimate", "AA"),
    ],
)
def test_a_column_of_notes_is_neither_ticker_nor_asset(read, header, row, name):
    rows = [row.format(day=day, close=close) for day, close in zip(DAYS, CLOSES, strict=True)]
    assert as_dict(read("\n".join([header, *rows, ""]), "fund.csv")) == only(name)


def test_an_ellipsis_is_a_missing_price(read):
    assert read("Date,AA,BB\n2024-05-13,1.5,…\n2024-05-14,1.6,2.5\n")["BB"].count() == 1


@pytest.mark.parametrize("year", [1962, 1969, 1971])
def test_unix_times_may_be_small_or_negative(read, year):
    days = pd.bdate_range(f"{year}-06-07", periods=3)
    seconds = (days - pd.Timestamp(0)).total_seconds().astype(int) + 14 * 3600
    text = pd.DataFrame({"time": seconds, "close": CLOSES}).to_csv(index=False)
    assert as_dict(read(text)) == only("prices", days.astype(str))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, (name, days) in sheets.items():
        sheet = book.create_sheet(title)
        for row in [("Date", name), *zip(days, CLOSES, strict=True)]:
            sheet.append(row)
    return book


def test_a_hidden_sheet_is_read_only_when_asked_for(tmp_path):
    book = workbook(shown=("AA", DAYS), draft=("BB", DAYS))
    book["draft"].sheet_state = "hidden"
    book.save(path := tmp_path / "p.xlsx")
    assert as_dict(bt.read_prices(path)) == only("AA")
    assert as_dict(bt.read_prices(path, sheet="draft")) == only("BB")
    book.copy_worksheet(book["shown"])
    book.save(path)
    with pytest.raises(ValueError, match="sheet draft is hidden"):
        bt.read_prices(path)


def test_a_sheet_of_dividends_is_no_sheet_of_prices(tmp_path):
    workbook(Prices=("AA", DAYS), Dividends=("BB", DAYS)).save(path := tmp_path / "p.xlsx")
    assert as_dict(bt.read_prices(path)) == only("AA")


def test_a_chart_counts_among_the_sheets(tmp_path):
    book = workbook(first=("AA", DAYS), second=("BB", DAYS))
    book.create_chartsheet("chart", 0).add_chart(BarChart())
    book.save(path := tmp_path / "p.xlsx")
    assert as_dict(bt.read_prices(path, sheet=2)) == only("AA")


def test_serial_dates_count_from_the_workbooks_own_first_day(tmp_path):
    book = workbook(only=("AA", (pd.to_datetime(DAYS) - pd.Timestamp("1904")).days))
    book.epoch = CALENDAR_MAC_1904
    book.save(path := tmp_path / "p.xlsx")
    assert as_dict(bt.read_prices(path)) == only("AA")


def test_a_linked_folder_is_read_and_a_broken_link_is_named(tmp_path):
    for folder, name in (("here", "AA"), ("elsewhere", "BB")):
        (tmp_path / folder).mkdir()
        pd.DataFrame({"Date": DAYS, "Close": CLOSES}).to_csv(tmp_path / folder / f"{name}.csv")
    (tmp_path / "here/more").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "elsewhere/back").symlink_to(tmp_path / "here")
    assert as_dict(bt.read_prices(tmp_path / "here")) == only("AA") | only("BB")
    before = checksum(tmp_path / "here")
    (tmp_path / "elsewhere/BB.csv").write_text("changed")
    assert checksum(tmp_path / "here") != before
    (tmp_path / "here/CC.csv").symlink_to("gone.csv")
    with pytest.raises(ValueError, match=r"CC\.csv is a link to gone\.csv, which does not exist"):
        bt.read_prices(tmp_path / "here")


@pytest.mark.parametrize("keys", [["ticker"], ["year", "ticker"], ["date"]])
def test_partitioned_parquet_keeps_the_columns_that_it_is_split_by(tmp_path, keys):
    one = pd.DataFrame({"date": DAYS, "close": CLOSES, "year": 2024})
    table = pd.concat([one.assign(ticker="A/B"), one.assign(ticker="7203")], ignore_index=True)
    table.to_parquet(tmp_path / "p", partition_cols=keys, index=False)
    (tmp_path / "p/_SUCCESS").touch()
    assert as_dict(bt.read_prices(tmp_path / "p")) == only("A/B") | only("7203")
