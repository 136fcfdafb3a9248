"""Reads prices, groups and weights from files as people save them."""

from blocktau.prices._files.grid import SettingNeeded
from blocktau.prices._holdings.readers import read_groups, read_weights
from blocktau.prices._reader import read_prices

__all__ = ["SettingNeeded", "read_groups", "read_prices", "read_weights"]
