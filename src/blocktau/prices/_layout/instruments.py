"""Finds the instrument of each row in a long table, where one column holds all the prices."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.prices._files.grid import cell_at
from blocktau.prices._files.settings import listed
from blocktau.prices._layout import headings
from blocktau.prices._layout.body import Body
from blocktau.prices._layout.header import Header
from blocktau.prices._layout.names import label
from blocktau.prices._layout.numbers import looks_numeric
from blocktau.prices._layout.price_columns import Layout
from blocktau.prices._layout.settings import PriceSettings, several

# Two prices for one asset and day are refused anywhere in a file. Within this many first rows, the
# error also names the column that tells them apart.
SAMPLE = 100_000


def rows_where(header: Header, rows: Indices, settings: PriceSettings) -> Indices:
    for heading, wanted in (settings.where or {}).items():
        codes, texts = header.grid.distinct(rows, header.column(heading, "a key of where"))
        kept = {label(str(value)) for value in several(wanted)}
        rows = rows[np.array([label(text) in kept for text in texts], bool)[codes]]
    return rows


def columns_meaning(header: Header, words: set[str]) -> list[int]:
    return [column for column, name in header.names.items() if headings.field(name) in words]


def first_conflict(keys: Indices, values: Indices) -> tuple[int, int] | None:
    """Return the first two rows with the same key and different values, or None."""
    first = np.zeros(keys.max(initial=0) + 1, np.intp)
    first[keys[::-1]] = np.arange(len(keys))[::-1]
    differ = values != values[first[keys]]
    return (int(first[keys[differ.argmax()]]), int(differ.argmax())) if differ.any() else None


def tickers_of(
    header: Header, rows: Indices, column: int, settings: PriceSettings
) -> tuple[Indices, list[str]]:
    """A code for each row, and the ticker of each code."""
    codes, texts = header.grid.distinct(rows, column)
    tickers = list(map(label, texts))
    ids = [k for k in columns_meaning(header, headings.PERMANENT_IDS) if k != column]
    advice = f' Set ticker_column to "{header.names[ids[0]]}".' if ids else ""
    if "" in tickers:
        row = rows[np.argmax(codes == tickers.index(""))]
        raise header.grid.error(row, f"the ticker is missing.{advice}")
    if ids and settings.ticker_column is None:
        numbers = header.grid.distinct(rows, ids[0])[0]
        if two := first_conflict(codes, numbers) or first_conflict(numbers, codes):
            raise header.grid.error(
                rows[two[1]],
                f"{tickers[codes[two[1]]]} is the ticker of two stocks, or its stock has had "
                f"another.{advice}",
            )
    return codes, tickers


def check_one_instrument(
    header: Header,
    body: Body,
    layout: Layout,
    assets: Indices,
    tickers: list[str],
    dates: NDArray[np.datetime64],
    days: Indices,
    values: Floats,
) -> None:
    """Refuse a ticker whose rows belong to several instruments.

    One symbol may stand for a share and its bonds, or for prices in two currencies.
    """
    grid, rows = header.grid, body.rows

    def refuse(column: int, one: int, other: int) -> ValueError:
        first, second = (cell_at(grid.row(rows[k]), column) for k in (one, other))
        name = header.names[column]
        named_by = "" if layout.ticker_column is not None else f', or ticker_column to "{name}"'
        return grid.error(
            rows[other],
            f"{tickers[assets[one]]} has rows of more than one {name}: {listed([first, second])}. "
            f"Set where to the rows to keep, such as {name}={first}{named_by}.",
        )

    for column in columns_meaning(header, headings.QUALIFIERS):
        codes, texts = grid.distinct(rows, column)
        series = ["EQ" if text in headings.EQUITY_SERIES else text for text in texts]
        kinds = pd.factorize(pd.Index(series))[0]
        stated = np.flatnonzero(np.array(list(map(bool, texts)))[codes] & ~np.isnan(values))
        if column not in layout.prices and (
            two := first_conflict(assets[stated], kinds[codes[stated]])
        ):
            raise refuse(column, *stated[list(two)])

    others = [k for k in header.names if k not in (*layout.prices, layout.ticker_column)]
    sample = np.flatnonzero(~np.isnan(values[:SAMPLE]))
    if others and len(sample):
        keys = dates[days[sample]].astype(np.int64) * len(tickers) + assets[sample]
        cells = pd.factorize(keys)[0]
        if two := first_conflict(cells, pd.factorize(values[sample])[0]):
            one, other = (grid.row(rows[sample[k]]) for k in two)
            for column in others:
                texts = [cell_at(one, column), cell_at(other, column)]
                is_field = headings.field(header.names[column]) in headings.FIELDS
                if texts[0] != texts[1] and not is_field and not any(map(looks_numeric, texts)):
                    raise refuse(column, *sample[list(two)])
