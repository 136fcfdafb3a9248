"""Reads prices, groups and weights from files as people save them."""

from blocktau.prices.holdings import read_groups, read_weights
from blocktau.prices.reader import read_prices

__all__ = ["read_groups", "read_prices", "read_weights"]
