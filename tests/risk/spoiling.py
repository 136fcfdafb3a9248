"""Ways to spoil the prices of a clean book. Each returns them with the codes that may name it."""

import numpy as np

from tests.risk.books import one_factor, prices_of, with_storms


def clean_book(seed, days, assets):
    """Prices with volatilities from a bond's to a stock's, and amounts from small to dominant."""
    rng = np.random.default_rng(seed)
    returns = with_storms(days, assets, seed)[0] if seed % 2 else one_factor(days, assets, seed)
    prices = prices_of(returns * rng.uniform(0.3, 1.3, assets))
    amounts = 1e5 * rng.lognormal(0, 1.3, assets) * rng.choice([1, 1, 1, -1], assets)
    return prices, dict(zip(prices, amounts, strict=True))


def scaled(column, rows, factor):
    column = column.copy()
    column.iloc[rows] *= factor
    return column


def without(column, rows):
    return scaled(column, rows, np.nan)


JUMPS = {"wrong_price", "possible_split", "large_move"}
GAPS = {"stale_prices", "no_new_price", "left_out", "sparse_prices", "short_history", "old_prices"}
# Each takes a column of prices, the row at which its fault begins, and a number of days.
FAULTS = {
    **{
        f"split by {ratio}": (lambda x, k, _, r=ratio: scaled(x, slice(k), r), JUMPS)
        for ratio in (2, 3, 4, 10, 0.1)
    },
    **{
        f"tick times {factor}": (lambda x, k, _, f=factor: scaled(x, k, f), JUMPS)
        for factor in (0.01, 0.1, 1.6, 10, 100)
    },
    "in pence from then on": (lambda x, k, _: scaled(x, slice(k, None), 100), JUMPS),
    "100 times too low from then on": (lambda x, k, _: scaled(x, slice(k, None), 0.01), JUMPS),
    "flipping": (lambda x, k, n: scaled(x, slice(k, k + n, 2), 4.3 / 111), JUMPS),
    "stuck for a while": (lambda x, k, n: without(x, slice(k, k + n)).ffill(), GAPS | JUMPS),
    "stuck since": (lambda x, k, _: without(x, slice(k, None)).ffill(), GAPS),
    "interpolated": (lambda x, k, n: without(x, slice(k, k + n)).interpolate(), GAPS),
    "no prices since": (lambda x, k, _: without(x, slice(k, None)), GAPS),
    "listed then": (lambda x, k, _: without(x, slice(k)), GAPS),
}
