"""The names that brokers give to a cash position."""

import re

CASH = re.compile(
    r"((us ?dollars?|usd|eur|gbp|chf|jpy|cad|aud|cny|hkd|net|free|total|uninvested)[ _:-]*)?\$?"
    r"(cash|barbestand|kasse|liquidit[ée]s?|liquidität|espèces|efectivo|现金|現金)\$?"
    r"([ _:(-]*(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd|balance|equivalents?|position)\)?"
    r"| ?(&|and|and/or) ?(cash|other|money|deriv|equiv|sweep).*)?"
    r"|(cur:)?(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd)|us dollars?|money market|pending activity"
    r"|[a-z]{3}xx\*\*"  # brokers mark the money market fund that holds an account's cash with **
)


def is_cash(name: object) -> bool:
    """Whether a name denotes cash. Callers treat it as an asset if it has prices."""
    return isinstance(name, str) and CASH.fullmatch(name.lower()) is not None
