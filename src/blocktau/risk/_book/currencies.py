"""Finds the price, in the book's currency, of one unit of each asset's currency."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau._cash import CURRENCY_CODES, main_unit
from blocktau._inputs import series_as_mapping
from blocktau.risk._book.alert import some
from blocktau.risk._returns.dates import by_date, day_text, days_of, days_to_match
from blocktau.risk._returns.prices import checked_prices

# A rate is carried over the holidays of its source, but no further.
OLDEST_RATE = pd.Timedelta(days=7)


@dataclass(frozen=True)
class Exchange:
    """The currencies of a book's positions, and its table of exchange rates.

    Attributes:
        currency: The book's own currency, or None if no currency was given.
        units: For each position, its currency and the value of one unit of its prices in that
            currency, which is 0.01 for pence.
        assumed: The positions whose currency was not given.
    """

    currency: str | None
    units: dict[Any, tuple[str | None, float]]
    assumed: list[Any]
    fx: Any

    @classmethod
    def of(
        cls, assets: list[Any], cash: list[Any], currencies: Any, fx: Any, currency: Any
    ) -> "Exchange":
        if currencies is None and fx is not None:
            raise ValueError(
                "fx needs currencies, which gives the currency of each asset's prices."
            )
        if currencies is None and currency is None:
            return cls(None, dict.fromkeys([*assets, *cash], (None, 1.0)), [], None)
        if isinstance(currencies, str):
            currencies = dict.fromkeys(assets, currencies)
        elif isinstance(currencies, pd.Series):
            currencies = series_as_mapping(currencies, "currencies")
        if not isinstance(currencies, Mapping | None):
            raise ValueError("currencies must map each asset to a code, such as {'A': 'USD'}.")
        given = {name: code for name in cash if (code := currency_named_by(name))}
        given |= {name: code for name, code in (currencies or {}).items() if not pd.isna(code)}
        units = {name: unit_of(given[name], name) for name in (*assets, *cash) if name in given}
        codes = sorted({code for code, _ in units.values()})
        if currency is None and len(codes) != 1:
            raise ValueError(
                f"The book is in the currencies {', '.join(codes)}, which cannot be added. Give "
                "the exchange rates (fx) and the book's own currency (currency)."
                if codes
                else "currencies names none of the assets held."
            )
        own, size = unit_of(currency or codes[0], "the book")
        if size != 1:
            raise ValueError(f"The book's currency must be a main unit, {own} and not {currency}.")
        assumed = [name for name in assets if name not in units and currencies is not None]
        return cls(own, {k: units.get(k, (own, 1.0)) for k in (*assets, *cash)}, assumed, fx)

    def is_foreign(self, name: Any) -> bool:
        return self.units[name][0] != self.currency

    def places_of(self, code: Any, assets: pd.Index) -> list[int]:
        return [place for place, name in enumerate(assets) if self.units[name][0] == code]

    def rates(self, prices: pd.DataFrame) -> pd.DataFrame:
        """Return each foreign currency's rates, after checking that they span its prices."""
        needed: dict[str, int] = {}
        for name in filter(self.is_foreign, prices.columns):
            code, priced = str(self.units[name][0]), prices[name].notna().to_numpy()
            first = int(priced.argmax()) if priced.any() else len(priced) - 1
            needed[code] = min(first, needed.get(code, first))
        if not needed:
            return pd.DataFrame()
        if self.fx is None:
            raise ValueError(
                f"The book's currency is {self.currency}, but it has positions in "
                f"{', '.join(needed)}. Give the exchange rates (fx)."
            )
        if isinstance(self.fx, Mapping) and any(map(np.isscalar, self.fx.values())):
            raise ValueError("fx needs a rate for each day, since the VaR includes exchange risk.")
        days, fx = days_to_match(prices.index, "prices", "fx"), by_date(self.fx, "fx")
        fx = fx.set_axis(days_to_match(fx.index, "fx", "prices")).loc[: days[-1]]
        if fx.index.has_duplicates:
            raise ValueError(f"fx has two rows for {day_text(fx.index[fx.index.duplicated()][0])}.")
        if not np.allclose(fx.filter([self.currency]).dropna(), 1):
            raise ValueError(
                f"fx has rates other than 1 for {self.currency}, so they are not prices in the "
                "book's currency. Divide each column by that one."
            )
        rates = pd.DataFrame({code: self.column_for(code, fx) for code in needed}, fx.index)
        for code, first in needed.items():
            require_rates(rates[code].dropna().index, days[first:], code)
        return rates

    def column_for(self, code: str, fx: pd.DataFrame) -> "pd.Series[float]":
        """A heading is a currency, or a pair: USDEUR is the price of a dollar in euros."""
        headings = [*map(pair_in, fx.columns)]
        for heading, power in (
            (code, 1),
            (f"{code}{self.currency}", 1),
            (f"{self.currency}{code}", -1),
        ):
            if headings.count(heading) > 1:
                raise ValueError(f"fx has two columns for {heading}.")
            if heading in headings:
                column = fx.iloc[:, [headings.index(heading)]]
                return checked_prices(column, "fx").iloc[:, 0] ** power
        holders = some(name for name, unit in self.units.items() if unit[0] == code)
        raise ValueError(
            f"fx has no rates for the currency {code}, of {holders}. Its columns are "
            f"{some(fx.columns)}."
        )

    def factors(self, rates: pd.DataFrame, prices: pd.DataFrame) -> pd.DataFrame:
        """Return the factor that converts each of the prices."""
        codes, sizes = zip(*map(self.units.__getitem__, prices.columns), strict=True)
        values = np.tile(sizes, (len(prices), 1))
        for code in rates:
            latest = rates[code].dropna().reindex(days_of(prices.index), method="ffill")
            values[:, [own == code for own in codes]] *= latest.to_numpy()[:, None]
        return pd.DataFrame(values, prices.index, prices.columns)


def converted_prices(prices: pd.DataFrame, currencies: Any, fx: Any, currency: str) -> pd.DataFrame:
    """Convert prices to one currency, each at the rate of its own day.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset.
        currencies: The currency of each asset's prices, as `forecast` takes it.
        fx: The exchange rates, as `forecast` takes them.
        currency: The currency to convert to, such as "EUR".

    Returns:
        A DataFrame like `prices`.

    Raises:
        ValueError: If a rate is missing.

    Examples:
        >>> import pandas as pd, blocktau as bt
        >>> days = pd.date_range("2024-05-02", periods=2)
        >>> prices, fx = pd.DataFrame({"BP": 500.0}, days), pd.DataFrame({"GBP": [1.2, 1.1]}, days)
        >>> bt.risk.converted_prices(prices, {"BP": "GBp"}, fx, "EUR")
                     BP
        2024-05-02  6.0
        2024-05-03  5.5
    """
    prices = checked_prices(by_date(prices))
    exchange = Exchange.of(list(prices.columns), [], currencies, fx, currency)
    return prices * exchange.factors(exchange.rates(prices), prices)


def pair_in(heading: Any) -> str:
    """Normalise a heading of exchange rates. At Yahoo, CAD=X is the price of a dollar in CAD."""
    text = re.sub(r"^(\w{3})=X$", r"USD\1", str(heading).upper())
    return re.sub(r"=X$| CURNCY$|[^\w=]|_", "", text)


def unit_of(code: Any, holder: Any) -> tuple[str, float]:
    if not (isinstance(code, str) and re.fullmatch("[A-Za-z]{3}", code.strip())):
        raise ValueError(f"The currency of {holder} must be a code such as USD, not {code!r}.")
    return main_unit(code.strip())


def currency_named_by(cash: str) -> str | None:
    """Return the code in the name of a cash position such as "Cash (USD)", or None."""
    words = re.findall("[A-Z]+", re.sub(r"US ?DOLLARS?", "USD", cash.upper()).replace("CASH", " "))
    return next((word for word in words if word in CURRENCY_CODES), None)


def require_rates(known: pd.Index, days: pd.DatetimeIndex, code: str) -> None:
    latest = known.to_series().reindex(days, method="ffill")
    # The prices may start in a holiday of the rates. Those first few are then not used.
    is_missing = ~(days - latest.fillna(days[0]).to_numpy() <= OLDEST_RATE)
    if is_missing.any() or latest.isna().all():
        lacking = days[is_missing | latest.isna().to_numpy()]
        raise ValueError(
            f"fx has no exchange rate for {code} on {len(lacking):,} days with prices, from "
            f"{day_text(lacking[0])} to {day_text(lacking[-1])}. Add the rates, or leave out the "
            "prices of those days."
        )
