"""Reads a statement's positions: their sizes, sides, accounts, currencies and dates."""

import re
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from blocktau._cash import CURRENCY_CODES, HUNDREDTHS
from blocktau._types import Flags, Floats
from blocktau.prices._files.grid import cell_at
from blocktau.prices._holdings.entries import NAMES, Listing, headed, is_blank
from blocktau.prices._holdings.totals import without_totals
from blocktau.prices._layout import headings
from blocktau.prices._layout.dates import parse_dates
from blocktau.prices._layout.names import keyword
from blocktau.prices._layout.numbers import CURRENCY, parse_numbers

LONG, SHORT = {"long", "l", "buy", "b", "kauf", "achat"}, {"short", "s", "sell", "verkauf", "vente"}
CODE = re.compile("|".join([*CURRENCY_CODES, *HUNDREDTHS]))
SIGNS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "Ł": "GBP", "¥": "JPY", "₹": "INR"}
SIGNS |= {"₩": "KRW", "R$": "BRL", "C$": "CAD", "A$": "AUD", "HK$": "HKD", "S$": "SGD"}
ACCOUNT = re.compile(
    "(sub|client)?(account|acct|konto|compte|depot|portfolio|broker|custodian|book|strategy|fund)"
    "(number|nummer|name|no|nr|id|type)*"
)


class Statement(NamedTuple):
    """The result of `read_positions`.

    Attributes:
        sizes: The size of each ticker's position, with a short one negative. If the file has
            several dates, it is a DataFrame with a row for each, and zero for an asset not listed.
        currencies: The currency of each ticker, where the file gives one.
        units: The currencies that the sizes are in. It is empty unless they are stated amounts.
        values: The last market value that the file states for each ticker, beside a quantity.
    """

    sizes: Any
    currencies: dict[str, str]
    units: list[str]
    values: dict[str, float]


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
    sizes = numbers_in(listing, listing.column, decimal)
    if not (kept := without_totals(listing, sizes)):
        raise listing.grid.error(None, "there are totals, but no positions.")
    listing, sizes = listing._replace(entries=[listing.entries[k] for k in kept]), sizes[kept]
    # The other of quantity and value may alone carry the sign, or stand for a quantity of cash.
    beside = headed(
        listing.top, None, headings.AMOUNTS if what == "quantity" else NAMES["quantity"]
    )
    other = np.full(len(sizes), np.nan)
    for column in {*beside[:1]} - {listing.column}:
        other = stated_numbers(listing, column, decimal)
    if what == "quantity":
        sizes = np.where([e.is_cash for e in listing.entries] & ~np.isnan(other), other, sizes)
    in_percent = any("%" in entry.value for entry in listing.entries)
    for k, entry in enumerate(listing.entries):
        if is_blank(entry.ticker) and not entry.is_cash:
            raise listing.grid.error(entry.row, "the ticker is missing.")
        if np.isnan(sizes[k]):
            raise listing.error_at(k, f"the {what} is missing. Write 0 for none.")
        if in_percent and sizes[k] != 0 and "%" not in entry.value:
            raise listing.error_at(k, f"the {what} has no % sign, and others do.")
    is_short = are_short(listing, (sizes < 0) | (other < 0))
    sizes = np.where(is_short, -1, 1) * np.abs(sizes) / (100 if in_percent else 1)

    signed, coded = signs_in(listing, [listing.column]), codes_in(listing)
    currencies = coded or signs_in(listing, [listing.column, *beside]) or [""] * len(sizes)
    tickers = [e.ticker if not is_blank(e.ticker) else "Cash" for e in listing.entries]
    rows = pd.DataFrame(
        {"ticker": tickers, "size": sizes, "currency": currencies, "short": is_short}
    )
    rows = rows.assign(date=dates_in(listing, date_format), value=np.copysign(other, sizes))
    rows = checked_for_repeats(listing, rows)
    table = rows.pivot_table(
        "size", "date", "ticker", "sum", fill_value=0.0, sort=False
    ).sort_index()
    heading = listing.top[listing.column]
    are_shares = (
        in_percent or "%" in heading or np.isclose(table.iloc[-1].sum(), [1, 100], 0.02).any()
    )
    units = (
        CODE.findall(heading)[:1]
        or signed
        or ([] if are_shares or "base" in heading.lower() else coded)
    )
    last = rows[rows["date"] == table.index[-1]].dropna(subset="value")
    return Statement(
        table.rename_axis(columns=None) if len(table) > 1 else table.iloc[0].to_dict(),
        dict(rows.loc[rows["currency"] != "", ["ticker", "currency"]].to_numpy().tolist()),
        sorted({*units} - {""}) if what == "weight" else [],
        last.groupby("ticker")["value"].sum().to_dict() if what == "quantity" else {},
    )


def stated_numbers(listing: Listing, column: int, decimal: str | None) -> Floats:
    """Read a column that only supports another. If it is not all numbers, keep just its signs."""
    try:
        return numbers_in(listing, column, decimal)
    except ValueError:
        is_negative = [
            re.search(r"^\D*[-(\u2212].*\d|\d-$", cell) for cell in listing.cells(column)
        ]
        return np.where(np.array(is_negative, bool), -np.inf, np.nan)


def are_short(listing: Listing, is_negative: Flags) -> Flags:
    """Flag the positions that are negative, or short by a column of sides."""
    for column, heading in enumerate(map(keyword, listing.top)):
        words = [*map(keyword, listing.cells(column))]
        is_plain = "short" in words and {*words} <= {"long", "short", "", "cash", "margin"}
        # For tax, a lot is held for a long or a short term.
        if heading in headings.SIDES_HELD or (is_plain and not re.search("term|period", heading)):
            for k, word in enumerate(words):
                if word in LONG and is_negative[k]:
                    raise listing.error_at(k, "the side is long, but the position is negative.")
                if word not in LONG | SHORT and not (is_plain or listing.entries[k].is_cash):
                    raise listing.error_at(k, f'the side must be long or short, not "{word}".')
            is_negative = is_negative | np.isin(words, [*SHORT])
    return is_negative


def codes_in(listing: Listing) -> list[str]:
    """Return each row's currency, from the column of currencies with the most variety."""
    found = [
        ["" if is_blank(cell) else cell if cell in HUNDREDTHS else cell.upper() for cell in cells]
        for column, heading in enumerate(listing.top)
        if column != listing.ticker_column and any(cells := listing.cells(column))
        if keyword(heading) in headings.CURRENCIES or all(map(CODE.fullmatch, filter(None, cells)))
    ]
    return max(found, key=lambda codes: len({*codes} - {""}), default=[])


def signs_in(listing: Listing, columns: list[int]) -> list[str]:
    """Return each row's currency by the sign on its numbers. A lone $, ¥ or kr shows none."""
    texts = (" ".join(cell_at(e.cells, column) for column in columns) for e in listing.entries)
    signs = [match[0] if (match := re.search(CURRENCY, text)) else "" for text in texts]
    is_lone = any({*signs} <= {"", sign} for sign in ("$", "¥", "kr", "kr."))
    return [] if is_lone else [SIGNS.get(sign, sign) for sign in signs]


def dates_in(listing: Listing, date_format: str | None) -> Any:
    columns = headed(listing.top, None, headings.STATEMENT_DATES)
    if not columns or len({*(cells := listing.cells(columns[0]))} - {""}) < 2:
        return 0
    error_at = partial(listing.error_at, setting="date_format")
    days = parse_dates(cells, date_format, error_at, listing.grid.first_day)
    return pd.DatetimeIndex(days).as_unit("us")


def checked_for_repeats(listing: Listing, rows: pd.DataFrame) -> pd.DataFrame:
    """Refuse a ticker that is repeated, unless its rows differ in date, account or side."""
    is_cash = np.array([entry.is_cash for entry in listing.entries])
    if rows["currency"][is_cash].nunique() > 1:
        is_plain = is_cash & ~rows["ticker"].str.contains(CODE)
        rows["ticker"] = rows["ticker"].mask(is_plain, ("Cash " + rows["currency"]).str.strip())
    accounts = {
        str(k): listing.cells(k) for k, h in enumerate(listing.top) if ACCOUNT.fullmatch(keyword(h))
    }
    keys = rows[["ticker", "date", "short"]].assign(**accounts)
    if (twice := keys.duplicated().to_numpy() & ~is_cash).any():
        entry = listing.entries[twice.argmax()]
        raise listing.grid.error(
            entry.row, f"{entry.ticker} comes twice. Keep one line, with the whole position."
        )
    stated = rows[rows["currency"] != ""].drop_duplicates(["ticker", "currency"])
    if len(twice := stated.index[stated["ticker"].duplicated()]):
        raise listing.error_at(twice[0], "there are two currencies. Give each its own ticker.")
    if rows["date"].nunique() > 1 and (rows.groupby("ticker")["date"].nunique() == 1).all():
        raise listing.grid.error(
            None,
            "the rows have several dates, and no ticker has two. If they are the days of purchase, "
            "remove that column. For a book that changes, list every position on each date.",
        )
    return rows
