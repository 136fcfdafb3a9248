"""The paper's five estimators (its section 2.3), and a variant. To add one, add a function."""

import numpy as np

from blocktau.schemes._block import Block, Pairs
from blocktau.schemes._registry import scheme


@scheme
def naive(block: Block) -> Pairs:
    """The first pair alone."""
    return np.array([0]), np.array([0])


@scheme
def block(block: Block) -> Pairs:
    """Every pair. The estimators reach this mean by a short cut, without the list."""
    return np.divmod(np.arange(block.size), block.larger)


@scheme
def row(block: Block) -> Pairs:
    """The smaller group's first column, with the first columns of the other."""
    others = np.arange(block.n_pairs(at_most=block.larger))
    return np.zeros_like(others), others


@scheme
def row_transposed(block: Block) -> Pairs:
    """The larger group's first column, with the first of the other: `row` in ElliptCopulas."""
    others = np.arange(block.n_pairs(at_most=block.smaller))
    return others, np.zeros_like(others)


@scheme
def diag(block: Block) -> Pairs:
    """The j-th columns of the two groups, so that no column is used twice."""
    places = np.arange(block.n_pairs(at_most=block.smaller))
    return places, places


@scheme
def random(block: Block) -> Pairs:
    """Pairs drawn uniformly, without replacement."""
    return np.divmod(block.sample(block.n_pairs(at_most=block.size), block.size), block.larger)
