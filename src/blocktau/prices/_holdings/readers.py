"""Files with one value for each ticker: its group, or its weight."""

import os
import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from blocktau.prices._files.grid import Grid
from blocktau.prices._holdings.entries import Entry, entries, is_blank
from blocktau.prices._holdings.totals import is_named_total, says_total, without_totals
from blocktau.prices._layout.numbers import parse_numbers
from blocktau.prices._settings import Column, FileSettings

NO_GROUP = re.compile(r"#n/?[a-z]|#[a-z/0]+[!?]|n/a|nan|null|-+", re.IGNORECASE)
# Punctuation, unless it parts two numbers as in 1-5, or ends a rating as in AA-.
PUNCTUATION = re.compile(r"(?<!\d)[^\w+<>=#%*]|[^\w+<>=#%*](?!\d)|_")


def spelling(group: str) -> str:
    """What is left of a name without its case, width, spaces and punctuation."""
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
    """Each ticker's group, from a file with the columns ticker and group.

    Rows of totals, and cash without a group, are left out. The settings are as for `read_prices`.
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
    """Each ticker's weight, from a file with the columns ticker and weight. 25% is 0.25.

    Rows of totals are left out. Cash stays, since the other weights may be shares of a whole that
    holds it. The settings are as for `read_prices`.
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
