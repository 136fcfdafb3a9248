"""Whatever the layout and language, the reader gives the prices that were written, or refuses."""

import numpy as np
import pandas as pd
from hypothesis import given, settings, strategies as st

from tests.prices.known import as_dict, wandering

FIELDS = ["date", "ticker", "close", "open", "high", "low", "bid", "ask", "volume", "id", "serial"]
# The reader has words for only the first three. The last is made up.
LANGUAGES = [
    "Date Ticker Close Open High Low Bid Ask Volume Identifier Serial",
    "Datum Symbol Schluss Eröffnung Hoch Tief Geld Brief Umsatz Kennung Tageszahl",
    "日期 代码 收盘价 开盘价 最高价 最低价 买价 卖价 成交量 编号 序日",
    "Dátum Részvény Záró Nyitó Maximum Minimum Vétel Eladás Forgalom Azonosító Napszám",
    "Wob Zint Florp Gabble Hurm Lunt Brizz Quap Vemble Nodge Skree",
]
EXTRAS = [("open", "high", "low"), ("bid", "ask"), ("volume",), ("id",), ("serial",)]


def fields_around(close, rng, number):
    opening = close.shift(fill_value=close.iloc[0]) * rng.normal(1, 0.003, len(close))
    reach = 1 + np.abs(rng.normal(0.002, 0.004, (2, len(close))))
    return pd.DataFrame(
        {
            "close": close,
            "open": opening,
            "high": np.maximum(opening, close) * reach[0],
            "low": np.minimum(opening, close) / reach[1],
            "bid": close - 0.01,
            "ask": close + 0.02,
            "volume": rng.lognormal(12, 0.6, len(close)).astype(int),
            "id": 10_107 + 431 * number,
            "serial": (close.index - pd.Timestamp("1899-12-30")).days,
        }
    ).round(2)


def laid_out(layout, tables, words):
    """The table to write, and the ticker that each known one should come back as."""
    tickers = {ticker: ticker for ticker in tables}
    if layout == "one asset":
        return tables["AA"].rename(columns=words), {"AA": "prices"}
    if layout == "long":
        stacked = pd.concat(tables, names=["ticker"]).reset_index(0).sort_index(kind="stable")
        return stacked.rename(columns=words), tickers
    if layout == "wide":
        others = tables["AA"].drop(columns="close").rename(columns=words)
        return pd.DataFrame({t: own["close"] for t, own in tables.items()}).join(others), tickers
    table = pd.concat({t: own.rename(columns=words) for t, own in tables.items()}, axis=1)
    return (
        table if layout == "stacked" else table.set_axis(table.columns.map("_".join), axis=1)
    ), tickers


@settings(max_examples=400)
@given(
    layout=st.sampled_from(["one asset", "long", "wide", "stacked", "joined"]),
    language=st.sampled_from(LANGUAGES),
    capitals=st.booleans(),
    extras=st.lists(st.sampled_from(EXTRAS), unique=True),
    marks=st.sampled_from([",.", ";,", ";.", "\t,", "|."]),
    days=st.sampled_from([4, 12, 60]),
    assets=st.integers(1, 3),
    seed=st.integers(0, 999),
)
def test_the_prices_or_a_refusal_and_nothing_else(
    read, layout, language, capitals, extras, marks, days, assets, seed
):
    rng = np.random.default_rng(seed)
    closes = wandering(rng, days, [31, 204, 77][:assets]).set_axis(
        ["AA", "BB", "CC"][:assets], axis=1
    )
    fields = [
        field
        for group in rng.permutation(len(extras) + 1)
        for field in [("close",), *extras][group]
    ]
    tables = {t: fields_around(closes[t], rng, k)[fields] for k, t in enumerate(closes)}
    words = dict(zip(FIELDS, (language.upper() if capitals else language).split(), strict=True))
    table, names = laid_out(layout, tables, words)
    text = table.rename_axis(words["date"]).to_csv(sep=marks[0], decimal=marks[1])
    expected = [as_dict(closes)[ticker] for ticker in names]
    try:
        found = as_dict(read(text))
    except ValueError as error:
        assert "_column" in str(error)
        assert language not in LANGUAGES[:3] or layout not in ("one asset", "long", "stacked")
        told = {"asset_columns": [*names]} if layout == "wide" else {"price_column": words["close"]}
        if layout == "long":
            told["ticker_column"] = words["ticker"]
        found = as_dict(read(text, **told))
    assert list(found.values()) == expected
    if len(fields) > 1 or layout in ("long", "wide"):  # or else nothing tells a field from a name
        assert list(found) == list(names.values())
