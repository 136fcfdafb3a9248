"""Cells read as names: of assets, of groups and of columns."""

import re
import unicodedata
from functools import lru_cache

INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))
CASH = re.compile(
    r"((us ?dollars?|usd|eur|gbp|chf|jpy|cad|aud|cny|hkd|net|free|total|uninvested)[ _:-]*)?\$?"
    r"(cash|barbestand|kasse|liquidit[ée]s?|liquidität|espèces|efectivo|现金|現金)\$?"
    r"([ _:(-]*(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd|balance|equivalents?|position)\)?"
    r"| ?(&|and|and/or) ?(cash|other|money|deriv|equiv|sweep).*)?"
    r"|(cur:)?(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd)|us dollars?|money market|pending activity"
    r"|[a-z]{3}xx\*\*"  # a broker's stars mark the fund that holds the account's cash
)


def label(cell: str) -> str:
    """A name as it reads: no stray spaces, one form for each accent, no spreadsheet's guard."""
    cell = unicodedata.normalize("NFC", cell.translate(INVISIBLE).replace("\xa0", " ")).strip()
    guarded = re.fullmatch(r'="(.*)"|\'(\d+)', cell)
    return guarded[guarded.lastindex or 0] if guarded else cell


@lru_cache(maxsize=2**15)
def keyword(cell: str) -> str:
    """A heading reduced to its letters and digits: 'Adj. Close*' is 'adjclose'."""
    bare = re.sub(r"[(\[][^()\[\]]*[)\]]", "", unicodedata.normalize("NFKD", cell))
    return re.sub(r"[\W_]", "", bare.lower())


def is_symbol(name: str) -> bool:
    """Whether it is written as tickers are, not as a word: BRK.B, 7203, asset_1 or x."""
    return bool(re.fullmatch(r"[\W_]*[A-Z]{1,5}([\W_].*)?|[a-z]|.*\d.*", name))


def is_cash(name: object) -> bool:
    """Whether a position so named is cash, unless there are prices under that name."""
    return isinstance(name, str) and CASH.fullmatch(name.lower()) is not None
