"""Finds the dated rows of a grid, among its titles, headers and footers."""

import re
from collections import Counter
from itertools import compress
from typing import NamedTuple

import numpy as np

from blocktau._types import Indices
from blocktau.prices._files.grid import SAMPLE_ROWS, Grid, Row, at_rows, cell_at
from blocktau.prices._files.settings import numbered
from blocktau.prices._layout import headings
from blocktau.prices._layout.dates import COUNT, is_date
from blocktau.prices._layout.names import keyword
from blocktau.prices._layout.numbers import looks_numeric
from blocktau.prices._layout.settings import PriceSettings, columns_headed, several

HEADER_ROWS, SAMPLE_COLUMNS = 30, 12


class Body(NamedTuple):
    """The location of a grid's data: its date column, last header row, and data rows.

    `codes` gives, for each row of the grid, the index in `texts` of its cell in the date column.
    """

    date_column: int
    header: int
    rows: Indices
    codes: Indices
    texts: list[str]

    def days(self) -> tuple[Indices, list[str]]:
        """Factorize the dates of the data rows like `Grid.distinct`, without rereading them."""
        codes = at_rows(self.codes, self.rows)
        used = np.zeros(len(self.texts), bool)
        used[codes] = True
        return (used.cumsum(dtype=np.int32) - 1)[codes], list(compress(self.texts, used))


def looks_dated(row: Row, date_format: str | None) -> bool:
    return any(
        is_date(cell, date_format) or COUNT.fullmatch(cell) for cell in row[:SAMPLE_COLUMNS]
    ) or is_date(row[-1], date_format)


def header_candidates(grid: Grid, settings: PriceSettings) -> list[Row]:
    if (header := settings.header_of(grid)) is not None:
        return [grid.row(header)]
    # Rows of thousands of cells are slow to fetch, so stop where the data has clearly begun.
    starts = grid.take(np.arange(min(len(grid), HEADER_ROWS)), 0).to_pylist()
    dated = np.cumsum([is_date(cell, settings.date_format) for cell in starts])
    return [row for row in grid.first(int((dated < 4).sum())) if len(row) > 1]


def given_date_columns(grid: Grid, settings: PriceSettings) -> list[int]:
    columns: set[int] = set()
    for wanted in several(settings.date_column):
        rows = [] if type(wanted) is int else header_candidates(grid, settings)
        headed = (columns_headed(row, wanted) for row in rows if not str(wanted).isdecimal())
        if not (found := next(filter(None, headed), numbered(wanted, int(grid.widths.max())))):
            raise grid.error(None, f'date_column is "{wanted}", and no column is called that.')
        columns.update(found)
    return sorted(columns)


def find_date_column(grid: Grid, settings: PriceSettings) -> tuple[int, bool]:
    """Return the column with the most dates, and whether a heading or setting marks it as dates."""
    if given := given_date_columns(grid, settings):
        return given[0], True
    named = {
        k
        for row in header_candidates(grid, settings)
        for k, cell in enumerate(row)
        if not cell[:1].isdigit() and keyword(cell) in headings.DATES
    }
    first = settings.header_of(grid) or 0
    sample = np.arange(first, min(len(grid), first + SAMPLE_ROWS))
    last_columns = (grid.widths[sample] - 1).tolist()
    columns = sorted({*range(SAMPLE_COLUMNS), *last_columns, *sorted(named)[:SAMPLE_COLUMNS]})
    votes = Counter(
        column
        for column in columns
        for cell in grid.take(sample, column).to_pylist()
        if cell
        and (is_date(cell, settings.date_format) or (column in named and COUNT.fullmatch(cell)))
    )
    if not votes:
        raise no_dates(grid)
    if max(votes.values()) == 1 and len(votes) > 2:
        raise grid.error(
            None, "the dates run across the sheet. Transpose it, so that a row is a day."
        )
    column = max(
        votes, key=lambda k: (k in named and 2 * votes[k] > max(votes.values()), votes[k], -k)
    )
    return column, column in named


def no_dates(grid: Grid) -> ValueError:
    if not any(looks_numeric(cell) for row in grid.first(HEADER_ROWS)[1:] for cell in row):
        return grid.error(None, "no prices follow the header, so there is no column of dates.")
    return grid.error(
        None,
        "no column of dates was found. If their form is unusual, set date_format. If they are "
        "counts of days or seconds, set date_column.",
    )


def find_body(grid: Grid, settings: PriceSettings) -> Body:
    column, named = find_date_column(grid, settings)
    given = settings.header_of(grid)

    def has_numbers(row: Row) -> bool:
        return any(looks_numeric(cell) for k, cell in enumerate(row) if k != column)

    def no_date(row: int) -> ValueError:
        cell = cell_at(grid.row(row), column)[:60]
        return grid.error(
            row, f'"{cell}" is not a date. Correct or remove the line, or set date_format.'
        )

    codes, texts = grid.distinct(np.arange(len(grid)), column)
    is_dated = [
        is_date(t, settings.date_format) or bool(named and COUNT.fullmatch(t)) for t in texts
    ]
    dated = np.array(is_dated).take(codes)
    dated[: 0 if given is None else given + 1] = False
    if not len(rows := np.flatnonzero(dated)):
        raise no_dates(grid)
    header = int(next((k for k in rows if has_numbers(grid.row(int(k)))), rows[-1])) - 1
    while header >= 0 and dated[header]:
        header -= 1
    if header < 0:
        raise grid.error(
            0,
            "there is no header. Add a first line that names the columns, or set header_row to 0.",
        )
    rows = rows[rows.searchsorted(header, "right") :]

    # Tickers may be whole numbers, but a header holds no fractions: that is data with a bad date.
    for k in [header] if given is None else range(given + 1, header + 1):
        above = grid.row(k)
        if re.match(r"\d|###", cell_at(above, column)) or any(
            re.fullmatch(r"[\d.,]*\d[.,]\d+", cell) for cell in above
        ):
            raise no_date(k)
    header_rows = [grid.row(k) for k in range(max(0, header - 2), header + 1)]
    for k in (np.flatnonzero(~dated[header + 1 :]) + header + 1).tolist():
        if (row := grid.row(k)) in header_rows:
            continue
        start = cell_at(row, column)
        broken = re.fullmatch(r"\d\S*|\d.*\d", start) or (not start.strip("#") and has_numbers(row))
        is_remark = sum(map(bool, row)) == 1 or (row[0].startswith("#") and not has_numbers(row))
        if broken or (k < rows[-1] and not is_remark):
            raise no_date(k)
    return Body(column, header if given is None else given, rows, codes, texts)
