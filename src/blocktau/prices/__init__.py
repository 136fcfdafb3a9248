"""Reads prices, groups and weights from files as people save them."""

from blocktau.prices._files.grid import SettingNeeded
from blocktau.prices._holdings.positions import Statement
from blocktau.prices._holdings.readers import read_groups, read_positions, read_weights
from blocktau.prices._reader import read_prices

__all__ = [
    "SettingNeeded",
    "Statement",
    "read_groups",
    "read_positions",
    "read_prices",
    "read_weights",
]
