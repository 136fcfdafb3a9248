"""Files with one value for each ticker: its group, or its weight."""

import os
import re
from pathlib import Path

import numpy as np

from blocktau.prices import headings
from blocktau.prices.files import files_under, open_sheets
from blocktau.prices.numbers import check_decimal, parse_numbers
from blocktau.prices.sheet import Row, Sheet, cell_at, keyword, label

GROUPS = ("group", "groups", "sector", "gicssector", "industry", "cluster", "groupe", "gruppe")
WEIGHTS = ("weight", "weights", "amount", "marketvalue", "value", "exposure", "poids", "gewicht")
SIDES = ("side", "direction", "longshort")
NO_GROUP = re.compile(r"#n/?[a-z]|#[a-z/0]+[!?]|n/a|nan|null|-+", re.IGNORECASE)
TOTALS = ("total", "totals", "sum", "summe", "gesamt", "grandtotal")


def column_named(row: Row, names: tuple[str, ...]) -> int | None:
    words = list(map(keyword, row))
    return next((words.index(name) for name in names if name in words), None)


def entries(
    path: str | os.PathLike[str], names: tuple[str, ...]
) -> tuple[Sheet, list[tuple[int, str, str]]]:
    """The sheet, and its entries as (row, ticker, value)."""

    def is_header(row: Row) -> bool:
        return None not in (column_named(row, headings.TICKERS), column_named(row, names))

    file = Path(path).expanduser()
    if file.is_dir():
        raise ValueError(f"{file} is a folder. Give a file with the columns ticker and {names[0]}.")
    sheet, *more = open_sheets(files_under(file)[0], is_header)
    if more:
        raise sheet.error(None, f"{more[0].place} has the same columns. Keep one of the sheets.")
    header = next((k for k, row in enumerate(sheet.rows) if is_header(row)), None)
    if header is None:
        raise sheet.error(0, f"the header must name the columns ticker and {names[0]}.")
    top = sheet.rows[header]
    ticker_column, value_column = (
        column_named(top, headings.TICKERS) or 0,
        column_named(top, names) or 0,
    )

    words = list(map(keyword, top))
    if words.count(words[value_column]) > 1:
        raise sheet.error(
            header, f'several columns are a "{words[value_column]}". Keep one of them.'
        )
    if names is WEIGHTS and {*SIDES} & {*words}:
        raise sheet.error(header, "drop the column of sides, and make the short weights negative.")

    found = []
    for k, row in enumerate(sheet.rows[header + 1 :], header + 1):
        ticker, value = label(cell_at(row, ticker_column)), label(cell_at(row, value_column))
        is_remark = sum(map(bool, row)) == 1 and (
            row[0].startswith("#") or row[0].count(" ") > 2 or (":" in row[0] and " " in row[0])
        )
        is_total = (
            keyword(ticker) in TOTALS
            and ticker != "SUM"
            and not any(cell_at(r, value_column) for r in sheet.rows[k + 1 :])
        )
        if row == top or is_remark or is_total:
            continue
        if any(row[len(top) :]):
            raise sheet.error(
                k, "there are more fields than headings. Does a value hold the separator?"
            )
        if not ticker or not value:
            raise sheet.error(
                k, f"the {names[0]} of {ticker} is missing." if ticker else "the ticker is missing."
            )
        found.append((k, ticker, value))
    if not found:
        raise sheet.error(header, "no ticker follows the header.")
    return sheet, found


def read_groups(path: str | os.PathLike[str]) -> dict[str, str]:
    """Each ticker's group, from a file with the columns ticker and group."""
    sheet, found = entries(path, GROUPS)
    groups: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for row, ticker, group in found:
        if NO_GROUP.fullmatch(group):
            raise sheet.error(row, f'the group of {ticker} is "{group}", a failed look-up.')
        if (known := spellings.setdefault(group.casefold(), group)) != group:
            raise sheet.error(
                row, f'"{group}" and "{known}" differ only in case. Are they one group?'
            )
        if groups.setdefault(ticker, group) != group:
            raise sheet.error(
                row, f'{ticker} is in both "{groups[ticker]}" and "{group}". Keep one.'
            )
    return groups


def read_weights(path: str | os.PathLike[str], *, decimal: str | None = None) -> dict[str, float]:
    """Each ticker's weight, from a file with the columns ticker and weight. 25% is 0.25."""
    check_decimal(decimal)
    sheet, found = entries(path, WEIGHTS)

    def blame(place: int, cause: str) -> ValueError:
        return sheet.error(found[place][0], f"for {found[place][1]}, {cause}")

    percent = np.array(["%" in value for *_, value in found])
    cells = [value.replace("%", "").strip() for *_, value in found]
    values = parse_numbers(cells, decimal, sheet.dots_are_decimal, blame)
    if np.isnan(values).any():
        raise blame(int(np.isnan(values).argmax()), "the weight is missing. Write 0 for none.")
    if percent.any() and (unmarked := ~percent & (values != 0)).any():
        raise blame(int(unmarked.argmax()), "the weight has no % sign, and others do.")
    weights: dict[str, float] = {}
    for (row, ticker, _), value in zip(
        found, np.where(percent, values / 100, values).tolist(), strict=True
    ):
        if ticker in weights:
            raise sheet.error(row, f"{ticker} comes twice. Keep one line, with the whole position.")
        weights[ticker] = value
    return weights
