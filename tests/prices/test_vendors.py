"""Small files with the quirks of vendors' exports, and the settings that settle the rest."""

import numpy as np
import pandas as pd
import pytest

import blocktau as bt
from tests.prices.known import DAYS, A, B, as_dict, lines, wandering

BOTH = {"AA": dict(zip(DAYS, A, strict=True)), "BB": dict(zip(DAYS, B, strict=True))}


def named(*tickers):
    return dict(zip(tickers, BOTH.values(), strict=False))


def long(header, one, other):
    return header + "\n" + lines(one) + lines(other)


READ = {
    "CRSP by PERMNO": (
        long("PERMNO,date,COMNAM,PRC,VOL", "10107,{ymd},AN A,{a},900", "14593,{ymd},A B,{b},70"),
        named("10107", "14593"),
    ),
    "CRSP's mean of bid and ask": (
        long("PERMNO,date,TICKER,PRC", "10107,{ymd},AA,-{a}", "14593,{ymd},BB,{b}"),
        BOTH,
    ),
    "Bloomberg's rows": (
        ",AA US Equity,,BB LN Equity,\n,Last Price,Volume,Last Price,Volume\n"
        "Dates,PX_LAST,PX_VOLUME,PX_LAST,PX_VOLUME\n" + lines("{day},{a},5000,{b},700"),
        named("AA US Equity", "BB LN Equity"),
    ),
    "Datastream's rows": (
        "Name,AA,AA - TURNOVER BY VOLUME,BB\nCode,901(P),901(VO),902(P)\nCURRENCY,U$,,E\n"
        + lines("{day},{a},5000,{b}"),
        BOTH,
    ),
    "a date column each": (
        "Date,AA,,Date,BB\n"
        + "".join(f"{DAYS[k]},{A[k]},,{DAYS[2 - k]},{B[2 - k]}\n" for k in range(3)),
        BOTH,
    ),
    "write.zoo": ('"Index" "AA" "BB"\n' + lines("{day} {a} {b}"), BOTH),
    "R's row names": ('"AA","BB"\n' + lines('"{day}",{a},{b}'), BOTH),
    "a share moved among series": (
        "SYMBOL,SERIES,CLOSE,DATE\n" + lines("AA,EQ,{a},{day}").replace("EQ", "BE", 1),
        named("AA"),
    ),
}


@pytest.mark.parametrize(("text", "expected"), READ.values(), ids=READ)
def test_a_vendors_layout_needs_no_setting(read, text, expected):
    assert as_dict(read(text)) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gbk"])
def test_a_chinese_export_keeps_its_codes(read, encoding):
    text = "日期,股票代码,名称,收盘价,最高价,成交量\n" + lines(
        "{day},'000001,平安银行,{a},99,52000"
    )
    assert as_dict(read(text, saved_as=encoding)) == named("000001")


# The file, its refusal, the settings that this names, and the prices under them.
SETTLED = {
    "bid and ask": (
        "Date,Bid,Ask\n" + lines("{day},{a},{high}"),
        "price_column",
        {"price_column": "Bid"},
        named("prices"),
    ),
    "fields in an unknown language": (
        "Pvm,Avaus,Ylin,Alin,Päätös\n" + lines("{day},{a},{high},{low},{a}"),
        "open, high, low and close.*price_column",
        {"price_column": "Päätös"},
        named("prices"),
    ),
    "a volume": (
        "Pvm,Hinta,Vaihto\n" + lines("{day},{a},{volume}"),
        "counts.*price_column",
        {"price_column": 2},
        named("prices"),
    ),
    "serial dates": (
        "Date,AA,XL,BB\n" + lines("{day},{a},{serial},{b}"),
        "behave as dates.*asset_columns",
        {"asset_columns": ["AA", "BB"]},
        BOTH,
    ),
    "a constant code": (
        "Date,Tunnus,Hinta\n" + lines("{day},10107,{a}"),
        "constant code.*ticker_column",
        {"ticker_column": "Tunnus", "price_column": "Hinta"},
        named("10107"),
    ),
    "a share and its bond": (
        long("SYMBOL,SERIES,CLOSE,DATE", "AA,EQ,{a},{day}", "AA,N1,{b},{day}"),
        "more than one SERIES.*where",
        {"where": {"SERIES": "EQ"}},
        named("AA"),
    ),
    "a ticker used twice": (
        long("PERMNO,date,TICKER,PRC", "10107,{ymd},AA,{a}", "14593,{ymd},AA,{b}"),
        'ticker_column to "PERMNO"',
        {"ticker_column": "PERMNO"},
        named("10107", "14593"),
    ),
    "no header": (
        lines("{day},{a},{b}"),
        "header_row to 0",
        {"header_row": 0},
        named("2", "3"),
    ),
    "counts of days under an unknown heading": (
        "Pvm,AA,BB\n" + lines("{serial},{a},{b}"),
        "date_column",
        {"date_column": "Pvm"},
        BOTH,
    ),
}


@pytest.mark.parametrize(("text", "cause", "settings", "expected"), SETTLED.values(), ids=SETTLED)
def test_a_doubt_is_refused_and_the_setting_that_it_names_settles_it(
    read, text, cause, settings, expected
):
    with pytest.raises(ValueError, match=cause):
        read(text)
    assert as_dict(read(text, **settings)) == expected


def test_the_header_row_the_separator_and_the_sheet_can_be_named(read, tmp_path):
    text = "Date~AA~BB\nwhen~first~second\n" + lines("{day}~{a}~{b}")
    assert as_dict(read(text, header_row=1, separator="~")) == BOTH
    table = pd.DataFrame(BOTH).rename_axis("Date")
    with pd.ExcelWriter(tmp_path / "p.xlsx") as book:
        (table * 100).to_excel(book, sheet_name="Pence")
        table.to_excel(book, sheet_name="Pounds")
    for sheet in ("pounds", 2):
        assert as_dict(bt.read_prices(tmp_path / "p.xlsx", sheet=sheet)) == BOTH
    with pytest.raises(ValueError, match='it has "Pence", "Pounds"'):
        bt.read_prices(tmp_path / "p.xlsx", sheet="Euros")


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"price_column": "Close"}, 'price_column is "Close", and the headings are "Date", "AA"'),
        ({"date_column": "Day"}, "no column is called that"),
        ({"header_row": 9}, "that line is empty"),
        ({"header_row": -1}, "a line's number"),
        ({"encoding": "klingon"}, "encoding must be"),
        ({"separator": ",,"}, "one character"),
        ({"asset_columns": "all", "price_column": 2}, "Set one kind"),
        ({"where": {"AA": "none"}}, "no row has the values"),
    ],
)
def test_a_wrong_setting_is_named(read, settings, cause):
    with pytest.raises(ValueError, match=cause):
        read("Date,AA,BB\n" + lines("{day},{a},{b}"), **settings)


def test_an_empty_table_among_several_is_named(read):
    with pytest.raises(ValueError, match="column 1 should hold dates, and is empty"):
        read(",,Date,BB\n" + lines(",,{day},{b}"), date_column=[1, 3])


@pytest.mark.parametrize("days", [3, 15, 300])
@pytest.mark.parametrize(
    "names", [["LOW", "OPEN", "BID", "VOL"], ["Alcoa", "Boeing", "Ford", "3M"]]
)
def test_true_assets_are_not_refused_for_their_names_or_their_sizes(read, days, names):
    table = wandering(np.random.default_rng(days), days, [8, 45, 230, 71_000]).set_axis(
        names, axis=1
    )
    table[names[3]] = table[names[3]].round(-1)  # whole, as in Seoul
    table["Cash"] = 1.0
    assert as_dict(read(table.to_csv())) == as_dict(table)


def test_a_late_listing_is_not_judged_by_its_few_days(read):
    table = wandering(np.random.default_rng(0), 80, [40, 40, 40])
    table.columns = ["Alcoa", "Boeing", "Ford"]
    table.iloc[-3:] = [[41, 42, 40], [41.5, 42.2, 40.1], [40.9, 42.6, 39.8]]
    table.iloc[:-3, 2] = np.nan
    assert as_dict(read(table.to_csv())) == as_dict(table)


def test_crsps_prices_are_adjusted_by_its_split_factor_and_end_as_quoted(tmp_path):
    rows = [
        "1,20200828,-400,8",
        "2,20200828,30,1",
        "1,20200901,102,2",
        "1,20200831,101,2",
        "2,20200831,31,",
    ]
    (tmp_path / "p.csv").write_text("\n".join(["PERMNO,date,PRC,CFACPR", *rows, ""]))
    prices = bt.read_prices(tmp_path / "p.csv")
    assert (prices["1"].tolist(), prices["2"].dropna().tolist()) == ([100, 101, 102], [30, 31])


def test_notes_under_the_header_are_not_its_headings(tmp_path):
    top = '"",QQ.X,QQ.X_FLAGS\n"",A long name,\nDigits,3,\nunit,CHF,\n'
    (tmp_path / "p.csv").write_text(top + "2024-05-13,7.5,\n2024-05-14,7.25,provisional\n")
    assert bt.read_prices(tmp_path / "p.csv").to_dict("list") == {"QQ.X": [7.5, 7.25]}


def test_files_that_share_a_vendors_code_as_their_name_are_named_after_themselves(tmp_path):
    for coin, price in (("Ada", 3), ("Bit", 70)):
        rows = f"time;name;open;close\n2024-05-14;55;1;{price}\n2024-05-13;55;1;{price + 1}\n"
        (tmp_path / f"{coin}.csv").write_text(rows)
    assert bt.read_prices(tmp_path).to_dict("list") == {"Ada": [4, 3], "Bit": [71, 70]}
