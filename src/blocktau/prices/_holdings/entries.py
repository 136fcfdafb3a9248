"""Extracts the ticker and value of each row of a holdings file, skipping titles and notices."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from blocktau._cash import CURRENCY_CODES, is_cash
from blocktau.prices._files.containers import files_under
from blocktau.prices._files.grid import SAMPLE_ROWS, Grid, Row, cell_at, check_size
from blocktau.prices._files.opening import open_grids
from blocktau.prices._files.settings import Column, FileSettings, listed
from blocktau.prices._layout import headings
from blocktau.prices._layout.dates import is_date
from blocktau.prices._layout.names import keyword, label
from blocktau.prices._layout.numbers import MISSING, looks_numeric
from blocktau.prices._layout.settings import column_of, columns_headed

MAX_ROWS = 1_000_000
SHARES_ADVICE = (
    "these are numbers of shares, not amounts. Give the file as --quantities, or to read_positions."
)
NAMES = {"group": headings.GROUPS, "weight": headings.WEIGHTS, "quantity": headings.QUANTITIES}


class Entry(NamedTuple):
    """A row of a holdings file. `others` holds the non-blank `cells` beside ticker and value."""

    row: int
    ticker: str
    value: str
    others: Row
    cells: Row

    @property
    def is_cash(self) -> bool:
        return is_cash(self.ticker) or (is_blank(self.ticker) and any(map(is_cash, self.others)))


class Listing(NamedTuple):
    """The entries of a file, under the headings `top`. `column` is that of their values."""

    grid: Grid
    top: Row
    ticker_column: int
    column: int
    entries: list[Entry]

    def cells(self, column: int) -> list[str]:
        return [label(cell_at(entry.cells, column)) for entry in self.entries]

    def shown(self, column: int) -> list[str]:
        """The cells as a spreadsheet shows them, with the signs of their formats."""
        marks = (self.grid.mark(entry.row, column) for entry in self.entries)
        return [cell + mark for cell, mark in zip(self.cells(column), marks, strict=True)]

    def error_at(self, place: int, cause: str, setting: str | None = None) -> ValueError:
        entry = self.entries[place]
        return self.grid.error(entry.row, f"for {entry.ticker}, {cause}", setting)


def headed(row: Row, given: Column | None, names: tuple[str, ...]) -> list[int]:
    """Return the columns with the given heading, or else with the first of `names` that occurs."""
    if given is not None:
        return columns_headed(row, given) or [0] * str(given).isdecimal()
    words = [*map(meaning, row)]
    name = next((name for name in names if name in words), None)
    return [column for column, word in enumerate(words) if word == name]


def meaning(heading: str) -> str:
    """Normalise a heading, without a currency, and spelt out if it is like "Qty (Quantity)"."""
    word = keyword(re.sub(rf"\s(in )?({'|'.join(CURRENCY_CODES)})$", "", heading))
    spelt = keyword(heading.partition("(")[2])
    return spelt if word and len(word) < 20 and re.match(".*?".join(word), spelt[:40]) else word


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, a dash or "n/a". "NA" is not blank, because it is a ticker."""
    return not cell.strip("-\u2013\u2014") or cell.lower() == "n/a"


def is_prose(cell: str) -> bool:
    words = cell.split()
    return "\n" in cell or (len(words) > 3 and sum(map(str.islower, words)) > 1)


def is_remark(row: Row) -> bool:
    first, *others = (cell for cell in row if cell)
    return not others and (
        first.startswith("#") or first.count(" ") > 2 or (":" in first and " " in first)
    )


def entries(
    path: str | os.PathLike[str],
    what: str,
    ticker_column: Column | None,
    value_column: Column | None,
    settings: FileSettings,
    value_setting: str,
) -> Listing:
    """List the rows of a file of `what`, which is "group", "weight" or "quantity".

    `value_setting` is the caller's name for `value_column`, which an error must give.
    """

    def is_header(row: Row) -> bool:
        tickers = headed(row, ticker_column, headings.TICKERS)
        return len(row) > 1 and bool(tickers and headed(row, value_column, NAMES[what]))

    grid = only_grid(Path(path).expanduser(), what, settings, is_header)
    header = settings.header_of(grid)
    if what != "group" and ticker_column is value_column is None and is_wide(grid, header or 0):
        return one_row_a_date(grid, header or 0)
    if header is None:
        header = next((k for k in range(len(grid)) if is_header(grid.row(k))), None)
    if header is None or not (
        is_header(grid.row(header)) or None not in (ticker_column, value_column)
    ):
        widest = max(grid.first(SAMPLE_ROWS), key=len) if header is None else grid.row(header)
        if what == "weight" and headed(widest, None, NAMES["quantity"]):
            raise grid.error(header or 0, f"{SHARES_ADVICE} Or add the columns ticker and weight.")
        raise grid.error(
            header or 0,
            f"the header must name the columns ticker and {what}, and it has {listed(widest)}. Set "
            f"ticker_column and {value_setting}; and header_row, to 0 if there is none.",
            "ticker_column",
        )
    top = grid.row(header)

    def column(given: Column | None, names: tuple[str, ...], setting: str) -> int:
        if given is not None:
            return column_of(grid, header, top, given, setting)
        first, *more = headed(top, None, names)
        if more and names is not headings.TICKERS:
            raise grid.error(
                header,
                f'several columns are a "{keyword(top[first])}". Set {setting} to one.',
                setting,
            )
        return first

    columns = (
        column(ticker_column, headings.TICKERS, "ticker_column"),
        column(value_column, NAMES[what], value_setting),
    )
    if what == "weight" and meaning(cell_at(top, columns[1])) in NAMES["quantity"][:-2]:
        raise grid.error(header, SHARES_ADVICE)
    is_amount = value_column is None and meaning(top[columns[1]]) == "amount"
    if is_amount and headed(top, None, headings.AMOUNTS[1:]):
        cause = f"beside a value, the amount may be a number of shares. Set {value_setting} to one."
        raise grid.error(header, cause, value_setting)
    return Listing(grid, top, *columns, rows_under(grid, header, *columns, numeric=what != "group"))


def is_wide(grid: Grid, header: int) -> bool:
    """Whether each row is a date and then the size of each asset."""
    top, below = grid.row(header), grid.row(min(header + 1, len(grid) - 1))
    is_dated = is_date(below[0], None) and all(map(looks_numeric, filter(None, below[1:])))
    return (
        is_dated and len(top) > 1 and all(top[1:]) and not headed(top, None, headings.TICKERS[:4])
    )


def one_row_a_date(grid: Grid, header: int) -> Listing:
    check_size(grid.place, int(grid.widths.sum()), MAX_ROWS, "positions")
    top = grid.row(header)
    found = [
        Entry(k, label(top[j]), cell_at(row, j), (), (row[0], top[j], cell_at(row, j)))
        for k in range(header + 1, len(grid))
        for row in [grid.row(k)]
        for j in range(1, len(top))
    ]
    dots_are_decimal = grid.dots_are_decimal or bool(grid.numbers)
    return Listing(
        replace(grid, numbers=[], marks=[], dots_are_decimal=dots_are_decimal),
        ("date", "ticker", "size"),
        1,
        2,
        found,
    )


def only_grid(
    file: Path, what: str, settings: FileSettings, is_header: Callable[[Row], bool]
) -> Grid:
    if file.is_dir():
        raise ValueError(f"{file} is a folder. Give a file with the columns ticker and {what}.")
    stored, *others = files_under(file)
    if others:
        raise ValueError(f"{file} holds {len(others) + 1} files. Unpack it, and give one.")
    grid, *more = open_grids(stored, settings, is_header)
    if more:
        raise grid.error(
            None, f"{more[0].place} has the same columns. Set sheet to one of them.", "sheet"
        )
    check_size(file, len(grid), MAX_ROWS, "rows")
    return grid


def first_table(grid: Grid, top: Row, rows: dict[int, Row]) -> dict[int, Row]:
    """Drop a second table of trades. A second table of positions is refused, and not lost."""
    for k, row in rows.items():
        if (
            len(row) > 1
            and not any(map(looks_numeric, row))
            and headed(row, None, headings.TICKERS[:5])
        ):
            if not re.search("trade|transaction|settle", keyword("".join({*row} - {*top}))):
                raise grid.error(k, "a second table begins. Give all positions the same columns.")
            return {j: rows[j] for j in rows if j < k}
    return rows


def balances(
    grid: Grid, top: Row, rows: dict[int, Row], ticker_column: int, column: int
) -> dict[int, Row]:
    """Rewrite a later table of balances in currencies as rows of cash, under the first's headings.

    Such a table has a column of sizes but no tickers, and each of its rows names a currency.
    """
    rewritten, own_top, size = {}, None, (meaning(cell_at(top, column)),)
    for k, row in rows.items():
        if not any(map(looks_numeric, row)) and size[0] and headed(row, None, size):
            own_top = None if headed(row, None, headings.TICKERS[:5]) else row
            if own_top:
                continue
        codes = [cell for cell in row if cell in CURRENCY_CODES]
        if own_top and codes:
            # A heading such as "Value in USD" names the account's currency, which each row repeats.
            code = next((code for code in codes if code not in " ".join(own_top)), codes[0])
            cells = [code if meaning(heading) in headings.CURRENCIES else "" for heading in top]
            cells[ticker_column] = f"Cash {code}"
            own_column = headed(own_top, None, size)[0]
            if own_top[own_column].endswith(CURRENCY_CODES) and code not in own_top[own_column]:
                cause = f"the cash in {code} is valued in another currency. Read the quantities."
                raise grid.error(k, cause)
            cells[column] = cell_at(row, own_column)
            rewritten[k] = tuple(cells)
        elif not (own_top and any(keyword(cell) == "total" for cell in row)):
            rewritten[k] = row
    return rewritten


def is_swept_cash(top: Row, row: Row) -> bool:
    """Whether a row has no quantity, and is described as a deposit."""
    has_quantity = all(cell_at(row, k) for k in headed(top, None, headings.QUANTITIES))
    return (
        not has_quantity
        and re.search(r"(?i)\b(sweep|deposit|money market)", " ".join(row)) is not None
    )


def without_notice(
    grid: Grid, rows: dict[int, Row], ticker_column: int, value_column: int, numeric: bool
) -> dict[int, Row]:
    """Drop a closing notice, such as a disclaimer, from the rows.

    A notice starts with prose, or with a title after an empty line.
    """

    def is_sentence(row: Row) -> bool:
        """Whether a row is prose. A sentence split at its commas continues in lower case."""
        goes_on = len(row) > 1 and row[1][:1].islower() and " " in row[0]
        is_full = len(row) > 2 and all(row[:2]) and not goes_on
        return (goes_on or not is_full) and is_prose(" ".join(row) if goes_on else row[0])

    def is_position(row: Row) -> bool:
        value = cell_at(row, value_column)
        if numeric:
            return looks_numeric(value) or value.lower() in MISSING - {""}
        return bool(value and cell_at(row, ticker_column)) and not is_sentence(row)

    last = max((k for k, row in rows.items() if is_position(row)), default=0)
    tail = [k for k in rows if k > last]
    start = next((k for k in tail if is_remark(rows[k]) or is_sentence(rows[k])), len(grid))
    if tail and start < len(grid) and grid.lines[tail[0]] > grid.lines[tail[0] - 1] + 1:
        start = tail[0]
    return {k: row for k, row in rows.items() if k < start}


def rows_under(
    grid: Grid, header: int, ticker_column: int, value_column: int, numeric: bool
) -> list[Entry]:
    top, found = grid.row(header), []
    rows = {k: row for k in range(header + 1, len(grid)) if (row := grid.row(k)) != top}
    if numeric:
        rows = balances(grid, top, first_table(grid, top, rows), ticker_column, value_column)
    for k, row in without_notice(grid, rows, ticker_column, value_column, numeric).items():
        if is_remark(row):
            continue
        if any(row[len(top) :]):
            raise grid.error(
                k, "there are more fields than headings. Does a value hold the separator?"
            )
        others = [c for j, c in enumerate(row) if j not in (ticker_column, value_column)]
        ticker, value = label(cell_at(row, ticker_column)), label(cell_at(row, value_column))
        if numeric and is_swept_cash(top, row) and not is_cash(ticker):
            ticker = "Cash"
        found.append(Entry(k, ticker, value, tuple(c for c in others if not is_blank(c)), row))
    if not found:
        raise grid.error(header, "no ticker follows the header.")
    return found
