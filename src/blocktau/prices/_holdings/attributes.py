"""Reads what a statement says of each position beside its size: side, currency, date, account."""

import re
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from blocktau._cash import CURRENCY_CODES, HUNDREDTHS
from blocktau._types import Flags
from blocktau.prices._holdings.entries import Listing, headed, is_blank
from blocktau.prices._layout import headings
from blocktau.prices._layout.dates import parse_dates
from blocktau.prices._layout.names import keyword
from blocktau.prices._layout.numbers import CURRENCY, SIGNS

BOUGHT, SOLD = {"buy", "b", "bought", "bot", "kauf"}, {"sell", "sold", "sld", "verkauf"}
LONG, SHORT = {"long", "l", "1", *BOUGHT}, {"short", "s", "-1", "ss", "sellshort", *SOLD}
CODE = re.compile("|".join([*CURRENCY_CODES, *HUNDREDTHS]))
ACCOUNT = r"(sub)?(account|acct|konto|compte|depot|portfolio|broker|book|strategy|fund)"
NUMBERED = r"(number|nummer|name|no|nr|id|type)*"
LOT = r"type|lot.*|(open|purchase|acquisition)date|(date)?acquired"


def are_short(listing: Listing, is_negative: Flags, is_dated: bool) -> Flags:
    """Flag the positions that are negative, or short by a column of sides."""
    for column, heading in enumerate(map(keyword, listing.top)):
        words = [cell if cell == "-1" else keyword(cell) for cell in listing.cells(column)]
        if re.fullmatch("(is)?short(flag)?", heading):
            words = ["short" if word in ("y", "yes", "true", "1") else "" for word in words]
        is_named, known = heading in headings.SIDES_HELD, {*words} - {"", "cash", "margin"}
        # A lone S may be a size or a class of shares, and a lot is short or long term for tax.
        is_clear = re.search("long|short|^ls|type|position", heading) or max(map(len, words)) > 2
        is_shown = known & SHORT - {"-1"} and known <= LONG | SHORT and is_clear
        if not (is_named or is_shown) or re.search("term|period", heading):
            continue
        if is_dated and known & (BOUGHT | SOLD):
            raise listing.grid.error(None, "these are trades. List the positions of each date.")
        for k, word in enumerate(words):
            if word in LONG and is_negative[k]:
                raise listing.error_at(k, "the side is long, but the position is negative.")
            if is_named and word not in LONG | SHORT and not listing.entries[k].is_cash:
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
    texts = (" ".join(cells) for cells in zip(*map(listing.shown, columns), strict=True))
    signs = [match[0] if (match := re.search(CURRENCY, text)) else "" for text in texts]
    is_lone = any({*signs} <= {"", sign} for sign in ("$", "¥", "kr", "kr."))
    return [] if is_lone else [SIGNS.get(sign, sign) for sign in signs]


def dates_in(listing: Listing, date_format: str | None) -> Any:
    """Return each row's date, or 0 unless there are several."""
    columns = headed(listing.top, None, headings.STATEMENT_DATES)
    if not columns or len({*(cells := listing.cells(columns[0]))} - {""}) < 2:
        return 0
    error_at = partial(listing.error_at, setting="date_format")
    days = parse_dates(cells, date_format, error_at, listing.grid.first_day)
    return pd.DatetimeIndex(days).as_unit("us")


def check_one_book_a_date(listing: Listing, rows: pd.DataFrame, is_cash: Flags) -> None:
    """Refuse a ticker that is repeated in one lot, and a date that lists part of the book."""
    accounts, lots = (
        {
            f"{k}": listing.cells(k)
            for k, h in enumerate(listing.top)
            if re.fullmatch(kind, keyword(h))
        }
        for kind in (ACCOUNT + NUMBERED, LOT)
    )
    twice = rows[["ticker", "date", "short"]].assign(**accounts, **lots).duplicated()
    for names in accounts.values():  # a row for all accounts together repeats the others
        is_sum = pd.Series(names).str.contains(r"^$|total|^all\b|consolid|combined", case=False)
        twice |= is_sum & rows.duplicated(["ticker", "date", "short"], keep=False)
    if len(repeats := np.flatnonzero(twice & ~is_cash)):
        entry = listing.entries[repeats[0]]
        cause = f"{entry.ticker} comes twice. Keep one line, with the whole position."
        raise listing.grid.error(entry.row, cause)
    stated = rows[rows["currency"] != ""].drop_duplicates(["ticker", "currency"])
    if len(mixed := stated.index[stated["ticker"].duplicated()]):
        raise listing.error_at(mixed[0], "there are two currencies. Give each its own ticker.")
    days = np.sort(rows["date"].unique())
    is_sparse = rows.groupby("ticker")["date"].nunique().max() == 1 or len(rows) == len(days)
    last, before = (
        [{*np.array(names)[rows["date"] == day]} for names in accounts.values()]
        for day in np.resize(days[::-1], 2)
    )
    if len(days) > 1 and (
        (is_sparse and rows["ticker"].nunique() > 1) or any(map(set.__sub__, before, last))
    ):
        raise listing.grid.error(
            None,
            "the rows have several dates, but each does not list the whole book. If they are the "
            "days of purchase, remove that column. If the book changes, list every position of "
            "every account on each date, with 0 for one that was closed.",
        )
