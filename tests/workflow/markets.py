"""Made-up prices with the awkward features of real ones."""

import numpy as np
import pandas as pd

AWKWARD = ["M&M", "a_b$", "#x]", "=1+1", "Nestlé"]


def made_up_prices(days=420, assets=12, seed=0):
    rng = np.random.default_rng(seed)
    groups = np.arange(assets) % 3
    shocks = rng.standard_normal((days, 1)) + rng.standard_normal((days, 3))[:, groups]
    returns = 0.008 * (shocks + rng.standard_normal((days, assets)))
    tickers = [*AWKWARD, *(f"S{k}" for k in range(assets))][:assets]
    dates = pd.bdate_range("2020-01-01", periods=days, name="date")
    prices = pd.DataFrame((40 * np.exp(returns.cumsum(axis=0))).round(2), dates, tickers)
    if assets > 6:
        prices.iloc[: days * 2 // 3, 5] = prices.iloc[days * 3 // 4 :, 6] = (
            np.nan
        )  # listed; delisted
        prices.iloc[20::45, 1] = np.nan  # its own holidays
    return prices
