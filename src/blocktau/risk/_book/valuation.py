"""Values each asset in the book's currency, on each day on which one of them trades."""

from typing import Any, NamedTuple

import pandas as pd

from blocktau._types import Floats
from blocktau.risk._book.alert import Alert, some
from blocktau.risk._book.calendars import without_filled_days, without_filled_holidays
from blocktau.risk._book.currencies import Exchange
from blocktau.risk._book.history import require_days
from blocktau.risk._returns.dates import day_text


class Valuation(NamedTuple):
    """The prices of a book's assets, before and after their conversion.

    Attributes:
        local: The prices in their own currencies, on every day of the caller's table. Foreign cash
            is an asset whose price is 1.
        rates: The exchange rates, on their own days.
        factors: The factor that converts each price in `converted`.
        converted: The prices in the book's currency, on the days that have any.
        alerts: What was corrected in the calendar.
    """

    local: pd.DataFrame
    rates: pd.DataFrame
    factors: pd.DataFrame
    converted: pd.DataFrame
    alerts: list[Alert]

    @classmethod
    def of(cls, prices: pd.DataFrame, cash: list[Any], exchange: Exchange) -> "Valuation":
        local, alerts = without_filled_days(prices)
        local, of_holidays = without_filled_holidays(local)
        days = local.dropna(how="all").index if local.shape[1] else local.index
        if foreign := [*filter(exchange.is_foreign, cash)]:
            local = local.join(pd.DataFrame(1.0, days, foreign))
        if not local.shape[1]:
            raise ValueError("The book holds nothing but cash, which has no risk.")
        require_days(len(days))
        traded = local.dropna(how="all")
        rates = exchange.rates(traded)
        factors = exchange.factors(rates, traded)
        converted = traded * factors
        has_price = converted.notna().any(axis=1).to_numpy()
        return cls(local, rates, factors[has_price], converted[has_price], alerts + of_holidays)

    def share_prices(self, quantities: Floats) -> Floats:
        """Return each day's latest price. Before an asset is listed, that is its first."""
        prices = self.converted
        if (unpriced := prices.isna().all().to_numpy() & quantities.any(axis=0)).any():
            raise ValueError(
                f"There are no prices for {some(prices.columns[unpriced])} up to "
                f"{day_text(prices.index[-1])}, so its quantity cannot be valued."
            )
        return prices.ffill().bfill().fillna(0).to_numpy()
