"""Separators, quotation marks and line numbers of delimited text."""

import pandas as pd
import pytest

import blocktau as bt
from blocktau.prices._files import decoding
from tests.prices.known import DAYS, A, as_dict, lines


def test_a_stated_separator_beats_the_one_that_would_be_guessed(read):
    rows = lines("{day};{a};paid|{day}|in full")
    text = "Date;AA;Notes\n" + rows + "Source|2021-06-17\n"
    assert as_dict(read("sep=;\n" + text)) == {"AA": dict(zip(DAYS, A, strict=True))}
    with pytest.raises(ValueError, match=r"prices\.csv"):
        read(text)


def test_the_line_that_states_a_separator_is_counted(read):
    with pytest.raises(ValueError, match='line 3: for AA, "x"'):
        read("sep=;\nDate;AA\n2021-06-14;x\n")


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "§"])
def test_a_quoted_name_may_hold_separators_quotation_marks_and_line_breaks(read, separator):
    names = [f"A{separator}{separator}B", 'C, "D" shares', "E\nF"]
    table = pd.DataFrame([[5.5, 70.5, 900.5], [5.6, 70.1, None]], DAYS[:2], names)
    found = read(table.rename_axis("Date").to_csv(sep=separator), separator=separator)
    assert as_dict(found) == as_dict(table.set_axis(pd.to_datetime(table.index)))


def test_spaces_may_come_before_a_quotation_mark(read):
    assert read(' "Date", "A, B"\n2021-06-14, "1,204.5"\n')["A, B"].tolist() == [1204.5]


def test_rows_of_several_lines_keep_their_numbers_across_chunks(read, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK_SIZE", 50)
    days = pd.bdate_range("2021", periods=40)
    text = "Date,Notes,AA\n\n" + "".join(f'{day:%F},"one\ntwo",5.5\n' for day in days)
    assert read(text).index.tolist() == days.tolist()
    with pytest.raises(ValueError, match='line 83: for AA, "x"'):
        read(text + "2022-01-03,,x\n")


@pytest.mark.parametrize("after", [2, 30, 60_000])
@pytest.mark.parametrize("end", ["", "2021-06-16,5,\n" * 6 + '2021-06-17,5,b"\n'])
def test_a_stray_quotation_mark_hides_no_rows(read, after, end):
    text = 'Date,AA,Notes\n2021-06-14,5,"a\n' + "2021-06-15,5,\n" * after + end
    with pytest.raises(ValueError, match="line 2: a quotation mark opens and never closes"):
        read(text)


def test_a_footer_may_leave_its_quotation_open(tmp_path):
    (tmp_path / "p.csv").write_text("Date,AA\n" + lines("{day},{a}") + '"Source: our own\n')
    assert bt.read_prices(tmp_path / "p.csv")["AA"].tolist() == A
