import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st

import blocktau as bt
from blocktau.prices._files import opening
from blocktau.prices._files.grid import MAX_BYTES

DATES = pd.DatetimeIndex(
    ["2022-05-11", "2022-05-12", "2022-05-13", "2022-05-16"], name="date"
).as_unit("us")
PRICES = pd.DataFrame(
    {"NA": [7.5, 7.25, np.nan, 8.0], "Nestlé": [1210.4, 1198.05, 1207.0, 998.75]}, DATES
)
LONG = PRICES.stack().rename_axis(["Date", "Ticker"]).rename("Close").reset_index()
CLEAN = PRICES.to_csv()


def check(found, expected=PRICES):
    pd.testing.assert_frame_equal(
        found, expected, check_exact=True, check_column_type=False, check_freq=False
    )


@given(
    separator=st.sampled_from(",;\t|"),
    number=st.sampled_from(["{:.2f}", "{:,.2f}", "${:,.2f}", "{:.2f} EUR", "{:.6e}"]),
    marks=st.sampled_from([",.", ".,", " ,", "'."]),
    date=st.sampled_from(
        [
            "%Y-%m-%d",
            "%d/%m/%Y",
            "%m/%d/%y",
            "%d.%m.%Y",
            "%d-%b-%y",
            "%b %d, %Y",
            "%Y%m%d",
            "%Y-%m-%d 00:00:00+09:00",
        ]
    ),
    missing=st.sampled_from(["", "null", "#N/A", "NaN", "-"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from(["", "Closing prices\n\n", "Saved on\n17 May 2022\n"]),
    footer=st.sampled_from(["", "\nSource: the exchange, 2022\n"]),
    step=st.sampled_from([1, -1]),
    long=st.booleans(),
)
def test_every_way_of_saving_gives_the_same_prices(
    read, separator, number, marks, date, missing, encoding, newline, title, footer, step, long
):
    def written(price):
        return (
            missing
            if np.isnan(price)
            else number.format(price).translate(str.maketrans(",.", marks))
        )

    table = PRICES.map(written).set_axis(DATES.strftime(date)).rename_axis("Date")[::step]
    if long:
        table = table.stack().rename_axis(["Date", "Symbol"]).rename("Price")
    text = title + table.to_csv(sep=separator) + footer
    check(read(text.replace("\n", newline), saved_as=encoding))


def stacked(order):
    fields = pd.concat(
        {"Adj Close": PRICES, "Close": PRICES * 2, "Volume": PRICES * 0},
        axis=1,
        names=["Price", "Ticker"],
    )
    return fields.reorder_levels(order, axis=1).sort_index(axis=1)


@pytest.mark.parametrize(
    "text",
    [
        stacked([0, 1]).to_csv(),
        stacked([1, 0]).to_csv(),
        stacked([1, 0]).set_axis(map("_".join, stacked([1, 0]).columns), axis=1).to_csv(),
        stacked([0, 1]).set_axis(map(" ".join, stacked([0, 1]).columns), axis=1).to_csv(),
        LONG.to_csv(),
        LONG[["Ticker", "Close", "Date"]].assign(Volume=5).to_csv(index=False),
        LONG.rename(columns={"Close": "Adj. Close"}).assign(Close=1.5).to_csv(index=False),
        LONG.set_axis(["when", "what", "how much"], axis=1).to_csv(index=False),
        PRICES.reset_index().to_csv(),
        PRICES.assign(Notes=["ok", "", "", "see 3"]).to_csv(),
        PRICES.set_axis((DATES - pd.Timestamp("1899-12-30")).days).to_csv(),
        CLEAN.removeprefix("date"),
        CLEAN.removeprefix("date,"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n,CHF,CHF\n", 1),
        CLEAN.replace("é", "e\u0301").replace(",", " , "),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "sep=~\n" + CLEAN.replace(",", "~"),  # a separator that is never guessed
        CLEAN + CLEAN,
        CLEAN + "Average,7.58,1153.55\n",
    ],
)
def test_layouts(read, text):
    check(read(text))


@pytest.mark.parametrize(
    "table", [PRICES, LONG.set_index("Date"), stacked([0, 1]), PRICES.tz_localize("Asia/Tokyo")]
)
def test_parquet(tmp_path, table):
    table.to_parquet(tmp_path / "prices")
    check(bt.read_prices(tmp_path / "prices"))


@pytest.mark.parametrize("table", [PRICES, LONG.set_index("Date"), stacked([1, 0])])
def test_a_workbook_with_a_cover_sheet(tmp_path, table):
    with pd.ExcelWriter(tmp_path / "prices.xlsx") as book:
        pd.DataFrame({"About": ["our prices"]}).to_excel(book, sheet_name="cover")
        table.to_excel(book, sheet_name="data", startrow=2, startcol=1)
    check(bt.read_prices(tmp_path / "prices.xlsx"))


def test_a_folder_with_a_file_a_ticker_prefers_adjusted_closes(tmp_path):
    for ticker, prices in PRICES.items():
        pd.DataFrame({"Open": 1, "Close": 2, "Adj Close": prices}).dropna().to_csv(
            tmp_path / f"{ticker}.csv"
        )
    (tmp_path / ".DS_Store").write_bytes(b"\0\0\1")
    check(bt.read_prices(tmp_path))


def test_a_euronext_row_may_have_a_field_past_its_header(read):
    rows = "".join(
        f"{day:%d/%m/%Y};1;2;3;4;{price};9;9;9;5\n" for day, price in PRICES["Nestlé"].items()
    )
    header = 'Date;Open;High;Low;Last;Close;"Number of Shares";"Number of Trades";Turnover\n'
    check(
        read("Historical Data\nZZ0000000009\n" + header + rows),
        PRICES[["Nestlé"]].set_axis(["ZZ0000000009"], axis=1),
    )


def test_a_stooq_file_names_its_own_ticker(read):
    rows = "".join(
        f"X.US,D,{day:%Y%m%d},000000,1,{price},20220101\n"
        for day, price in PRICES["Nestlé"].items()
    )
    check(
        read("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>,<VOL>\n" + rows),
        PRICES[["Nestlé"]].set_axis(["X.US"], axis=1),
    )


@pytest.mark.parametrize(
    "tickers", [["LOW", "OPEN"], ["7203", "0005"], ["NOTE", "CODE"], ["M&M", "=1+1"]]
)
def test_tickers_that_look_like_something_else_are_kept(read, tickers):
    renamed = PRICES.set_axis(tickers, axis=1)
    check(read(renamed.to_csv()), renamed)


def test_the_settings_resolve_what_is_ambiguous(read):
    text = "Date;A\n03/04/2021;1.250\n04/04/2021;1.300\n"
    found = read(text, date_format="%d/%m/%Y", decimal=",")
    assert found["A"].to_dict() == {
        pd.Timestamp("2021-04-03"): 1250,
        pd.Timestamp("2021-04-04"): 1300,
    }
    found = read(text, date_format="%m/%d/%Y", decimal=".")
    assert found["A"].to_dict() == {
        pd.Timestamp("2021-03-04"): 1.25,
        pd.Timestamp("2021-04-04"): 1.3,
    }


GROSS = pd.DataFrame(
    1 + np.random.default_rng(0).normal(0, 0.01, (40, 3)),
    pd.bdate_range("2022", periods=40),
    list("ABC"),
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,A\n03/04/2021,5\n04/04/2021,6\n", "line 2: .*03 April or 04 March.*date_format"),
        ("Date,A\n21-03-01,5\n21-03-02,6\n21-03-15,6\n", "may start with its year.*date_format"),
        ("Date,A\n13/04/2021,5\n14/04/2021,5\n04/15/2021,6\n", "line 4: .*04/15/2021"),
        ("Date,A\n2021-01-03,5\n13/03/2021,6\n", "line 3: .*swapped day and month"),
        ("Date;A\n2021-03-01;1.250\n2021-03-02;987\n", "line 2: .*Set decimal"),
        ("Date;A\n2021-03-01;1.25\n2021-03-02;1.5\n2021-03-03;1,27\n", "line 4: .*decimal mark"),
        (CLEAN.replace("2022-05-12", "2022-02-30"), "line 3: .*2022-02-30"),
        (CLEAN.replace("2022-05-11", "2022-05-1x"), "line 2: .*not a date"),
        (CLEAN.replace("2022-05-16", "2022-05"), "line 5: .*not a date"),
        (CLEAN.replace("2022-05-12", ""), "line 3: .*not a date"),
        (CLEAN.replace("7.25", "halted"), 'line 3: for NA, "halted" is not a number'),
        (CLEAN.replace("7.25", "0"), "line 3: .*not above zero"),
        (CLEAN.replace("1198.05", "1,198.05"), "line 3: there are 4 fields"),
        (CLEAN + "2022-05-12,7.3,1198.05\n", "line 3: NA .*2022-05-12.*line 6"),
        (CLEAN + "date,Nestlé,NA\n2022-05-17,1000,8\n", "line 6"),
        (CLEAN.partition("\n")[2], "no header"),
        (LONG.to_csv(index=False).replace(",NA,7.5", ",na,7.5"), "line 2: 'na' and 'NA'"),
        (PRICES.pct_change().to_csv(), "look like returns"),
        ("Date,A\n2021-03-01,0.5%\n", "returns"),
        (GROSS.to_csv(), "gross returns"),
        ("Date,Open,High,Low,Volume\n2021-03-01,1,2,1,9\n", "no column is a close"),
        (PRICES.assign(B=1).T.to_csv(), "Transpose"),
        ("Date,A\n", "no column of dates"),
        ("", "empty"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_place(read, text, message):
    with pytest.raises(ValueError, match=f"prices.csv.*{message}"):
        read(text)


def test_a_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    monkeypatch.setattr(opening, "read_text", None)
    with pytest.raises(ValueError, match="too large"):
        bt.read_prices(tmp_path / "huge.csv")


def test_a_damaged_workbook_says_so(tmp_path):
    (tmp_path / "prices.xlsx").write_bytes(b"PK\3\4 and no more")
    with pytest.raises(ValueError, match="damaged"):
        bt.read_prices(tmp_path / "prices.xlsx")


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Date,Open Price,High Price,Low Price,Close Price,Volume", {"prices": 4}),
        ("Date,Close,Shares Traded", {"prices": 1}),
        ("日期,开盘,收盘,成交量", {"prices": 2}),
        ("Data,Último,Abertura,Máxima", {"prices": 1}),
        ("DATE,OPEN,HIGH,LOW,LAST", {"prices": 4}),
        *(
            (f"Date,Close,{name}", {"prices": 2})
            for name in (
                "Adjusted Closing Price",
                "Close (adjusted)",
                "Clôture ajustée",
                "Adj Last",
            )
        ),
        ("Date,AAPL,LOW,NAV", {"AAPL": 1, "LOW": 2, "NAV": 3}),
        ("Date,AAPL,SYM,LOW,NAV", {"AAPL": 1, "SYM": 2, "LOW": 3, "NAV": 4}),
        ("Date,Growth,Value", {"Growth": 1, "Value": 2}),
        ("Date,SAP,0700.HK\n,EUR,HKD", {"SAP": 1, "0700.HK": 2}),
        ("Date,SAP,AAPL\nSector,Software,Hardware", {"SAP": 1, "AAPL": 2}),
        ("Security,A US,B GY\nCurrency,USD,EUR\nDate,PX_LAST,PX_LAST", {"A US": 1, "B GY": 2}),
        ("Price,Close,High\nTicker,LOW,LOW\nDate,,", {"LOW": 1}),
        ("Price,Close,Close\nTicker,AAPL,SYM\nDate,,", {"AAPL": 1, "SYM": 2}),
    ],
)
def test_headings_pick_the_right_columns(read, header, expected):
    cells = "".join(f",{k}.5" for k in range(1, header.partition("\n")[0].count(",") + 1))
    found = read(f"{header}\n2022-05-11{cells}\n2022-05-12{cells}\n")
    assert found.iloc[0].to_dict() == {ticker: column + 0.5 for ticker, column in expected.items()}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN[:-6], "line 5: .*cut off"),
        (CLEAN[:-9], "line 5: .*cut off"),
        (
            'Datum,Zuletzt,+/- %\n14.01.2024,"990","2,02%"\n15.01.2024,"1.010","2,02%"\n',
            "Set decimal",
        ),
        ("Date,A\n24-Jan-02,5\n24-Jan-03,6\n", "may start with its year"),
        ("Date,A\n1705273200000,5\n1705359600000,6\n", "Sunday in UTC"),
        ("Date,A\n2024-01-14 23:00:00+00:00,5\n2024-01-15 23:00:00+00:00,6\n", "Sunday in UTC"),
        (CLEAN + "########,8,999\n", "line 6: .*not a date"),
        (CLEAN + ",8,999\n", "line 6: .*not a date"),
        (CLEAN.replace("\n", "\n########,8,999\n", 1), "line 2: .*not a date"),
        ("Date,Ticker,Market Cap\n2024-01-15,A,5\n", "no column is a close"),
        ("Date,A,Date,B\n45306,5,45307,6\n", "second column of dates"),
    ],
)
def test_what_would_be_misread_is_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_a_whole_file_needs_no_last_line_break(read):
    check(read(CLEAN.rstrip()))


def test_a_year_of_two_digits_is_never_far_in_the_future(read):
    assert read("Date,A\n12/30/65,5\n", date_format="%m/%d/%y").index[0].year == 1965


def test_a_folder_names_assets_by_dotted_files_and_by_subfolders(tmp_path):
    for name in (".SPX.csv", "AAPL/prices.csv", "MSFT/prices.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("Date,Close\n2022-05-11,5\n")
    assert list(bt.read_prices(tmp_path)) == [".SPX", "AAPL", "MSFT"]
