"""Finds what a file says about the currency of each asset's prices."""

import re

import numpy as np
import pandas as pd

from blocktau._cash import CURRENCY_CODES, HUNDREDTHS
from blocktau._types import Floats, Indices
from blocktau.prices._files.grid import Grid, cell_at
from blocktau.prices._layout import headings
from blocktau.prices._layout.body import Body
from blocktau.prices._layout.header import STACKED_ROWS, Header
from blocktau.prices._layout.instruments import columns_meaning
from blocktau.prices._layout.numbers import CURRENCY, SIGNS
from blocktau.prices._layout.price_columns import Layout


def currencies_of(
    header: Header, rows: Indices, assets: Indices, tickers: list[str]
) -> dict[str, str]:
    for column in columns_meaning(header, {*headings.CURRENCIES}):
        codes, texts = header.grid.distinct(rows, column)
        pairs = (divmod(pair, len(texts)) for pair in pd.unique(assets * len(texts) + codes))
        return {tickers[asset]: texts[code] for asset, code in pairs if len(texts[code]) == 3}
    return {}


def currencies_above(header: Header, body: Body, layout: Layout) -> dict[str, str]:
    """Return the codes in a row of the header that has one for each column of prices."""
    first, codes = int(body.rows[0]), {*CURRENCY_CODES, *HUNDREDTHS}
    for k in range(max(0, first - STACKED_ROWS), min(first, body.header + 1)):
        row = header.grid.row(k)
        found = {ticker: cell_at(row, column) for column, ticker in layout.prices.items()}
        if all(ticker and ticker != code and code in codes for ticker, code in found.items()):
            return found
    return {}


def signs_of(
    grid: Grid,
    rows: Indices,
    columns: list[int],
    prices: Floats,
    assets: Indices,
    tickers: list[str],
) -> dict[str, str]:
    """Return the currency that the sign on each asset's first price suggests."""
    ends = (grid.row(int(k)) for k in rows[[0, -1]])
    if not (
        grid.marks or any(re.search(CURRENCY, cell_at(row, k)) for row in ends for k in columns)
    ):
        return {}
    priced_rows, priced_columns = np.nonzero(~np.isnan(prices))
    numbers, firsts = np.unique(assets[priced_rows, priced_columns], return_index=True)
    signs = {}
    for number, first in zip(numbers, firsts, strict=True):
        row, column = rows[priced_rows[[first]]], columns[priced_columns[first]]
        shown = grid.take(row, column)[0].as_py() + grid.mark(row[0], column)
        if sign := re.search(CURRENCY, shown):
            signs[tickers[number]] = SIGNS.get(sign[0], sign[0])
    return signs
