"""Normalises the names of assets, groups and columns."""

import re
import unicodedata
from functools import lru_cache

INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))


def label(cell: str) -> str:
    """Clean a name: strip spaces, normalise accents, and remove a spreadsheet's text escape.

    The escapes are ="0123" and '0123.
    """
    cell = unicodedata.normalize("NFC", cell.translate(INVISIBLE).replace("\xa0", " ")).strip()
    guarded = re.fullmatch(r'="(.*)"|\'(\d+)', cell)
    return guarded[guarded.lastindex or 0] if guarded else cell


@lru_cache(maxsize=2**15)
def keyword(cell: str) -> str:
    """A heading reduced to its letters and digits: 'Adj. Close*' is 'adjclose'."""
    bare = re.sub(r"[(\[][^()\[\]]*[)\]]", "", unicodedata.normalize("NFKD", cell))
    return re.sub(r"[\W_]", "", bare.lower())


def is_symbol(name: str) -> bool:
    """Whether a name is written like a ticker and not a word: BRK.B, 7203, asset_1 or x."""
    return bool(re.fullmatch(r"[\W_]*[A-Z]{1,5}([\W_].*)?|[a-z]|.*\d.*", name))
