"""Reads a statement's positions: their sizes, sides, accounts, currencies and dates."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from blocktau._types import Floats
from blocktau.prices._holdings.attributes import (
    CODE,
    are_short,
    check_one_book_a_date,
    codes_in,
    dates_in,
    signs_in,
)
from blocktau.prices._holdings.entries import Listing, headed, is_blank
from blocktau.prices._holdings.totals import without_totals
from blocktau.prices._layout import headings
from blocktau.prices._layout.names import keyword
from blocktau.prices._layout.numbers import parse_numbers

MOST_LEVERAGE = 10
NOT_HELD = {"closed", "cancelled", "canceled", "expired", "liquidated", "matured", "soldout"}


class Statement(NamedTuple):
    """The result of `read_positions`.

    Attributes:
        sizes: The size of each ticker's position, with a short one negative. If the file has
            several dates, it is a DataFrame with a row for each, and zero for an asset not listed.
        currencies: The currency of each ticker, where the file gives one.
        units: The currencies that the sizes are in. It is empty unless they are stated amounts.
        values: The last market value that the file states for each ticker, beside a quantity.
        weights_as: "fractions" or "percent", if the file shows that its weights are percentages.
        beside: The file's other columns of numbers, each by ticker. They are given only if `units`
            rests on a column of currencies, which may describe the prices and not the amounts.
    """

    sizes: Any
    currencies: dict[str, str]
    units: list[str]
    values: dict[str, float]
    weights_as: str | None = None
    beside: tuple[dict[str, float], ...] = ()


def numbers_in(listing: Listing, column: int, decimal: str | None) -> Floats:
    grid, rows = listing.grid, np.array([entry.row for entry in listing.entries])
    stored = grid.stored_numbers(rows, [column])
    cells = pa.array([cell.replace("%", "").strip() for cell in listing.cells(column)], pa.string())
    cells = cells if stored is None else pc.if_else(np.isnan(stored), cells, "")
    return parse_numbers(
        lambda: [cells], stored, len(rows), decimal, grid.dots_are_decimal, listing.error_at
    )


def statement_of(
    listing: Listing, what: str, decimal: str | None, date_format: str | None
) -> Statement:
    text = " ".join(cell for entry in listing.entries[:200] for cell in entry.cells)
    shown = re.search(r"\d,\d{3}(\.)\d|\d\.\d{3}(,)\d", text)  # any number may show the mark
    decimal = decimal or (shown and (shown[1] or shown[2]))
    sizes = numbers_in(listing, listing.column, decimal)
    if not (kept := without_totals(listing, sizes)):
        raise listing.grid.error(None, "there are totals, but no positions.")
    listing, sizes = listing._replace(entries=[listing.entries[k] for k in kept]), sizes[kept]
    # The other of quantity and value may alone carry the sign, or stand for a quantity of cash.
    names = headings.AMOUNTS if what == "quantity" else headings.QUANTITIES
    beside = [k for k in headed(listing.top, None, names)[:1] if k != listing.column]
    other = stated_numbers(listing, beside[0], decimal) if beside else np.full(len(sizes), np.nan)
    coded, is_cash = codes_in(listing), np.array([entry.is_cash for entry in listing.entries])
    currencies = np.array(
        coded or signs_in(listing, [listing.column, *beside]) or [""] * len(sizes)
    )
    if what == "quantity":
        of_values = CODE.findall(listing.top[beside[0]]) if beside else []
        is_own_value = np.isfinite(other) & (
            np.isin(currencies, ["", *of_values]) | (not of_values)
        )
        sizes = np.where(is_cash & is_own_value, other, sizes)
        for column in headed(listing.top, None, headings.MULTIPLIERS):
            sizes *= np.nan_to_num(numbers_in(listing, column, decimal), nan=1)
    in_percent = any("%" in entry.value for entry in listing.entries)
    check_entries(listing, sizes, what, in_percent)
    check_held(listing, sizes, what)
    dates = dates_in(listing, date_format)
    is_short = are_short(listing, (sizes < 0) | (other < 0), np.ndim(dates) > 0)
    sizes = np.where(is_short, -1, 1) * np.abs(sizes) / (100 if in_percent else 1)

    tickers = pd.Series(["Cash" if is_blank(e.ticker) else e.ticker for e in listing.entries])
    if len({*currencies[is_cash]}) > 1:
        tickers = tickers.mask(is_cash & ~tickers.str.contains(CODE), "Cash " + currencies)
    if what == "quantity" and (priced := headed(listing.top, None, headings.CLOSES[:-1])):
        at_price = np.where(is_cash, np.nan, sizes * stated_numbers(listing, priced[0], decimal))
        check_values(listing, at_price, other, currencies)
        other = other if np.isfinite(other).any() else at_price
    rows = pd.DataFrame({"ticker": tickers.str.strip(), "size": sizes, "currency": currencies})
    rows = rows.assign(short=is_short, date=dates, value=np.copysign(other, sizes))
    check_one_book_a_date(listing, rows, is_cash)
    table = rows.pivot_table("size", "date", "ticker", "sum", fill_value=0.0, sort=False)
    table, heading = table.sort_index().rename_axis(columns=None), listing.top[listing.column]
    is_whole = np.isclose(table.iloc[-1].sum(), [1, 100], 0.02).any()
    last = rows[rows["date"] == table.index[-1]]
    statement = Statement(
        table if len(table) > 1 else table.iloc[0].to_dict(),
        dict(rows.loc[rows["currency"] != "", ["ticker", "currency"]].to_numpy().tolist()),
        [],
        {},
    )
    if what == "quantity":
        values = last.dropna(subset="value").groupby("ticker")["value"].sum()
        return statement._replace(values=values.to_dict())
    if any("%" in cell for cell in listing.shown(listing.column)):
        return statement._replace(weights_as="fractions")
    if re.search("%|percent", heading.lower()):
        # Under such a heading, some files have fractions all the same.
        is_percent = table.iloc[-1].abs().sum() > MOST_LEVERAGE
        return statement._replace(weights_as="percent" if is_percent else None)
    if units := CODE.findall(heading)[:1] or signs_in(listing, [listing.column]):
        return statement._replace(units=sorted(set(units) - {""}))
    if is_whole or "base" in heading.lower() or not any(coded):
        return statement
    others = set(range(len(listing.top))) - {listing.ticker_column, listing.column}
    numbers = (pd.Series(stated_numbers(listing, k, decimal))[last.index] for k in sorted(others))
    sums = [column.groupby(last["ticker"]).sum() for column in numbers if np.isfinite(column).any()]
    beside_sizes = tuple(column.to_dict() for column in sums)
    return statement._replace(units=sorted(set(coded) - {""}), beside=beside_sizes)


def check_entries(listing: Listing, sizes: Floats, what: str, in_percent: bool) -> None:
    for k, entry in enumerate(listing.entries):
        if is_blank(entry.ticker) and not entry.is_cash:
            raise listing.grid.error(entry.row, "the ticker is missing.")
        if re.match(r"(long|short)s?( positions?)?$", entry.ticker, re.I) and not sizes[k] > 0:
            raise listing.error_at(k, "remove this title, and make each short position negative.")
        if np.isnan(sizes[k]):
            raise listing.error_at(k, f"the {what} is missing. Write 0 for none.")
        if in_percent and sizes[k] != 0 and "%" not in entry.value:
            raise listing.error_at(k, f"the {what} has no % sign, and others do.")
        if {"put", "call"} & {*map(str.lower, entry.others)}:
            raise listing.error_at(k, "this is an option. Give its delta in shares of the asset.")
    if headed(listing.top, None, ("shortquantity", "shortqty", "shortvalue", "shortmarketvalue")):
        raise listing.grid.error(None, "the short positions have a column of their own. Merge it.")


def check_values(listing: Listing, at_price: Floats, values: Floats, currencies: Any) -> None:
    """Refuse a value far above quantity times price, where others in its currency match."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.abs(values / at_price)
    matching = currencies[np.abs(ratios - 1) < 0.01]
    for k in np.flatnonzero(np.isfinite(ratios) & (ratios > 1.9) & np.isin(currencies, matching)):
        raise listing.error_at(
            int(k),
            f"the value is {ratios[k]:.4g} times quantity times price. Add a column `multiplier`; "
            "or a column `currency`, if the price is in another.",
        )


def check_held(listing: Listing, sizes: Floats, what: str) -> None:
    """Refuse a position that a status, or a date that only some rows have, marks as closed."""
    ends = headed(listing.top, None, headings.END_DATES)
    dates = listing.cells(ends[0]) if ends else []
    for k, entry in enumerate(listing.entries):
        has_ended = any(map(is_blank, dates)) and not is_blank(dates[k])
        if sizes[k] != 0 and (has_ended or NOT_HELD & set(map(keyword, entry.others))):
            cause = f"the position is closed. Remove the line, or write 0 as its {what}."
            raise listing.error_at(k, cause)


def stated_numbers(listing: Listing, column: int, decimal: str | None) -> Floats:
    """Read a column that only supports another. If it is not all numbers, keep just its signs."""
    try:
        return numbers_in(listing, column, decimal)
    except ValueError:
        signs = [re.search(r"^\D*[-(\u2212].*\d|\d-$", cell) for cell in listing.cells(column)]
        return np.where(np.array(signs, bool), -np.inf, np.nan)
