"""Works out from the header which cells are prices, and of what."""

import re
from typing import NamedTuple

from blocktau.prices import headings
from blocktau.prices.body import Body
from blocktau.prices.header import header_row, split_heading, stacked_header
from blocktau.prices.numbers import MISSING, looks_numeric
from blocktau.prices.sheet import Sheet, cell_at, keyword, label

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
