"""Reads the names of the columns, from a header of one row or several."""

import re
from collections.abc import Iterator

from blocktau.prices import headings
from blocktau.prices.body import Body, is_date
from blocktau.prices.numbers import looks_numeric
from blocktau.prices.sheet import Row, Sheet, cell_at, keyword, label


def header_row(sheet: Sheet, body: Body) -> tuple[int, dict[int, str]]:
    """The row that names the columns, and the name of each column that could hold prices."""

    def others(row: Row) -> list[str]:
        return [cell for column, cell in enumerate(row) if column != body.date_column and cell]

    def is_filler(k: int) -> bool:
        """A line of currencies, sectors or remarks, under the true header."""
        if k == 0 or not others(sheet.rows[k]):
            return k > 0
        own, above = (keyword(cell_at(sheet.rows[j], body.date_column)) for j in (k, k - 1))
        names = others(sheet.rows[k - 1])
        is_header = (
            above in headings.DATES
            and len(names) >= len(others(sheet.rows[k]))
            and not any(is_date(name, None) for name in names)
        )
        return is_header and own not in headings.DATES

    header = body.header
    while is_filler(header):
        header -= 1
    row = sheet.rows[header]
    widths = {len(sheet.rows[k]) for k in body.rows}
    if (
        body.date_column == 0
        and widths == {len(row) + 1}
        and keyword(row[0]) not in headings.DATES | {""}
        and any(sheet.rows[k][-1] for k in body.rows)
    ):
        row = ("", *row)  # R leaves out the heading of its row names
    if max(widths) > len(row) + bool(headings.EURONEXT_FIELDS & {*map(keyword, row)}):
        for k in body.rows:
            if any(sheet.rows[k][len(row) :]):
                raise sheet.error(
                    k,
                    f"there are {len(sheet.rows[k])} fields, and the header has {len(row)}. Does a "
                    "number hold the separator, without quotation marks?",
                )

    def is_padding(column: int) -> bool:
        word = keyword(row[column])
        if word not in headings.ROW_NUMBERS | headings.REMARKS:
            return False
        cells = [cell_at(sheet.rows[k], column) for k in body.rows]
        if word in headings.REMARKS:  # unless it is the ticker NOTE
            return not (row[column].isupper() and any(map(looks_numeric, cells)))
        numbered = column == 0 and all(map(str.isdigit, cells)) and len({*cells}) == len(cells)
        return numbered or not (row[column] or any(cells))

    columns = [k for k in range(len(row)) if k != body.date_column and not is_padding(k)]
    return header, {column: label(row[column]) for column in columns}


def stacked_header(sheet: Sheet, body: Body, header: int) -> dict[int, tuple[str, str]]:
    """Each column's ticker and field, where one row of the header holds each."""
    if header == 0:
        return {}
    lower = sheet.rows[header]
    columns = [k for k, cell in enumerate(lower) if cell and k != body.date_column]
    # Other rows, such as one of currencies, may come between the tickers and the fields.
    nearby = sheet.rows[max(0, header - 4) : header][::-1]
    above = next((row for row in nearby if keyword(row[0]) in headings.TICKERS), nearby[0])
    upper, last = [], ""
    for column in columns:  # a merged cell has its text in the first of its columns
        upper.append(last := cell_at(above, column) or last)
    below = [lower[column] for column in columns]
    for tickers, fields in ((upper, below), (below, upper)):
        words = list(map(headings.field, fields))
        known = [
            w
            for w, name in zip(words, fields, strict=True)
            if w in headings.FIELDS and not headings.could_be_ticker(name)
        ]
        if 2 * len(known) > len(words) and all(tickers) and not {*words} & {*headings.TICKERS}:
            return dict(zip(columns, zip(map(label, tickers), words, strict=True), strict=True))
    return {}


def split_heading(name: str) -> Iterator[tuple[str, str]]:
    """The ticker and field of a heading such as AAPL.Adjusted or Close_AAPL; longest
    field first."""
    name = re.sub(r"^\('(.*)', '(.*)'\)$", r"\1_\2", name)
    cuts = [match.start() for match in re.finditer("[ ._:|]", name)]
    splits = [(name[:k], name[k + 1 :]) for k in cuts] + [(name[k + 1 :], name[:k]) for k in cuts]
    for ticker, field in sorted(splits, key=lambda split: -len(split[1])):
        if ticker and headings.field(field) in headings.FIELDS:
            yield ticker.strip(), headings.field(field)
