"""Finds the dated rows of a sheet, among its titles, headers and footers."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from blocktau.prices import headings
from blocktau.prices.dates import COUNT, by_format, fields_of
from blocktau.prices.numbers import looks_numeric
from blocktau.prices.sheet import Row, Sheet, cell_at, keyword, label

SAMPLE_ROWS, SAMPLE_COLUMNS = 200, 12


class Body(NamedTuple):
    """Row numbers of the sheet: the last of the header, and those of the data."""

    date_column: int
    header: int
    rows: list[int]


def is_date(cell: str, date_format: str | None) -> bool:
    return fields_of(label(cell)) is not None or by_format(cell, date_format) is not None


def looks_dated(row: Row, date_format: str | None) -> bool:
    return any(
        is_date(cell, date_format) or COUNT.fullmatch(cell) for cell in row[:SAMPLE_COLUMNS]
    ) or is_date(row[-1], date_format)


def find_date_column(sheet: Sheet, date_format: str | None) -> tuple[int, bool]:
    """The column with most dates, and whether a heading names it so."""
    sample = sheet.rows[:SAMPLE_ROWS]
    named = {
        k
        for row in sample[:30]
        if len(row) > 1
        for k, cell in enumerate(row)
        if keyword(cell) in headings.DATES
    }
    votes = Counter(
        column
        for row in sample
        for column in sorted({*range(min(len(row), SAMPLE_COLUMNS)), len(row) - 1, *named})
        if is_date(cell_at(row, column), date_format)
        or (column in named and COUNT.fullmatch(cell_at(row, column)))
    )
    if not votes:
        raise sheet.error(
            None, "no column of dates was found. If their form is unusual, set date_format."
        )
    if max(votes.values()) == 1 and len(votes) > 2:
        raise sheet.error(
            None, "the dates run across the sheet. Transpose it, so that a row is a day."
        )
    column = max(
        votes, key=lambda k: (k in named and 2 * votes[k] > max(votes.values()), votes[k], -k)
    )
    return column, column in named


def find_body(sheet: Sheet, date_format: str | None) -> Body:
    column, named = find_date_column(sheet, date_format)

    @cache
    def dated(cell: str) -> bool:
        return is_date(cell, date_format) or (named and COUNT.fullmatch(cell) is not None)

    def has_numbers(row: Row) -> bool:
        return any(looks_numeric(cell) for k, cell in enumerate(row) if k != column)

    def no_date(row: int) -> ValueError:
        cell = cell_at(sheet.rows[row], column)
        return sheet.error(
            row, f'"{cell}" is not a date. Correct or remove the line, or set date_format.'
        )

    rows = [k for k, row in enumerate(sheet.rows) if dated(cell_at(row, column))]
    first = next((k for k in rows if has_numbers(sheet.rows[k])), rows[-1])
    header = first - 1
    while header >= 0 and dated(cell_at(sheet.rows[header], column)):
        header -= 1
    if header < 0:
        raise sheet.error(0, "there is no header. Add a first line that names the columns.")
    rows = [k for k in rows if k > header]

    # Tickers may be whole numbers, but a header holds no fractions: that is data with a bad date.
    above = sheet.rows[header]
    if re.match(r"\d|###", cell_at(above, column)) or any(
        re.fullmatch(r"[\d.,]*\d[.,]\d+", c) for c in above
    ):
        raise no_date(header)
    known = set(rows)
    for k in range(header + 1, len(sheet.rows)):
        row = sheet.rows[k]
        if k in known or row in sheet.rows[max(0, header - 2) : header + 1]:
            continue
        start = cell_at(row, column)
        broken = re.fullmatch(r"\d\S*|\d.*\d", start) or (not start.strip("#") and has_numbers(row))
        is_remark = sum(map(bool, row)) == 1 or (row[0].startswith("#") and not has_numbers(row))
        if broken or (k < rows[-1] and not is_remark):
            raise no_date(k)
    return Body(column, header, rows)
