"""Text files read alike in every encoding that people save them in."""

import pytest

import blocktau as bt
from tests.prices.known import DAYS, A, B, as_dict, lines


def named(*tickers):
    return {t: dict(zip(DAYS, p, strict=True)) for t, p in zip(tickers, (A, B), strict=False)}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("Société Générale", "Nestlé")),
        ("cp1252", ("Münchener Rück", "Deutsche Börse")),
        ("cp1250", ("Żywiec", "Bank Śląski")),
        ("cp1250", ("Komerční banka", "Třinecké železárny")),
        ("cp1251", ("Сбербанк", "Газпром")),
        ("koi8-r", ("Сбербанк", "Газпром")),
        ("cp1253", ("Εθνική", "Πειραιώς")),
        ("cp1254", ("Şişecam", "Ereğli")),
        ("gbk", ("平安银行", "中国石油")),
        ("cp950", ("台積電", "宏碁")),
        ("cp932", ("トヨタ", "ソニー")),
        ("cp949", ("삼성전자", "현대차")),
        ("utf-8", ("MZé", "BMé")),
        *((wide, ("AA", "BB")) for wide in ("utf-16-le", "utf-16-be", "utf-32")),
        ("utf-16", ("上海", "Nestlé")),
    ],
)
def test_names_keep_their_letters(read, encoding, names):
    text = "Date,{},{}\n".format(*names) + lines("{day},{a},{b}")
    assert as_dict(read(text, saved_as=encoding)) == named(*names)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp1250", "Data;Najwyższy;Najniższy;Zamknięcie"),
        ("cp1251", "Дата;Максимум;Минимум;Закрытие"),
        ("cp932", "日付;高値;安値;終値"),
        ("cp949", "날짜;고가;저가;종가"),
    ],
)
def test_a_national_heading_marks_the_close(read, encoding, header):
    text = header + "\n" + lines("{day};{high};{low};{a}")
    assert as_dict(read(text, saved_as=encoding)) == named("prices")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
@pytest.mark.parametrize("names", [("BP", "VOD"), ("BP (£)", "VOD (£)"), ("BP", "Nestlé")])
def test_a_pound_sign_stays_a_pound_sign(read, encoding, names):
    text = "Date,{},{}\n".format(*names) + lines("{day},£{a},£{b}")
    assert as_dict(read(text, saved_as=encoding)) == named(*names)


def test_a_name_far_down_the_file_decides_the_encoding(read):
    text = "Date,Ticker,Close\n" + lines("{day},AA,{a}") * 20_000 + lines("{day},Газпром,{b}")
    assert as_dict(read(text, saved_as="cp1251")) == named("AA", "Газпром")


def test_a_given_encoding_is_used_in_place_of_detection(read):
    text = "Date,Nestlé,Dürr\n" + lines("{day},{a},{b}")
    assert as_dict(read(text, saved_as="cp850", encoding="cp850")) == named("Nestlé", "Dürr")
    with pytest.raises(ValueError, match=r"encoding utf-8.*set encoding"):
        read(text, saved_as="cp850", encoding="utf-8")


def test_padding_after_the_last_line_is_ignored(read):
    assert as_dict(read("Date,AA\n" + lines("{day},{a}") + "\x1a" + "\0" * 500)) == named("AA")


def test_a_binary_file_is_refused(tmp_path):
    (tmp_path / "prices.csv").write_bytes(bytes(range(256)) * 20)
    with pytest.raises(ValueError, match="is not Excel, Parquet, or text"):
        bt.read_prices(tmp_path / "prices.csv")
