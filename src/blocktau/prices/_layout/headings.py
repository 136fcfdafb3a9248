"""The column headings that data vendors use, by meaning, normalised by `keyword`."""

import re
from functools import lru_cache

from blocktau.prices._layout.names import keyword


def words(text: str) -> tuple[str, ...]:
    return tuple(map(keyword, text.split()))


DATES = set(
    words("""
    date dates datum fecha data dato day datetime timestamp time tradedate tradingdate datadate
    dlycaldt traddt date1 tarih päivä дата 日期 交易日期 交易日 时间 日付 날짜 일자
""")
)
# Headings of a ticker column, in order of preference.
TICKERS = words("""
    ticker tickers symbol symbols symbole sym tic ric tckrsymb code tscode 股票代码 证券代码 代码
    證券代號 銘柄コード コード 종목코드 тикер isin permno gvkey asset stock security instrument id
    name company variable
""")
# Identifiers that survive a change of ticker, and are never reused for another stock.
PERMANENT_IDS = {"permno"}
CURRENCIES = words("currency curcdd ccy währung devise")
# Columns in which a stock has a single value. Rows with the same ticker and another value belong to
# another instrument.
QUALIFIERS = {*CURRENCIES, *words("series sctysrs expiry expirydt iid")}
# India's exchange moves a share among these series.
EQUITY_SERIES = {"EQ", "BE", "BZ", "SM", "ST"}
# Headings of a closing price, in order of preference. No asset has such a name, so each of them
# marks the export of a single asset.
UNAMBIGUOUS_CLOSES = words("""
    adjclose close closeprice closingprice closelast clspric schluss schlusskurs clôture cierre
    chiusura slotkoers zamknięcie fechamento kapanış stängningskurs закрытие 收盘 收盘价 收盤
    收盤價 終値 종가 pxlast prccd dlyprc lastprice zuletzt dernier último
""")
PRICES = words("price prices prc kurs cours koers prix preis precio preço цена")
CLOSES = (*UNAMBIGUOUS_CLOSES, "slot", "clot", "last", *PRICES, "nav", "value")
# CRSP writes a bid-ask midpoint as a negative price, and a missing price as zero.
CRSP_PRICES = {"prc", "dlyprc"}
# CRSP and Compustat give unadjusted prices, beside the factor that adjusts them for splits.
RAW_PRICES = {*CRSP_PRICES, "prccd"}
SPLIT_FACTORS = {"cfacpr", "dlycumfacpr", "ajexdi"}
CRSP_OTHERS = set(words("permno permco cusip ncusip comnam shrout cfacpr shrcd exchcd ticker"))
# Only Euronext's export has these, and only its rows may run one field past the header.
EURONEXT_FIELDS = {"numberofshares", "numberoftrades", "turnover"}
RETURNS = set(words("return returns ret retx logreturn logreturns dailyreturn pctchange"))
SIDES = [side + part for side in ("bid", "ask") for part in ("open", "high", "low", "close")]
# Headings that never name an asset, whatever the values, unless they are written like a ticker.
NEVER_ASSETS = {
    *EURONEXT_FIELDS,
    *RETURNS,
    *PRICES,
    *SIDES,
    *words("""
    volume openint openinterest vwap bid ask bidprice askprice openprice highprice lowprice adjopen
    adjhigh adjlow adjvolume dividends stocksplits capitalgains pxopen pxhigh pxlow pxvolume pxbid
    pxask marketcap quantity shrout permno permco gvkey cusip prevclose volumen volym umsatz
    stücke eröffnung ouverture plushaut plusbas apertura abertura otwarcie najwyższy najniższy
    wolumen объем 开盘 开盘价 最高 最高价 最低 最低价 成交量 成交额 始値 高値 安値 出来高 시가 고가
    저가 거래량
"""),
}
OTHER_FIELDS = (NEVER_ASSETS - {*PRICES, "permno", "gvkey", "cusip"}) | set(
    words("""
    open high low vol change per time currency exchange weight shares hoch tief ouv variation
    máximo mínimo máxima mínima
""")
)
FIELDS = {*CLOSES, *OTHER_FIELDS}
# Each of these headings could be a ticker, but a pair of them together are fields.
FIELD_PAIRS = ({"bid", "ask"}, {"prc", "vol"}, {"prc", "ret"}, {"last", "vol"})
ROW_NUMBERS = {"", *words("unnamed0 index row no nr n")}
REMARKS = set(words("remark remarks note notes comment comments source weekday"))
# Labels of header rows that give an attribute of each asset other than its name.
ATTRIBUTES = {*CURRENCIES, *words("sector industry exchange country unit units type frequency")}
CURRENCY = re.compile(r"USD|EUR|GB[PXp]|CHF|JPY|CAD|AUD|NOK|SEK|DKK|HKD|CNY|U\$|[E£$€]")
GROUPS = words("group groups sector gicssector industry cluster groupe gruppe 行业")
AMOUNTS = words("amount marketvalue currentvalue totalvalue positionvalue value exposure 市值")
WEIGHTS = (*words("weight weights"), *AMOUNTS[:-1], *words("poids gewicht 权重"), AMOUNTS[-1])
# The last two may also head amounts.
QUANTITIES = words(
    "quantity quantities qty shares units stück anzahl quantité 数量 position holding"
)
MULTIPLIERS = words("multiplier mult contractmultiplier contractsize pointvalue")
END_DATES = words("closedate closeddate dateclosed closed exitdate saledate selldate datesold")
SIDES_HELD = set(words("side direction longshort ls buysell"))
STATEMENT_DATES = words("""
    asof asofdate positiondate reportdate valuationdate businessdate cobdate date datum fecha 日期
""")

ADJUSTED_CLOSE = re.compile(
    r"(split|dividend)?(adj|adjusted)(close|closing|last)?(price)?"
    r"|(close|closing|last|price|cloture|cierre|schluss|schlusskurs|fechamento)(price)?"
    r"(adj|ajust|bereinigt)\w*|bereinigter\w*kurs|[前后]?复权收盘价?|收盘价?[前后]复权|調整後終値"
)
BLOOMBERG_TICKER = re.compile(r"\S.* (Equity|Index|Curncy|Comdty|Govt|Corp|Pfd)", re.IGNORECASE)
# Datastream appends the data type to a code, as in 90001(P). DATASTREAM_PRICES lists the types that
# are prices, in order of preference.
DATASTREAM_CODE = re.compile(r"(.+)\(([A-Z][A-Z0-9#]*)\)(?:~\S+)?")
DATASTREAM_PRICES = ("P", "P#S", "P#T", "PI", "RI", "UP", "ER")


@lru_cache(maxsize=2**15)
def field(heading: str) -> str:
    """Normalise a heading like `keyword`, and map every name of an adjusted close to "adjclose"."""
    whole = keyword(re.sub(r"[()\[\]]", "", heading))
    is_adjusted = any(map(ADJUSTED_CLOSE.fullmatch, (whole, keyword(heading))))
    return "adjclose" if is_adjusted and whole != "adj" else keyword(heading)


def could_be_ticker(heading: str) -> bool:
    """Whether a heading is written like a ticker. LOW, OPEN, NAV and SYM are also stocks."""
    return heading.isupper() and len(heading) <= 4


def is_field(heading: str) -> bool:
    return field(heading) in FIELDS and not could_be_ticker(heading)


def names_dates(heading: str) -> bool:
    """Whether a heading names a date column.

    This includes Date.1 and Date_2, the names that pandas and R give to a repeated heading.
    """
    return keyword(heading).rstrip("0123456789") in DATES and not could_be_ticker(heading)
