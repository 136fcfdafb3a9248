"""What the headings of exports mean. All are in the form that `keyword` gives."""

DATES = {
    "date",
    "dates",
    "datum",
    "fecha",
    "data",
    "dato",
    "day",
    "datetime",
    "timestamp",
    "time",
    "tradedate",
}
TICKERS = (
    *("ticker", "tickers", "symbol", "symbols", "symbole", "sym", "tic", "ric", "code", "isin"),
    *("permno", "asset", "stock", "security", "instrument", "id", "name", "company", "variable"),
)
# The best first: an adjusted close, then a close, then whatever the export calls its price.
CLOSES = (
    *(
        "adjclose",
        "adjustedclose",
        "closeadj",
        "closeadjusted",
        "adjcloseprice",
        "adjustedcloseprice",
    ),
    *("adjusted", "adjprice", "adjustedprice", "close", "closeprice", "closingprice", "closelast"),
    *("schluss", "schlusskurs", "cloture", "cierre", "chiusura", "slot", "slotkoers", "zamkniecie"),
    *("pxlast", "last", "lastprice", "price", "prices", "prc", "zuletzt", "dernier", "ultimo"),
    *("kurs", "cours", "koers", "prix", "preis", "precio", "nav", "value"),
)
# Only Euronext's export has these, and only its rows may run one field past the header.
EURONEXT_FIELDS = {"numberofshares", "numberoftrades", "turnover"}
RETURNS = {"return", "returns", "ret", "logreturn", "logreturns", "dailyreturn", "pctchange"}
OTHER_FIELDS = {
    *(
        "open",
        "high",
        "low",
        "volume",
        "vol",
        "change",
        "openint",
        "per",
        "time",
        "vwap",
        "bid",
        "ask",
    ),
    *("adjopen", "adjhigh", "adjlow", "adjvolume", "dividends", "stocksplits", "capitalgains"),
    *("currency", "exchange", "pxopen", "pxhigh", "pxlow", "pxvolume", "volumen", "eroffnung"),
    *("hoch", "tief", "ouverture", "ouv", "plushaut", "plusbas", "variation", "apertura"),
    *("maximo", "minimo", "otwarcie", "najwyzszy", "najnizszy", "wolumen"),
    *EURONEXT_FIELDS,
    *RETURNS,
}
FIELDS = {*CLOSES, *OTHER_FIELDS}
ROW_NUMBERS = {"", "unnamed0", "index", "row", "no", "nr", "n"}
REMARKS = {"remark", "remarks", "note", "notes", "comment", "comments", "source", "weekday"}
UNITS = {"", "usd", "eur", "gbp", "gbx", "chf", "jpy", "cad", "aud", "nok", "sek", "dkk"}
