"""An estimator is a set of column pairs to average. This is the one place that defines the sets."""

from blocktau.schemes._block import Block, Pairs
from blocktau.schemes._definitions import (
    SCHEMES,
    check_averaging,
    choose_pairs,
    pairs_between,
    scheme,
)

__all__ = [
    "SCHEMES",
    "Block",
    "Pairs",
    "check_averaging",
    "choose_pairs",
    "pairs_between",
    "scheme",
]
