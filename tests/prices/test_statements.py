"""Brokers' statements: sides, accounts, currencies, dates, and what else stands in them."""

import openpyxl
import pandas as pd
import pytest

import blocktau as bt


@pytest.fixture
def file(tmp_path):
    def holding(text):
        (tmp_path / "held.csv").write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        return tmp_path / "held.csv"

    return holding


@pytest.mark.parametrize(
    "text",
    [
        "Symbol,Quantity,Market Value|AA,10,700|BB,-5,300",
        "Symbol,Quantity,Market Value|AA,10,700|BB,(5),300",
        "Symbol,Quantity,Market Value|AA,10,700|BB,5-,300",
        "Symbol,Quantity,Market Value|AA,10,700|BB,-5,-300",
        "Symbol,Side,Amount|AA,Long,700|BB,Short,300",
        "Symbol,L/S,Amount|AA,L,700|BB,S,-300",
        "Symbol,Kind,Amount|AA,long,700|BB,SHORT,300",
        "Symbol,Long/Short Flag,Amount|AA,L,700|BB,S,300",
        "Symbol,Type,Amount|AA,buy,700|BB,sell,300",
        "Symbol,is_short,Amount|AA,False,700|BB,True,300",
        "Symbol,Side,Amount|AA,1,700|BB,-1,300",
        "Symbol,Cap,Amount|AA,S,700|BB,L,-300",
        "Symbol,Open Date,Amount|AA,2021-05-03,500|AA,2022-05-03,200|Total,,|BB,2021-05-03,-300",
        "Symbol,Term,Amount|AA,Short,700|BB,Long,-300",
        "Symbol,Side,Amount|AA,Buy,900|AA,Sell,200|BB,Sell,300",
        "Account No.,Symbol,Value|1,AA,$450|1,BB,-$300|2,AA,$250",
        "Symbol,Shs (Shares),Cur Val (Current Value)|AA,1,700|BB,-1,300",
        "Symbol,Currency,Value in EUR|AA,USD,700|BB,JPY,-300",
        "Symbol,Ccy,Value|AA,CHF,700|BB,CHF,-300",
        "As of,Symbol,Value|2024-05-02,AA,700|2024-05-02,BB,-300",
        "Symbol,Purchase Date,Value|AA,2021-05-03,700|BB,2023-01-09,-300",
        "Symbol,Total Value|AA,700|BB,-300|||Trade Date,Symbol,Shares,Fee|2024-05-02,AA,3,1",
    ],
)
def test_each_statement_is_the_same_long_short_book(file, text):
    assert bt.read_weights(file(text)) == {"AA": 700, "BB": -300}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Symbol,Currency,Value|AA,USD,700|BB,JPY,30000", "currencies JPY, USD cannot be added"),
        ("Symbol,Cur,Weight|AA,USD,700|BB,SEK,300", "currencies SEK, USD"),
        ("Symbol,Value|AA,€700|BB,£300", "currencies EUR, GBP"),
        ("Symbol,Value|AA,$700|BB,C$300", "currencies CAD, USD"),
        ("Symbol,Value|AA,700 CHF|BB,300 EUR", "currencies CHF, EUR"),
        ("Symbol,Quantity|AA,10|BB,5", "numbers of shares, not amounts. Give the file as --quant"),
        ("Symbol,Side,Value|AA,flat,700", 'long or short, not "flat"'),
        ("Account,Symbol,Value|1,AA,700|1,AA,700", "AA comes twice"),
        ("Date,Symbol,Value|2024-05-02,AA,700|2024-05-03,BB,300", "the whole book"),
        ("Date,Symbol,Value|2024-05-02,AA,7|2024-05-03,AA,3|2024-05-06,BB,3", "the whole book"),
        ("Date,Account,Symbol,Value|2024-05-02,1,AA,7|2024-05-03,2,AA,3", "the whole book"),
        ("Date,Symbol,Side,Value|2024-05-02,AA,Buy,7|2024-05-03,AA,Sell,3", "these are trades"),
        ("Account,Symbol,Value|1,AA,400|2,AA,300|All Accounts,AA,700", "line 4: AA comes twice"),
        ("Symbol,Value|AA,700|Short Positions,0|BB,300", "remove this title"),
        ("Symbol,Value,Short Value|AA,700,0|BB,0,300", "a column of their own"),
        ("Symbol,Type,Value|AA,Stock,700|BB,Put,300", "this is an option"),
        ("Symbol,Amount,Value in EUR|AA,10,700", "may be a number of shares"),
        ("Symbol,Value|AA,700|||Symbol,Coupon,Value|BB,2,300", "line 5: a second table"),
        ("Code name,Name,Value|AA,Alpha Inc,70|BB,Beta plc,35|Total,All of it,105", "says total"),
    ],
)
def test_what_cannot_be_one_list_of_amounts_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        bt.read_weights(file(text))


def test_no_setting_makes_amounts_of_share_counts(file):
    with pytest.raises(ValueError, match="numbers of shares"):
        bt.read_weights(file("Symbol,Qty|AA,10"), weight_column="Qty")


def test_a_quantity_counts_its_multiplier_and_learns_the_decimal_mark_from_its_row(file):
    found = bt.read_positions(file('Symbol,Qty,Multiplier,Value|AA,"1,000",,"$9,050.00"|BB,-2,50,'))
    assert found.sizes == {"AA": 1000, "BB": -100}
    with pytest.raises(ValueError, match="for Cash, the quantity is missing"):
        bt.read_positions(file("Symbol,Qty,Currency,Value in EUR|AA,1,EUR,9|Cash,,USD,880"))


def test_fractions_of_a_book_are_in_no_currency(file):
    path = file("Ticker,Weight,Currency|AA,0.7,USD|BB,0.3,JPY")
    assert bt.read_weights(path) == {"AA": 0.7, "BB": 0.3}
    assert bt.read_positions(path, "weight").currencies == {"AA": "USD", "BB": "JPY"}


def test_quantities_come_with_their_currencies_and_cash_is_its_value(file):
    found = bt.read_positions(
        file(
            "Account,Symbol,Name,Qty,Value,Currency|1,AA,Alpha,10,700,USD|2,AA,Alpha,2,140,USD|"
            "1,BB,Beta,5,-300,GBp|1,,Cash‡,,50,USD|1,,Cash,,20,EUR|,Total,,,610,"
        )
    )
    assert found.sizes == {"AA": 12, "BB": -5, "Cash USD": 50, "Cash EUR": 20}
    assert found.currencies == {"AA": "USD", "BB": "GBp", "Cash USD": "USD", "Cash EUR": "EUR"}
    assert found.values["AA"] == 840


@pytest.mark.parametrize(
    "text",
    [
        "Date;Ticker;Weight|14.05.2024;AA;1|13.05.2024;AA;2|13.05.2024;BB;-3",
        "date,AA,BB|2024-05-13,2,-3|2024-05-14,1,0",
    ],
)
def test_positions_on_several_dates_are_a_book_that_changes(file, text):
    dates = pd.DatetimeIndex(["2024-05-13", "2024-05-14"], name="date").as_unit("us")
    expected = pd.DataFrame({"AA": [2.0, 1], "BB": [-3.0, 0]}, dates)
    pd.testing.assert_frame_equal(bt.read_weights(file(text)), expected, check_column_type=False)


def test_a_formula_that_was_never_calculated_is_no_zero(tmp_path):
    book = openpyxl.Workbook()
    for row in [("ticker", "value", "note"), ("AA", 700, "=B2/2"), ("BB", "=5*60", 1)]:
        book.active.append(row)
    book.save(tmp_path / "held.xlsx")
    with pytest.raises(ValueError, match=r"line 3: for BB, .*FORMULA"):
        bt.read_weights(tmp_path / "held.xlsx")
    book.active["B3"] = 300
    book.save(tmp_path / "held.xlsx")
    assert bt.read_weights(tmp_path / "held.xlsx") == {"AA": 700, "BB": 300}


POSITIONS = "Open Positions,Header,Currency,Symbol,Quantity,Mult,Close Price,Value|"


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        (POSITIONS + "Open Positions,Data,USD,FUT,3,50,20,3000", {"FUT": 150}),
        (
            POSITIONS + "Open Positions,Data,USD,AA,7,1,20,140|Open Positions,Total,USD,,,,,140|"
            "Balances,Header,Currency,Description,Quantity,Value in USD|"
            "Balances,Data,USD,CHF,800,900|Balances,Data,USD,USD,30,30|Balances,Total,,,,930",
            {"AA": 7, "Cash CHF": 800, "Cash USD": 30},
        ),
        (
            "Symbol,Name,Quantity,Value|BANK**,Insured sweep,,$35.00|AA,Alpha,7,$140.00",
            {"Cash": 35, "AA": 7},
        ),
        ("ticker,quantity,status|AA,7,Open|BB,0,Closed", {"AA": 7, "BB": 0}),
    ],
)
def test_multipliers_balances_and_deposits_are_read(file, text, sizes):
    assert bt.read_positions(file(text)).sizes == sizes


def test_a_closed_position_is_not_taken_as_held(file):
    with pytest.raises(ValueError, match="line 3: for BB, the position is closed"):
        bt.read_positions(file("ticker,quantity,state|AA,7,open|BB,-7,CLOSED"))


def test_an_error_names_the_settings_that_the_function_has(file):
    path = file("Papper,Antal|AA,7")
    with pytest.raises(ValueError, match="Set ticker_column and size_column"):
        bt.read_positions(path)
    assert bt.read_positions(path, ticker_column="Papper", size_column="Antal").sizes == {"AA": 7}


def formatted(path, rows, formats):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats.items():
        book.active[cell].number_format = number_format
    book.save(path)
    return path


@pytest.mark.parametrize(
    "formats",
    [
        ('"$"#,##0.00', '"¥"#,##0'),
        ("[$$-409]#,##0", "[$¥-411]#,##0;[Red]-[$¥-411]#,##0"),
        ("_($* #,##0_);_($* (#,##0)", '#,##0\\ "JPY"'),
    ],
)
def test_the_currency_in_the_format_of_a_cell_counts(tmp_path, formats):
    rows = [("ticker", "value"), ("AA", 700.5), (7203, 30_000)]
    cells = {"B2": formats[0], "B3": formats[1], "A3": formats[1]}
    found = bt.read_positions(path := formatted(tmp_path / "held.xlsx", rows, cells), "weight")
    assert found[:3] == (
        {"AA": 700.5, "7203": 30_000},
        {"AA": "USD", "7203": "JPY"},
        ["JPY", "USD"],
    )
    with pytest.raises(ValueError, match="JPY, USD cannot be added"):
        bt.read_weights(path)


def test_cells_formatted_as_percentages_are_fractions(tmp_path):
    rows = [("ticker", "weight"), ("AA", 0.7), ("BB", -0.3)]
    path = formatted(tmp_path / "held.xlsx", rows, {"B2": "0%", "B3": "[$-409]0.0%"})
    found = bt.read_positions(path, "weight")
    assert (found.sizes, found.weights_as) == ({"AA": 0.7, "BB": -0.3}, "fractions")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Symbol,Qty,Close Date|AA,7,|BB,3,2024-05-13", "for BB, the position is closed"),
        ("Symbol,Qty,Price,Value|AA,7,20,140|FUT,2,10,100", "for FUT, the value is 5 times"),
    ],
)
def test_a_statement_that_contradicts_its_own_quantities_is_refused(file, text, cause):
    with pytest.raises(ValueError, match=cause):
        bt.read_positions(file(text))
