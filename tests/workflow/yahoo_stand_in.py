"""Stands in for yfinance.Ticker, and fails as the source of yfinance says that one does."""

import numpy as np
import pandas as pd
import yfinance
from curl_cffi.requests.exceptions import DNSError
from yfinance.exceptions import YFPricesMissingError, YFRateLimitError, YFTzMissingError


class StandIn:
    def __init__(self, prices):
        self.prices, self.asked = prices, []
        self.rate_limits, self.offline_after, self.flaky = 0, np.inf, set()

    def __call__(self, symbol):
        self.symbol = symbol
        return self

    def history(self, start, end, auto_adjust=True, timeout=10):
        if self.rate_limits:  # the one error that is never hidden
            self.rate_limits -= 1
            raise YFRateLimitError
        try:
            return self.answer(pd.Timestamp(start), pd.Timestamp(end), auto_adjust)
        except Exception:
            if yfinance.config.debug.hide_exceptions:
                return pd.DataFrame({"Close": []})
            raise

    def answer(self, start, end, auto_adjust):
        if len(self.asked) >= self.offline_after:
            raise DNSError("Could not resolve host")
        self.asked.append(self.symbol)
        if self.symbol not in self.prices or self.symbol in self.flaky:
            self.flaky.discard(self.symbol)
            raise YFTzMissingError(self.symbol)
        closes = self.prices[self.symbol].dropna()
        closes = closes[(closes.index >= start) & (closes.index < end)].tz_localize("Europe/Paris")
        if closes.empty:
            raise YFPricesMissingError(self.symbol, "")
        return pd.DataFrame({"Close": closes * (1 if auto_adjust else 2), "Volume": 9})
