"""Answers the real yfinance's requests as Yahoo's chart service does, with no network."""

import json
from collections import defaultdict

import pandas as pd
import yfinance
from curl_cffi.requests import Response, Session
from yfinance.data import YfData

ZONE = "Europe/Paris"


def error(status, code, description):
    return status, {"chart": {"result": None, "error": {"code": code, "description": description}}}


NOT_FOUND = error(404, "Not Found", "No data found, symbol may be delisted")


class Server:
    """`faults[symbol]` holds the replies or exceptions that come first. "*" is every symbol."""

    def __init__(self, prices, monkeypatch, cache):
        self.prices, self.asked, self.pauses, self.faults = prices, [], [], defaultdict(list)
        monkeypatch.setattr(Session, "request", lambda _, *a, **options: self.reply(*a, **options))
        monkeypatch.setattr("scripts.markets.yahoo.time.sleep", self.pauses.append)
        yfinance.set_tz_cache_location(str(cache))
        YfData.cache_get.cache_clear()

    def reply(self, method, url, params=None, **_):
        status, body = (200, "crumb") if "getcrumb" in url else (404, "")
        if "/chart/" in url:
            self.asked.append(symbol := url.rpartition("/")[2])
            faults = self.faults["*"] or self.faults[symbol]
            answer = faults.pop(0) if faults else self.chart(symbol, params)
            if isinstance(answer, Exception):
                raise answer
            status, body = answer
        response = Response()
        response.url, response.status_code, response.ok = url, status, status < 400
        response.content = (body if isinstance(body, str) else json.dumps(body)).encode()
        return response

    def chart(self, symbol, params, zone=ZONE):
        if symbol not in self.prices:
            return NOT_FOUND
        closes = self.prices[symbol].dropna()
        opening = (closes.index + pd.Timedelta(hours=9)).tz_localize(ZONE).as_unit("s").asi8
        asked = (opening >= params.get("period1", 0)) & (opening < params.get("period2", 2**40))
        adjusted = closes[asked].tolist()
        quote = {key: [2 * x for x in adjusted] for key in ["open", "high", "low", "close"]}
        meta = {"instrumentType": "EQUITY", "currency": "EUR", "validRanges": ["1d"]}
        result = {
            "meta": meta | ({"exchangeTimezoneName": zone} if zone else {}),
            "timestamp": opening[asked].tolist(),
            "indicators": {
                "quote": [quote | {"volume": [9] * len(adjusted)}],
                "adjclose": [{"adjclose": adjusted}],
            },
        }
        return 200, {"chart": {"result": [result], "error": None}}
