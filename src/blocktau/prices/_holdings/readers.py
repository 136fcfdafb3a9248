"""Readers for files that give each ticker's group or weight."""

import os
import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from blocktau.prices._files.grid import Grid
from blocktau.prices._files.settings import Column, FileSettings
from blocktau.prices._holdings.entries import Entry, entries, is_blank
from blocktau.prices._holdings.totals import is_named_total, says_total, without_totals
from blocktau.prices._layout.numbers import parse_numbers

NO_GROUP = re.compile(r"#n/?[a-z]|#[a-z/0]+[!?]|n/a|nan|null|-+", re.IGNORECASE)
# Matches punctuation, except between two digits as in 1-5. `spelling` also keeps the final minus of
# a rating such as AA-.
PUNCTUATION = re.compile(r"(?<!\d)[^\w+<>=#%*]|[^\w+<>=#%*](?!\d)|_")


def spelling(group: str) -> str:
    """Normalise a group's name by removing case, character width, spaces and punctuation."""
    text = re.sub(r"\band\b", "&", unicodedata.normalize("NFKC", group).casefold())
    return (PUNCTUATION.sub("", text).rstrip("*") or text) + "-" * text.endswith("-")


def check_complete(grid: Grid, entry: Entry, what: str) -> None:
    if not entry.ticker:
        raise grid.error(entry.row, "the ticker is missing.")
    if not entry.value:
        raise grid.error(entry.row, f"the {what} of {entry.ticker} is missing.")


def read_groups(
    path: str | os.PathLike[str],
    *,
    ticker_column: Column | None = None,
    group_column: Column | None = None,
    header_row: int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> dict[str, str]:
    r"""Read each ticker's group from a file with the columns ticker and group.

    Rows of totals are left out, and so is cash without a group. In a setting, a column is given by
    its heading, or by its number from 1.

    Args:
        path: A CSV, TSV, Excel or Parquet file.
        ticker_column: The column of tickers, if its heading is unusual.
        group_column: The column of groups, if its heading is unusual.
        header_row: The number of the line with the headings, from 1; or 0 if there is none.
        sheet: The one sheet of a workbook to read, by name or by number from 1.
        encoding: The encoding of a text file, such as "gbk". By default it is detected.
        separator: The character between the cells of a text file. By default it is detected.

    Returns:
        The group of each ticker, in the order of the file.

    Raises:
        ValueError: If a group is missing, is spelled in two ways, or is one of two for a ticker.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("groups.csv").write_text("Symbol,Sector\nING,banks\nSHEL,energy\n")
        >>> bt.read_groups("groups.csv")
        {'ING': 'banks', 'SHEL': 'energy'}
    """
    settings = FileSettings(header_row, sheet, encoding, separator)
    grid, found, _ = entries(path, "group", ticker_column, group_column, settings)
    groups: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for entry in found:
        row, ticker, group, _ = entry
        needs_none = entry.is_cash or says_total(entry)
        is_total = is_named_total(entry, entry is found[-1])
        if is_total or (is_blank(group) and needs_none) or (entry.is_cash and is_blank(ticker)):
            continue
        check_complete(grid, entry, "group")
        if NO_GROUP.fullmatch(group):
            raise grid.error(row, f'the group of {ticker} is "{group}", a failed look-up.')
        if (known := spellings.setdefault(spelling(group), group)) != group:
            raise grid.error(
                row,
                f'"{group}" and "{known}" differ only in case, punctuation or width. Spell one '
                "group one way.",
            )
        if groups.setdefault(ticker, group) != group:
            raise grid.error(
                row, f'{ticker} is in both "{groups[ticker]}" and "{group}". Keep one.'
            )
    if not groups:
        raise grid.error(None, "no ticker has a group.")
    return groups


def read_weights(
    path: str | os.PathLike[str],
    *,
    decimal: str | None = None,
    ticker_column: Column | None = None,
    weight_column: Column | None = None,
    header_row: int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> dict[str, float]:
    r"""Read each ticker's weight from a file with the columns ticker and weight.

    Rows of totals are left out. Cash stays, since the other weights may be shares of a whole that
    includes it. In a setting, a column is given by its heading, or by its number from 1.

    Args:
        path: A CSV, TSV, Excel or Parquet file.
        decimal: The decimal mark, "." or ",", if no number shows which it is.
        ticker_column: The column of tickers, if its heading is unusual.
        weight_column: The column of weights or amounts, if its heading is unusual.
        header_row: The number of the line with the headings, from 1; or 0 if there is none.
        sheet: The one sheet of a workbook to read, by name or by number from 1.
        encoding: The encoding of a text file, such as "gbk". By default it is detected.
        separator: The character between the cells of a text file. By default it is detected.

    Returns:
        The weight of each ticker, in the order of the file. 25% is read as 0.25.

    Raises:
        ValueError: If a weight is missing or is no number, or if a ticker comes twice.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("book.csv").write_text("ticker,weight\nING,25%\nSHEL,75%\nTotal,100%\n")
        >>> bt.read_weights("book.csv")
        {'ING': 0.25, 'SHEL': 0.75}
    """
    settings = FileSettings(header_row, sheet, encoding, separator, decimal)
    grid, found, column = entries(path, "weight", ticker_column, weight_column, settings)

    def error_at(place: int, cause: str) -> ValueError:
        return grid.error(found[place].row, f"for {found[place].ticker}, {cause}")

    texts = [entry.value.replace("%", "").strip() for entry in found]
    stored = grid.stored_numbers(np.array([entry.row for entry in found]), [column])
    cells = pa.array(texts, pa.string())
    cells = cells if stored is None else pc.if_else(np.isnan(stored), cells, "")
    values = parse_numbers(
        lambda: [cells], stored, len(found), decimal, grid.dots_are_decimal, error_at
    )
    kept = without_totals(grid, found, values)
    in_percent = any("%" in found[k].value for k in kept)
    weights: dict[str, float] = {}
    for k in kept:
        entry, value = found[k], float(values[k])
        if entry.is_cash and is_blank(entry.ticker):
            entry = entry._replace(ticker="Cash")
        check_complete(grid, entry, "weight")
        if np.isnan(value):
            raise error_at(k, "the weight is missing. Write 0 for none.")
        if in_percent and value != 0 and "%" not in entry.value:
            raise error_at(k, "the weight has no % sign, and others do.")
        if entry.ticker in weights and not entry.is_cash:
            raise grid.error(
                entry.row, f"{entry.ticker} comes twice. Keep one line, with the whole position."
            )
        weights[entry.ticker] = weights.get(entry.ticker, 0) + (
            value / 100 if in_percent else value
        )
    if not weights:
        raise grid.error(None, "there are totals, but no positions.")
    return weights
