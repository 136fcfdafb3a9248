"""Works out from the header which cells are prices, and of what."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from blocktau.prices import headings
from blocktau.prices.body import Body, is_date
from blocktau.prices.numbers import MISSING, looks_numeric
from blocktau.prices.sheet import Row, Sheet, cell_at, keyword, label

ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")


class Layout(NamedTuple):
    """`prices` maps a column to its ticker. With a `ticker_column`, each row names its own."""

    prices: dict[int, str]
    ticker_column: int | None = None


def find_layout(sheet: Sheet, body: Body) -> Layout:
    header, names = header_row(sheet, body)
    words = {column: headings.field(name) for column, name in names.items()}
    if stacked := stacked_header(sheet, body, header):
        return by_ticker(sheet, header, stacked)
    if unnamed := [column for column, name in names.items() if not name]:
        raise sheet.error(header, f"column {unnamed[0] + 1} holds values but has no heading.")
    if not names:
        raise sheet.error(header, "there is no column beside the dates.")

    dates = keyword(cell_at(sheet.rows[header], body.date_column))
    if dates in headings.DATES and (second_dates := [k for k in words if words[k] == dates]):
        raise sheet.error(
            header,
            f"column {second_dates[0] + 1} is a second column of dates. Put all assets on one.",
        )

    known = [column for column, word in words.items() if word in headings.FIELDS]
    fields = sum(not headings.could_be_ticker(names[column]) for column in known)
    ticker_column = find_ticker_column(sheet, body, words, fields)
    if ticker_column is not None:
        others = {column: word for column, word in words.items() if column != ticker_column}
        if len(others) == 1 and not headings.OTHER_FIELDS & {*others.values()}:
            return Layout(dict.fromkeys(others, ""), ticker_column)
        return Layout({best_close(sheet, header, others): ""}, ticker_column)
    found = {*words.values()}
    mostly_fields = 2 * fields > len(words) or len(known) == len(words) > 2
    if found & {*headings.SURE_CLOSES} or (
        mostly_fields
        and (found & {*headings.CLOSES} or len(known) > 2 or found <= headings.RETURNS)
    ):
        stated = [row[0] for row in sheet.rows[:header] if ISIN.fullmatch(row[0])]
        return Layout({best_close(sheet, header, words): next(iter(stated), label(sheet.name))})

    joined = {column: next(split_heading(name), None) for column, name in names.items()}
    if all(joined.values()) and any(
        pair and pair[1] in headings.CLOSES for pair in joined.values()
    ):
        return by_ticker(sheet, header, {column: pair for column, pair in joined.items() if pair})
    return Layout(names)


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


def find_ticker_column(sheet: Sheet, body: Body, words: dict[int, str], fields: int) -> int | None:
    def is_text(column: int) -> bool:
        cells = {cell_at(sheet.rows[k], column) for k in body.rows[:1000]}
        return (
            not any(map(looks_numeric, cells)) and not {cell.lower() for cell in cells} <= MISSING
        )

    named = [k for name in headings.TICKERS for k, word in words.items() if word == name]
    has_close = any(word in headings.CLOSES for word in words.values())
    if named and (is_text(named[0]) or (has_close and (fields or len(words) == 2))):
        return named[0]
    if fields or len(words) == 2:
        texts = [k for k, word in words.items() if word not in headings.FIELDS and is_text(k)]
        return texts[0] if len(texts) == 1 else None
    return None


def best_close(sheet: Sheet, header: int, words: dict[int, str]) -> int:
    for close in headings.CLOSES:
        if columns := [column for column, word in words.items() if word == close]:
            if len(columns) > 1:
                raise sheet.error(
                    header, f'{len(columns)} columns are called "{close}". Name each by its ticker.'
                )
            return columns[0]
    cause = "these are returns" if headings.RETURNS & {*words.values()} else "no column is a close"
    raise sheet.error(header, f'{cause}. Give prices, in a column called "Close" or "Adj Close".')


def by_ticker(sheet: Sheet, header: int, columns: dict[int, tuple[str, str]]) -> Layout:
    fields: dict[str, dict[int, str]] = {}
    for column, (ticker, field) in columns.items():
        fields.setdefault(ticker, {})[column] = field
    return Layout({best_close(sheet, header, own): ticker for ticker, own in fields.items()})
