"""Readers for files that give each ticker's group or weight."""

import os
import re
import unicodedata
from typing import Any

from blocktau.prices._files.settings import Column, FileSettings
from blocktau.prices._holdings.entries import entries, is_blank
from blocktau.prices._holdings.positions import Statement, statement_of
from blocktau.prices._holdings.totals import is_named_total, says_total

NO_GROUP = re.compile(r"#n/?[a-z]|#[a-z/0]+[!?].*|n/a|nan|null|-+", re.IGNORECASE)
# Matches punctuation, except between two digits as in 1-5. `spelling` also keeps the final minus of
# a rating such as AA-.
PUNCTUATION = re.compile(r"(?<!\d)[^\w+<>=#%*]|[^\w+<>=#%*](?!\d)|_")


def spelling(group: str) -> str:
    """Normalise a group's name by removing case, character width, spaces and punctuation."""
    text = re.sub(r"\band\b", "&", unicodedata.normalize("NFKC", group).casefold())
    return (PUNCTUATION.sub("", text).rstrip("*") or text) + "-" * text.endswith("-")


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
    grid, *_, found = entries(path, "group", ticker_column, group_column, settings, "group_column")
    groups: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for entry in found:
        row, ticker, group, *_ = entry
        needs_none = entry.is_cash or says_total(entry)
        is_total = is_named_total(entry, entry is found[-1])
        if is_total or (is_blank(group) and needs_none) or (entry.is_cash and is_blank(ticker)):
            continue
        if not (ticker and group):
            raise grid.error(row, f"the {f'group of {ticker}' if ticker else 'ticker'} is missing.")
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
    date_format: str | None = None,
) -> Any:
    r"""Read each ticker's weight from a file with the columns ticker and weight.

    The file is read as `read_positions` reads it. In a setting, a column is given by its heading,
    or by its number from 1.

    Args:
        path: A CSV, TSV, Excel or Parquet file.
        decimal: The decimal mark, "." or ",", if no number shows which it is.
        ticker_column: The column of tickers, if its heading is unusual.
        weight_column: The column of weights or amounts, if its heading is unusual.
        header_row: The number of the line with the headings, from 1; or 0 if there is none.
        sheet: The one sheet of a workbook to read, by name or by number from 1.
        encoding: The encoding of a text file, such as "gbk". By default it is detected.
        separator: The character between the cells of a text file. By default it is detected.
        date_format: The form of the dates, as for `strptime`, if day and month are ambiguous.

    Returns:
        The weight of each ticker, in the order of the file. 25% is read as 0.25. If the file has
        several dates, a DataFrame with a row for each.

    Raises:
        ValueError: If a weight is missing or is no number, if a ticker comes twice in one
            account, or if the weights are amounts in several currencies.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("book.csv").write_text("ticker,weight\nING,25%\nSHEL,75%\nTotal,100%\n")
        >>> bt.read_weights("book.csv")
        {'ING': 0.25, 'SHEL': 0.75}
    """
    settings = FileSettings(header_row, sheet, encoding, separator, decimal)
    listing = entries(path, "weight", ticker_column, weight_column, settings, "weight_column")
    statement = statement_of(listing, "weight", decimal, date_format)
    if len(statement.units) > 1:
        raise ValueError(
            f"{path}: amounts in the currencies {', '.join(statement.units)} cannot be added. "
            "Convert them, or give `blocktau risk` the exchange rates, with --fx and --currency."
        )
    return statement.sizes


def read_positions(
    path: str | os.PathLike[str],
    size: str = "quantity",
    *,
    ticker_column: Column | None = None,
    size_column: Column | None = None,
    date_format: str | None = None,
    **settings: Any,
) -> Statement:
    r"""Read the positions of a broker's statement, with their currencies.

    A position is short if its side says so, or if its quantity or its value is negative. A ticker's
    positions in several accounts are added. Rows of totals are left out, and cash stays.

    Args:
        path: A CSV, TSV, Excel or Parquet file, with a row for each position.
        size: "quantity" to read numbers of shares, or "weight" to read weights or amounts.
        ticker_column: The column of tickers, by heading or by number from 1, if it is unusual.
        size_column: The same for the column of sizes.
        date_format: The form of the dates, as for `strptime`, if day and month are ambiguous.
        **settings: `decimal`, `header_row`, `sheet`, `encoding` and `separator`, as in
            `read_weights`.

    Returns:
        A `Statement`, whose `sizes` and `currencies` are arguments for `blocktau.risk.forecast`.

    Raises:
        ValueError: If a size is missing or is no number, or if a ticker comes twice in one account.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("book.csv").write_text("Symbol,Side,Qty,Ccy\nING,long,90,EUR\nBP,short,50,GBp")
        >>> bt.read_positions("book.csv")[:2]
        ({'ING': 90.0, 'BP': -50.0}, {'ING': 'EUR', 'BP': 'GBp'})
    """
    if size not in ("quantity", "weight"):
        raise ValueError(f'size must be "quantity" or "weight", not {size!r}.')
    given = FileSettings(**settings)
    listing = entries(path, size, ticker_column, size_column, given, "size_column")
    return statement_of(listing, size, given.decimal, date_format)
