"""Separates the rows of totals in a broker's statement from its positions."""

import re

import numpy as np

from blocktau._types import Floats
from blocktau.prices._holdings.entries import Entry, Listing, is_blank
from blocktau.prices._layout.names import is_symbol
from blocktau.prices._layout.numbers import looks_numeric

WORD = (
    r"(sub|sous|zwischen|gesamt)?[- ]?(totals?|totale?|totaal|totalt|totaux|summ[ae]|sum)"
    r"|gesamt(wert)?|insgesamt|итого|всего|合计|总计|小计|合計|総計|합계"
)
OF_WHAT = r"(accounts?|grand|portfolio|net|overall|positions?|holdings|assets|value|market|général)"
HAS_THE_WORD = re.compile(rf"(.*\s)?({WORD})\b.*", re.IGNORECASE | re.DOTALL)
ONLY_THE_WORD = re.compile(rf"({WORD}):?", re.IGNORECASE)
A_PHRASE = re.compile(rf"({OF_WHAT} )*({WORD})( {OF_WHAT})*:?", re.IGNORECASE)
# Each amount is rounded, so their sum may differ from the stated one.
TOLERANCE = 1e-3


def says_total(entry: Entry) -> bool:
    """Whether the ticker cell contains a word for "total".

    The name of a fund or a company may contain one too. "SUM" does not count, because it is a
    ticker.
    """
    return bool(HAS_THE_WORD.fullmatch(entry.ticker)) and entry.ticker != "SUM"


def is_named_total(entry: Entry, is_last: bool) -> bool:
    """Whether a row's text alone, without its amount, shows that it is a total."""
    if is_blank(entry.ticker):
        return any(map(A_PHRASE.fullmatch, entry.others))
    if ONLY_THE_WORD.fullmatch(entry.ticker):
        return entry.ticker != "SUM" and (is_last or entry.ticker.lower() != "total")
    return A_PHRASE.fullmatch(entry.ticker) is not None


def has_description(entry: Entry) -> bool:
    return not all(map(looks_numeric, entry.others))


def without_totals(listing: Listing, values: Floats) -> list[int]:
    """Return the indices of the entries that are positions and not totals.

    Being the sum of other rows does not prove that a row is a total: 25, 25 and 50 may all be
    positions.
    """
    grid, found, amounts = listing.grid, listing.entries, np.nan_to_num(values)
    last = max((k for k in range(len(found)) if found[k].value), default=0)
    all_symbols = all(is_symbol(e.ticker) or e.is_cash for e in found[:last] if not says_total(e))
    all_described = all(has_description(e) or e.is_cash for e in found[:last])
    kept: list[int] = []
    above, section, below = 0.0, 0.0, amounts[1:].sum() if len(found) > 2 else np.nan
    for k, entry in enumerate(found):
        sums = np.array([above, section] if k else [below])
        adds_up = len(kept) != 1 and (np.abs(sums - values[k]) < TOLERANCE * np.abs(sums)).any()
        is_bare = k == last > 1 and all_described and not has_description(entry)
        is_worded = not (is_symbol(entry.ticker) or entry.is_cash)
        looks_it = says_total(entry) or is_blank(entry.ticker) or (is_bare and is_worded)
        if (
            is_named_total(entry, k >= last)
            or (says_total(entry) and not entry.value)
            or (adds_up and looks_it and not entry.is_cash)
        ):
            section = 0.0
            continue
        if adds_up and not is_symbol(entry.ticker) and any(map(A_PHRASE.fullmatch, entry.others)):
            cause = "another cell says total. Remove the line, or set ticker_column to that column."
            raise grid.error(
                entry.row, f'the ticker is "{entry.ticker}", but {cause}', "ticker_column"
            )
        if k == last > 1 and not entry.is_cash:
            is_round = float(f"{values[k]:.3g}") == values[k]
            is_exact = np.isclose(above, values[k], 1e-9, 0) and len({*amounts[kept]}) > 1
            stands_out = is_worded and all_symbols and (says_total(entry) or (adds_up and k > 2))
            if stands_out or (is_exact and not is_round):
                raise grid.error(
                    entry.row,
                    f'"{entry.ticker}" seems a total. Remove the line; or, if it is a position, '
                    "move it up.",
                )
        kept.append(k)
        above, section = above + amounts[k], section + amounts[k]
    return kept
