"""The names of currencies, and the names that brokers give to a cash position."""

import re

CURRENCY_CODES = (
    *("USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "NZD", "CNY", "HKD", "SGD", "SEK"),
    *("NOK", "DKK", "PLN", "CZK", "HUF", "INR", "KRW", "TWD", "ZAR", "BRL", "MXN", "ILS"),
)
# Some exchanges quote in hundredths of their currency.
HUNDREDTHS = {"GBp": "GBP", "GBX": "GBP", "ZAC": "ZAR", "ILA": "ILS", "USX": "USD", "USC": "USD"}
CODE = "|".join(CURRENCY_CODES).lower()
CASH = re.compile(
    rf"((us ?dollars?|{CODE}|net|free|total|uninvested)[ _:-]*)?\$?"
    r"(cash|barbestand|kasse|liquidit[ée]s?|liquidität|espèces|efectivo|现金|現金)\$?"
    rf"([ _:(-]*({CODE}|balance|equivalents?|position)\)?"
    r"| ?(&|and|and/or) ?(cash|other|money|deriv|equiv|sweep).*)?"
    r"[ *†‡¹²³]*"  # the mark of a footnote
    # Other codes, such as NOK, are also tickers.
    r"|(cur:)?(usd|eur|gbp|chf|jpy|cad|aud|cny|hkd)|us dollars?|money market|pending activity"
    r"|[a-z]{3}xx\*\*"  # brokers mark the money market fund that holds an account's cash with **
)


def is_cash(name: object) -> bool:
    """Whether a name denotes cash. Callers treat it as an asset if it has prices."""
    return isinstance(name, str) and CASH.fullmatch(name.lower()) is not None


def main_unit(code: str) -> tuple[str, float]:
    """Return the currency that a code belongs to, and the value of the code's unit in it."""
    main = HUNDREDTHS.get(code) or HUNDREDTHS.get(code.upper())
    return (main, 0.01) if main else (code.upper(), 1.0)
