"""From any layout to one table of prices."""

import os
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.prices.body import find_body, looks_dated
from blocktau.prices.dates import parse_dates
from blocktau.prices.files import files_under, open_sheets
from blocktau.prices.layout import find_layout
from blocktau.prices.numbers import check_decimal, parse_numbers
from blocktau.prices.sheet import MAX_CELLS, Sheet, cell_at, check_size, label

# No real file has this share of prices at or below zero by accident.
RETURNS_SHARE = 0.1
# A number that has lost a digit is about ten times too small.
CUT_OFF = 5


class Quotes(NamedTuple):
    """A sheet's prices in a flat list. `assets` are places in `tickers`."""

    place: str
    tickers: list[str]
    assets: Indices
    dates: NDArray[np.datetime64]
    values: Floats
    lines: Indices


def read_prices(
    path: str | os.PathLike[str], *, date_format: str | None = None, decimal: str | None = None
) -> pd.DataFrame:
    """Daily prices, with a rising DatetimeIndex and a column for each asset. Gaps are NaN.

    Args:
        path: A CSV, TSV, Excel or Parquet file, wide or long, or a folder of them. Adjusted closes
            are taken where there are any.
        date_format: As for `strptime`. Needed only where day and month cannot be told apart.
        decimal: "." or ",". Needed only where no number shows which it is.

    Raises:
        ValueError: With the file, line and cause of anything ambiguous or wrong.
    """
    check_decimal(decimal)
    quotes = [
        read_quotes(sheet, date_format, decimal)
        for file in files_under(Path(path).expanduser())
        for sheet in open_sheets(file, lambda row: looks_dated(row, date_format))
    ]
    prices = combine(quotes, path)
    check_spellings(prices, quotes)
    if prices.isna().to_numpy().all():
        raise ValueError(f"{path} holds dates but no prices.")
    if are_gross_returns(prices):
        raise ValueError(
            f"{path}: every column jitters around 1, as gross returns do. Give prices."
        )
    return prices


def read_quotes(sheet: Sheet, date_format: str | None, decimal: str | None) -> Quotes:
    body = find_body(sheet, date_format)
    layout = find_layout(sheet, body)
    rows, columns = [sheet.rows[k] for k in body.rows], list(layout.prices)
    if layout.ticker_column is None:
        tickers, assets = list(layout.prices.values()), np.tile(np.arange(len(columns)), len(rows))
    else:
        named = [cell_at(row, layout.ticker_column) for row in rows]
        if "" in named:
            raise sheet.error(body.rows[named.index("")], "the ticker is missing.")
        assets, distinct = pd.factorize(np.array(named, dtype=object))
        tickers = list(map(label, distinct))

    def blame(place: int, cause: str) -> ValueError:
        return sheet.error(
            body.rows[place // len(columns)], f"for {tickers[assets[place]]}, {cause}"
        )

    written = [row[body.date_column] for row in rows]
    dates = parse_dates(written, date_format, lambda k, cause: sheet.error(body.rows[k], cause))
    width = max(columns) + 1
    padded = (row + ("",) * (width - len(row)) for row in rows)
    cells = [row[column] for row in padded for column in columns]
    values = parse_numbers(cells, decimal, sheet.dots_are_decimal, blame)
    if (wrong := np.flatnonzero(values <= 0)).size:
        many = (values < 0).sum() > RETURNS_SHARE * np.isfinite(values).sum()
        advice = (
            "These look like returns: give prices."
            if many
            else "Leave a missing price empty; and give prices, not returns."
        )
        raise blame(int(wrong[0]), f'"{cells[wrong[0]]}" is not above zero. {advice}')
    if sheet.ends_abruptly and body.rows[-1] == len(sheet.rows) - 1 and len(rows) > 1:
        earlier = values[:-1][(assets[:-1] == assets[-1]) & ~np.isnan(values[:-1])]
        if len(rows[-1]) < len(rows[-2]) or (len(earlier) and values[-1] < earlier[-1] / CUT_OFF):
            raise sheet.error(
                body.rows[-1],
                "the file seems cut off here. If it is whole, end this line with a line break.",
            )
    lines = np.array(sheet.lines)[body.rows]
    return Quotes(
        sheet.place, tickers, assets, dates.repeat(len(columns)), values, lines.repeat(len(columns))
    )


def combine(quotes: list[Quotes], path: object) -> pd.DataFrame:
    """One table. A price may come twice, if it is the same."""
    tickers = list(dict.fromkeys(ticker for part in quotes for ticker in part.tickers))
    places = {ticker: place for place, ticker in enumerate(tickers)}
    columns = np.concatenate([np.array([places[t] for t in q.tickers])[q.assets] for q in quotes])
    rows, dates = pd.factorize(
        np.concatenate([part.dates for part in quotes]).astype("M8[s]"), sort=True
    )
    check_size(path, len(dates) * len(tickers), MAX_CELLS, "cells")
    values = np.concatenate([part.values for part in quotes])
    given = ~np.isnan(values)
    table = np.full((len(dates), len(tickers)), np.nan)
    table[rows[given], columns[given]] = values[given]

    index = pd.DatetimeIndex(dates, name="date").as_unit("us")
    if (clash := given & (table[rows, columns] != values)).any():
        one = int(clash.argmax())
        same_cell = (rows == rows[one]) & (columns == columns[one])
        other = int((same_cell & given & ~clash).argmax())
        sources = np.repeat(np.arange(len(quotes)), [len(part.values) for part in quotes])
        lines = np.concatenate([part.lines for part in quotes])
        here, there = (f"{quotes[sources[k]].place}, line {lines[k]}" for k in (one, other))
        raise ValueError(
            f"{here}: {tickers[columns[one]]} has the price {values[one]:.10g} on "
            f"{index[rows[one]]:%Y-%m-%d}, but {values[other]:.10g} in {there}. Keep one "
            "price a day."
        )
    return pd.DataFrame(table, index, tickers)


def check_spellings(prices: pd.DataFrame, quotes: list[Quotes]) -> None:
    """Two tickers that read alike, and never share a day, are one asset typed in two ways."""
    seen: dict[str, str] = {}
    for ticker in prices.columns:
        visible = re.sub(r"\x1b\[[0-9;]*m|<.*?>|&nbsp;|[\t\n].*", "", ticker)
        other = seen.setdefault(
            unicodedata.normalize("NFKC", visible).casefold().strip(".*"), ticker
        )
        if other != ticker and not (prices[ticker].notna() & prices[other].notna()).any():
            rare = min(ticker, other, key=lambda name: prices[name].count())
            part = next(part for part in quotes if rare in part.tickers)
            line = part.lines[np.argmax(part.assets == part.tickers.index(rare))]
            raise ValueError(
                f"{part.place}, line {line}: {other!r} and {ticker!r} look like one "
                "ticker. Spell it one way."
            )


def are_gross_returns(prices: pd.DataFrame) -> bool:
    """Prices near 1 still wander. Gross returns forget each day where they were."""
    if len(prices) < 12 or not prices.mean().between(0.98, 1.02).all():
        return False
    spread = prices.std()
    return bool((spread > 0.002).all() and (prices.diff().std() / spread).mean() > 1.2)
