"""Extracts and checks the prices of one grid."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.prices._files.grid import SAMPLE_ROWS, Grid, at_rows
from blocktau.prices._files.settings import listed
from blocktau.prices._layout import headings
from blocktau.prices._layout.behaviour import non_asset_evidence
from blocktau.prices._layout.body import Body, find_body
from blocktau.prices._layout.currencies import currencies_above, currencies_of, signs_of
from blocktau.prices._layout.dates import is_date, parse_dates
from blocktau.prices._layout.header import Header, find_header
from blocktau.prices._layout.instruments import (
    check_one_instrument,
    columns_meaning,
    rows_where,
    tickers_of,
)
from blocktau.prices._layout.numbers import (
    MISSING,
    ErrorAt,
    looks_numeric,
    parse_numbers,
)
from blocktau.prices._layout.price_columns import COLUMN_ADVICE, Layout, find_layout, second_dates
from blocktau.prices._layout.settings import PriceSettings
from blocktau.prices._layout.side_by_side import tables_of

# If more than this share of the values is negative, they are returns and not mistyped prices.
RETURNS_SHARE = 0.1
# A last price this many times below the previous one suggests a truncated file, since a number that
# has lost a digit is about ten times too small.
CUT_OFF = 5


class Quotes(NamedTuple):
    """The prices read from one table.

    `values` has a row for each line number in `lines`. `days` and `assets` broadcast to its shape,
    and are indices into `dates` and `tickers`. `signs` has the currency that the sign on a ticker's
    prices suggests. `split_factors` is like `values`, if the file has the factors that adjust them.
    """

    place: str
    tickers: list[str]
    dates: NDArray[np.datetime64]
    assets: Indices
    days: Indices
    values: Floats
    lines: Indices
    currencies: dict[str, str]
    signs: dict[str, str]
    split_factors: Floats | None


def quotes_of(grid: Grid, settings: PriceSettings) -> Iterator[Quotes]:
    for table, own in tables_of(grid, settings):
        body = find_body(table, own)
        header = find_header(table, body, own)
        body = body._replace(rows=rows_where(header, body.rows, own))
        if len(body.rows):
            yield read_quotes(header, body, own)


def read_quotes(header: Header, body: Body, settings: PriceSettings) -> Quotes:
    grid, rows, layout = header.grid, body.rows, find_layout(header, body, settings)
    columns = list(layout.prices)
    if layout.ticker_column is None:
        tickers, assets = list(layout.prices.values()), np.arange(len(columns))[None]
    else:
        codes, tickers = tickers_of(header, rows, layout.ticker_column, settings)
        assets = codes[:, None]
    days, written = body.days()
    dates = parse_dates(
        written,
        settings.date_format,
        lambda k, cause: grid.error(rows[np.argmax(days == k)], cause),
        grid.first_day,
    )
    for_cells = np.broadcast_to(assets, (len(rows), len(columns)))

    def error_at(place: int, cause: str) -> ValueError:
        k, row = divmod(place, len(rows))
        if columns[k] in layout.unconfirmed:
            check_not_text(header, body, columns[k])
        return grid.error(rows[row], f"for {tickers[for_cells[row, k]]}, {cause}")

    def numbers_under(own: list[int]) -> Floats:
        cells, stored = partial(grid.in_batches, rows, own), grid.stored_numbers(rows, own)
        size = len(rows) * len(own)
        return parse_numbers(cells, stored, size, settings.decimal, grid.dots_are_decimal, error_at)

    values = numbers_under(columns)
    if is_crsp(header, layout):
        values = np.where(values == 0, np.nan, np.abs(values))
    table = values.reshape(len(columns), len(rows)).T
    factors = None
    is_raw = (
        len(columns) == 1
        and headings.field(header.names.get(columns[0], "")) in headings.RAW_PRICES
    )
    if is_raw and (stated := columns_meaning(header, headings.SPLIT_FACTORS)):
        factors = numbers_under(stated[:1])[:, None]
    currencies = currencies_above(header, body, layout)
    if len(columns) == 1:
        currencies |= currencies_of(header, rows, for_cells[:, 0], tickers)
    quotes = Quotes(
        grid.place,
        tickers,
        dates,
        assets,
        days[:, None],
        table,
        at_rows(grid.lines, rows),
        currencies,
        signs_of(grid, rows, columns, table, for_cells, tickers),
        factors,
    )
    if (values < 0).any():
        check_positive(values, error_at)
    check_behaviour(header, layout, quotes)
    check_positive(values, error_at)
    if len(columns) == 1:
        check_one_instrument(header, body, layout, for_cells[:, 0], tickers, dates, days, values)
    check_not_truncated(grid, rows, quotes)
    return quotes


def is_crsp(header: Header, layout: Layout) -> bool:
    words = {column: headings.field(name) for column, name in header.names.items()}
    return all(words.get(column) in headings.CRSP_PRICES for column in layout.prices) and bool(
        headings.CRSP_OTHERS & {*words.values()}
    )


def check_not_text(header: Header, body: Body, column: int) -> None:
    """Refuse a column that holds only text or dates, with advice on the layout and not one cell."""
    cells = header.grid.distinct(body.rows[:SAMPLE_ROWS], column)[1]
    if not (cells := [cell for cell in cells if cell.lower() not in MISSING]):
        return
    if all(is_date(cell, None) for cell in cells):
        raise second_dates(header, column)
    if len(body.rows) > 1 and not any(map(looks_numeric, cells)):
        raise header.error(
            f'under the heading "{header.names[column]}", "{cells[0][:60]}" is not a number, and '
            f"nor is any other cell. {COLUMN_ADVICE}"
        )


def check_positive(values: Floats, error_at: ErrorAt) -> None:
    if (wrong := values <= 0).any():
        many = (values < 0).sum() > RETURNS_SHARE * np.isfinite(values).sum()
        advice = (
            "These look like returns: give prices."
            if many
            else "Leave a missing price empty; and give prices, not returns."
        )
        place = int(wrong.argmax())
        raise error_at(place, f'"{values[place]:.10g}" is not above zero. {advice}')


def check_behaviour(header: Header, layout: Layout, quotes: Quotes) -> None:
    if not layout.unconfirmed:
        return
    # In a long table, only the first asset's rows are checked.
    rows = slice(None) if layout.ticker_column is None else quotes.assets[:, 0] == 0
    names = [header.names[column] for column in layout.prices]
    evidence = non_asset_evidence(quotes.values[rows], quotes.dates[quotes.days[rows, 0]], names)
    if evidence is not None:
        raise header.error(
            f"the values under {listed([names[k] for k in evidence.columns])} behave as "
            f"{evidence.what}, and no heading is known as a close. {COLUMN_ADVICE}"
        )


def check_not_truncated(grid: Grid, rows: Indices, quotes: Quotes) -> None:
    if not (grid.ends_abruptly and rows[-1] == len(grid) - 1 and len(rows) > 1):
        return
    assets, values = (
        np.broadcast_to(quotes.assets, quotes.values.shape)[:, -1],
        quotes.values[:, -1],
    )
    earlier = values[:-1][(assets[:-1] == assets[-1]) & ~np.isnan(values[:-1])]
    is_short = grid.widths[rows[-1]] < grid.widths[rows[-2]]
    if is_short or (len(earlier) and values[-1] < earlier[-1] / CUT_OFF):
        raise grid.error(
            rows[-1],
            "the file seems cut off here. If it is whole, end this line with a line break.",
        )
