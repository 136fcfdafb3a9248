"""What the headings of exports mean. All are in the form that `keyword` gives."""

import re

from blocktau.prices.sheet import keyword


def words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


DATES = {*words("date dates datum fecha data dato day datetime timestamp time tradedate 日期 日付")}
TICKERS = words("""
    ticker tickers symbol symbols symbole sym tic ric code isin permno asset stock security
    instrument id name company variable
""")
# The best first. No asset is called by one of these, so each marks the export of a single asset.
SURE_CLOSES = words("""
    adjclose close closeprice closingprice closelast schluss schlusskurs cloture cierre chiusura
    slotkoers zamkniecie 收盘 收盘价 終値 pxlast lastprice zuletzt dernier ultimo
""")
CLOSES = SURE_CLOSES + words(
    "slot last price prices prc kurs cours koers prix preis precio nav value"
)
# Only Euronext's export has these, and only its rows may run one field past the header.
EURONEXT_FIELDS = {"numberofshares", "numberoftrades", "turnover"}
RETURNS = {*words("return returns ret logreturn logreturns dailyreturn pctchange")}
OTHER_FIELDS = {
    *EURONEXT_FIELDS,
    *RETURNS,
    *words("""
    open high low volume vol change openint per time vwap bid ask openprice highprice lowprice
    adjopen adjhigh adjlow adjvolume dividends stocksplits capitalgains currency exchange pxopen
    pxhigh pxlow pxvolume weight marketcap shares quantity volumen eroffnung hoch tief ouverture
    ouv plushaut plusbas variation apertura maximo minimo otwarcie najwyzszy najnizszy wolumen
"""),
}
FIELDS = {*CLOSES, *OTHER_FIELDS}
ROW_NUMBERS = {"", *words("unnamed0 index row no nr n")}
REMARKS = {*words("remark remarks note notes comment comments source weekday")}

ADJUSTED_CLOSE = re.compile(
    r"(split|dividend)?(adj|adjusted)(close|closing|last)?(price)?"
    r"|(close|closing|last|price|cloture|cierre|schluss|schlusskurs)(price)?(adj|ajust|bereinigt)\w*"
    r"|bereinigter\w*kurs"
)


def field(heading: str) -> str:
    """As `keyword`, with every name for an adjusted close made the same."""
    whole = keyword(re.sub(r"[()\[\]]", "", heading))
    is_adjusted = any(map(ADJUSTED_CLOSE.fullmatch, (whole, keyword(heading))))
    return "adjclose" if is_adjusted and whole != "adj" else keyword(heading)


def could_be_ticker(heading: str) -> bool:
    """LOW, OPEN, NAV and SYM are stocks as well as fields."""
    return heading.isupper() and len(heading) <= 4
