"""Made-up returns whose true risk is known."""

from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd


def dated(values):
    dates = pd.bdate_range("2015-01-02", periods=len(values), name="date")
    return pd.DataFrame(values, dates, [f"S{k}" for k in range(values.shape[1])])


def prices_of(returns):
    first = pd.DataFrame(0.0, [returns.index[0] - pd.Timedelta(days=1)], returns.columns)
    return 50 * np.exp(pd.concat([first, returns]).cumsum())


def one_factor(days, assets, seed=0):
    rng = np.random.default_rng(seed)
    return dated(0.007 * (rng.standard_normal((days, 1)) + rng.standard_normal((days, assets))))


def with_storms(days, assets, seed=0):
    """A GARCH volatility common to all assets, and its value on each day."""
    calm, variance, level = one_factor(days, assets, seed), np.empty(days), 1.0
    shocks = calm.mean(axis=1) / calm.mean(axis=1).std()
    for day, shock in enumerate(shocks):
        variance[day] = level
        level = 0.015 + level * (0.1 * shock**2 + 0.885)
    return calm.mul(variance**0.5, axis=0), variance**0.5


def hedged_pair(days, others=0.0):
    returns = one_factor(days, 51)
    spare = returns.pop("S50") - returns.pop("S49")
    returns["S49"] = 0.996 * returns["S0"] + (1 - 0.996**2) ** 0.5 * spare
    return returns, np.array([1, *[others] * 48, -1])


def copies(days, count):
    return dated(np.repeat(one_factor(days, 1).to_numpy(), count, axis=1)), np.ones(count)


def crosses(days):
    currencies = one_factor(days, 5).to_numpy().T
    return dated(np.array([a - b for a, b in combinations(currencies, 2)]).T), np.ones(10)


DEGENERATE = {
    "hedged pair": hedged_pair,
    "hedged pair among small positions": partial(hedged_pair, others=0.001),
    **{f"{count} copies": partial(copies, count=count) for count in (2, 5, 50)},
    "crosses": crosses,
}


def crash_with_a_stale_position(days=500):
    whole = one_factor(days, 12)
    whole.iloc[-15:] *= 5
    stale = whole.copy()
    stale.iloc[-15:, 0] = np.nan
    return whole, stale, np.array([20.0, *[1] * 11])
