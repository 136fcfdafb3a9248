"""Prices that the tests know, and ways to write them."""

import numpy as np
import pandas as pd

DAYS = ["2021-06-14", "2021-06-15", "2021-06-16"]
A, B = [31.5, 31.92, 31.17], [204.2, 199.85, 207.4]


def lines(pattern):
    """A line for each day, with these fields filled in."""
    return "".join(
        pattern.format(
            day=day,
            ymd=day.replace("-", ""),
            serial=44361 + k,
            a=a,
            b=b,
            high=round(a + 0.03, 2),
            low=round(a - 0.05, 2),
            volume=(120_400, 88_100, 301_950)[k],
        )
        + "\n"
        for k, (day, a, b) in enumerate(zip(DAYS, A, B, strict=True))
    )


def as_dict(prices):
    return {
        ticker: {f"{day:%Y-%m-%d}": price for day, price in column.dropna().items()}
        for ticker, column in prices.items()
    }


def wandering(rng, days, starts):
    steps = rng.normal(0, 0.015, (days, len(starts))) + rng.normal(0, 0.01, (days, 1))
    dates = pd.bdate_range("2021-06-14", periods=days, name="Date")
    return pd.DataFrame(starts * np.exp(steps.cumsum(axis=0)), dates).round(2)
