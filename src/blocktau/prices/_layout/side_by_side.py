"""Splits a grid in which each asset has its own date column into one grid per asset."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from blocktau.prices._files.grid import Grid, Row
from blocktau.prices._layout import headings
from blocktau.prices._layout.body import HEADER_ROWS, given_date_columns
from blocktau.prices._layout.dates import is_date
from blocktau.prices._layout.names import keyword
from blocktau.prices._layout.numbers import looks_numeric
from blocktau.prices._layout.settings import PriceSettings


def written_dates(row: Row, date_format: str | None) -> list[int]:
    """Return the columns of a row that hold dates.

    Plain digits, such as 45364 or 20240313, do not count, because they could be a price.
    """
    return [
        k
        for k, cell in enumerate(row)
        if not cell.replace(".", "", 1).isdigit() and cell and is_date(cell, date_format)
    ]


def repeated_date_columns(grid: Grid, settings: PriceSettings) -> list[int]:
    """Return the date columns of the first data row, if each starts a table of the same shape."""
    if settings.date_column is not None:
        return given_date_columns(grid, settings)
    above: Row = ()
    for row in map(grid.row, range(min(len(grid), HEADER_ROWS))):
        columns = written_dates(row, settings.date_format)
        if columns and any(map(looks_numeric, row[columns[0] + 1 :])):
            break
        above = row
    else:
        return []
    words = [keyword(cell).rstrip("0123456789") for cell in above]
    alike = len({words[k] if k < len(words) else "" for k in columns}) == 1
    has_fields = any(map(headings.is_field, above)) or {*words} & {*headings.TICKERS}
    steps = np.diff(columns)
    is_even = len(steps) > 0 and steps.min() > 1 and (alike or steps.min() == steps.max())
    starts_the_row = not any(row[1 : columns[0]]) and (columns[0] == 0 or row[0] in ("", "0", "1"))
    return columns if is_even and starts_the_row and (alike or not has_fields) else []


def tables_of(grid: Grid, settings: PriceSettings) -> list[tuple[Grid, PriceSettings]]:
    """Split a grid into its side-by-side tables, each with its settings.

    If there are several, their `name` is empty, because the file's name cannot identify the asset
    of each.
    """
    columns = repeated_date_columns(grid, settings)
    if len(columns) < 2:
        return [(grid, settings)]
    tables = [grid.between(*ends) for ends in pairwise([*columns, int(grid.widths.max())])]
    if empty := [column for column, table in zip(columns, tables, strict=True) if not len(table)]:
        raise grid.error(None, f"column {empty[0] + 1} should hold dates, and is empty.")
    return [(replace(table, name=""), replace(settings, date_column=1)) for table in tables]
