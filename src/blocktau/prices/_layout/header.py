"""Reads the names of the columns, from a header of one row or several."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from blocktau.prices._files.grid import Grid, Row, at_rows, cell_at
from blocktau.prices._files.settings import Column
from blocktau.prices._layout import headings
from blocktau.prices._layout.body import Body
from blocktau.prices._layout.dates import is_date
from blocktau.prices._layout.names import keyword, label
from blocktau.prices._layout.numbers import looks_numeric
from blocktau.prices._layout.settings import PriceSettings, column_of

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")
STACKED_ROWS = 6


class Header(NamedTuple):
    """The header row of a grid. `names` maps each column that could hold prices to its heading."""

    grid: Grid
    row: int
    cells: Row
    names: dict[int, str]

    def column(self, wanted: Column, setting: str) -> int:
        return column_of(self.grid, self.row, self.cells, wanted, setting)

    def error(self, cause: str) -> ValueError:
        return self.grid.error(self.row, cause)


def beside(row: Row, column: int) -> list[str]:
    return [cell for k, cell in enumerate(row) if k != column and cell]


def are_currencies(cells: list[str]) -> bool:
    return all(map(headings.CURRENCY.fullmatch, cells))


def naming_row(grid: Grid, body: Body) -> int:
    """Find the last header row that is not a row of currencies, sectors or remarks."""

    def is_filler(k: int) -> bool:
        if k == 0 or not (own := beside(grid.row(k), body.date_column)):
            return k > 0
        word = keyword(cell_at(grid.row(k), body.date_column))
        is_attribute = word in headings.ATTRIBUTES or are_currencies(own)
        is_attribute |= bool(word) and all(is_date(cell.split()[0], None) for cell in own)
        for above in map(grid.row, range(k - 1, max(-1, k - STACKED_ROWS), -1)):
            names = beside(above, body.date_column)
            if len(names) < len(own) or any(is_date(name, None) for name in names):
                return False
            label_above = keyword(cell_at(above, body.date_column))
            describes_some = not label_above and len(names) > len(own) and k < body.header
            if is_attribute or describes_some or label_above in headings.DATES:
                return word not in headings.DATES
        return False

    header = body.header
    while is_filler(header):
        header -= 1
    return header


def find_header(grid: Grid, body: Body, settings: PriceSettings) -> Header:
    header = body.header if settings.header_row is not None else naming_row(grid, body)
    row, widths = grid.row(header), at_rows(grid.widths, body.rows)

    def filled(column: int) -> bool:
        return any(grid.distinct(body.rows, column)[1])

    if (
        body.date_column == 0
        and (widths == len(row) + 1).all()
        and keyword(row[0]) not in headings.DATES | {""}
        and filled(len(row))
    ):
        row = ("", *row)  # R leaves out the heading of its row names
    if widths.max() > len(row) + bool(headings.EURONEXT_FIELDS & {*map(keyword, row)}):
        check_no_surplus(grid, body, len(row))
    if grid.spaced and (short := widths < len(row)).any():
        raise grid.error(
            body.rows[short.argmax()],
            "a field is missing, and spaces do not show which. Write NA in its place.",
        )

    def is_padding(column: int) -> bool:
        word = keyword(row[column])
        if word.endswith(("flag", "flags", "status")) and not headings.could_be_ticker(row[column]):
            return not any(map(looks_numeric, grid.distinct(body.rows, column)[1]))
        if word not in headings.ROW_NUMBERS | headings.REMARKS:
            return False
        if word in headings.REMARKS:  # unless it is the ticker NOTE
            cells = grid.distinct(body.rows, column)[1]
            return not (row[column].isupper() and any(map(looks_numeric, cells)))
        if column == 0:
            numbers = grid.take(body.rows, 0)
            if pc.all(pc.utf8_is_digit(numbers)).as_py() and len(numbers.unique()) == len(numbers):
                return True
        return not (row[column] or filled(column))

    columns = [k for k in range(len(row)) if k != body.date_column and not is_padding(k)]
    return Header(grid, header, row, {column: label(row[column]) for column in columns})


def check_no_surplus(grid: Grid, body: Body, width: int) -> None:
    surplus = grid.between(width, int(grid.widths.max())).lines
    if len(rows := body.rows[np.isin(grid.lines[body.rows], surplus)]):
        raise grid.error(
            rows[0],
            f"there are {grid.widths[rows[0]]} fields, and the header has {width}. Does a number "
            "hold the separator, without quotation marks? If the header is another line, set "
            "header_row.",
        )


def nearby_rows(header: Header) -> list[Row]:
    """Return the few rows above the header, nearest first."""
    return [header.grid.row(k) for k in range(header.row)[::-1][:STACKED_ROWS]]


def stacked_header(header: Header, body: Body, wanted: str | None) -> dict[int, tuple[str, str]]:
    """Return each column's ticker and field, if the header has one row for each of the two."""
    columns = [k for k, cell in enumerate(header.cells) if cell and k != body.date_column]
    if not (nearby := nearby_rows(header)) or not columns:
        return {}

    def spread(row: Row) -> list[str]:
        """Fill a row's empty cells from the left, as a merged cell's text is in its first."""
        last = ""
        return [last := cell_at(row, column) or last for column in columns]

    def are_fields(names: list[str]) -> bool:
        words = list(map(headings.field, names))
        # OPEN and LOW could be tickers, but not beside CLOSE.
        known = sum(word in headings.FIELDS for word in words)
        mostly = any(map(headings.is_field, names)) and 2 * known > len(names)
        has_close = bool({*words} & {wanted, *headings.UNAMBIGUOUS_CLOSES})
        return (mostly or has_close) and not {*words} & {*headings.TICKERS}

    lower = [header.cells[column] for column in columns]
    # Rows of currencies, or of the fields in words, may come between the tickers and the fields.
    named = [
        row
        for row in nearby
        if keyword(row[0]) in headings.TICKERS
        or all(map(headings.BLOOMBERG_TICKER.fullmatch, spread(row)))
    ]
    others = [
        row
        for row in nearby
        if not (are_fields(lower) and are_fields(spread(row)))
        and keyword(row[0]) not in headings.ATTRIBUTES
        and not are_currencies(spread(row))
    ]
    upper = spread([*named, *others, *nearby][0])
    for tickers, fields in ((upper, lower), (lower, upper)):
        if are_fields(fields) and all(tickers) and not any(is_date(t, None) for t in tickers):
            pairs = zip(map(label, tickers), map(headings.field, fields), strict=True)
            return dict(zip(columns, pairs, strict=True))
    return {}


def datastream_header(header: Header, body: Body) -> dict[int, tuple[str, str, str]]:
    """Return each column's name, code and data type, from Datastream codes such as 90001(P)."""
    grid, first = header.grid, int(body.rows[0])
    rows = [grid.row(k) for k in range(max(0, first - STACKED_ROWS), first)]
    by_word = {keyword(cell_at(row, body.date_column)): row for row in rows}
    if "code" not in by_word:
        return {}
    codes = {
        k: headings.DATASTREAM_CODE.fullmatch(cell_at(by_word["code"], k)) for k in header.names
    }
    if not any(codes.values()):
        return {}
    found = {}
    for column, code in codes.items():
        own, kind = code.groups() if code else (cell_at(by_word["code"], column), "P")
        name = label(cell_at(by_word.get("name", ()), column))
        # The name of any type but the price ends in that type, as in "A - TOT RETURN IND".
        found[column] = (name if kind == "P" else name.rsplit(" - ", 1)[0]) or own, own, kind
    return found


def stated_ticker(header: Header) -> str | None:
    """Return the ticker that the lines above the header give for a single asset, or None."""
    above = [[cell for cell in row if cell] for row in header.grid.first(header.row)]
    found = [cells[0] for cells in above if ISIN.fullmatch(cells[0])]
    found += [cells[0] for cells in above if headings.BLOOMBERG_TICKER.fullmatch(cells[0])]
    found += [
        cells[1]
        for word in ("ticker", "symbol", "ric", "security", "isin")
        for cells in above
        if len(cells) == 2 and keyword(cells[0]) == word
    ]
    return label(found[0]) if found else None


def split_heading(name: str, wanted: str | None) -> Iterator[tuple[str, str]]:
    """Yield the ways to split a heading such as AAPL.Adjusted into a ticker and a field.

    The split with the longest field comes first.
    """
    name = re.sub(r"^\('(.*)', '(.*)'\)$", r"\1_\2", name[:200])
    cuts = [match.start() for match in re.finditer("[ ._:|]", name)]
    splits = [(name[:k], name[k + 1 :]) for k in cuts] + [(name[k + 1 :], name[:k]) for k in cuts]
    for ticker, field in sorted(splits, key=lambda split: -len(split[1])):
        if ticker.strip() and (
            (word := headings.field(field)) in headings.FIELDS or word == wanted
        ):
            yield ticker.strip(), word
