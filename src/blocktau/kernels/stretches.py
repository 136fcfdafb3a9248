"""Sums over stretches of rows, from which their serial dependence is measured."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats
from blocktau.kernels import _native


class Centred(NamedTuple):
    """Some columns' ranks less their means, with zero at a gap.

    `shares` is the share of each column's variance that lies between equal stretches of its values.
    `sizes` is for each row the sum of its absolute scores, less their means in their columns.
    """

    scores: Floats
    shares: Floats
    sizes: Floats


def centre_ranks(ranks: NDArray[np.int32], count: int = 1) -> Centred:
    """Centre (p, n) ranks, and compare `count` stretches of each column."""
    found = Centred(np.empty(ranks.shape), np.empty(len(ranks)), np.zeros(ranks.shape[1]))
    _native.centre_ranks(np.ascontiguousarray(ranks), count, *found)
    return found


def stretch_sums(terms: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """Cut each row of `terms` into `count` stretches that have equal sums of squares.

    Return the sum over each stretch, and each row's sums of squares and of fourth powers.
    """
    terms = np.ascontiguousarray(terms, np.float64)
    sums, fourth_powers = np.zeros((len(terms), count)), np.zeros(len(terms))
    squares = np.einsum("ki,ki->k", terms, terms)
    _native.stretch_sums(terms, squares, sums, fourth_powers)
    return sums, squares, fourth_powers
