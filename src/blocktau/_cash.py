"""The names that brokers give to a cash position."""

import re

CASH = re.compile(
    r"((us ?dollars?|usd|eur|gbp|chf|jpy|cad|aud|cny|hkd|net|free|total|uninvested)[ _:-]*)?\$?"
    r"(cash|barbestand|kasse|liquidit[ée]s?|liquidität|espèces|efectivo|现金|現金)\$?"
    r"([ _:(-]*(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd|balance|equivalents?|position)\)?"
    r"| ?(&|and|and/or) ?(cash|other|money|deriv|equiv|sweep).*)?"
    r"|(cur:)?(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd)|us dollars?|money market|pending activity"
    r"|[a-z]{3}xx\*\*"  # a broker's stars mark the fund that holds the account's cash
)


def is_cash(name: object) -> bool:
    """Whether a position so named is cash, unless there are prices under that name."""
    return isinstance(name, str) and CASH.fullmatch(name.lower()) is not None
