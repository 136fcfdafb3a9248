"""The paper's five estimators (its section 2.3), and a variant. To add one, add a function."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from blocktau.schemes._block import Block, Pairs

Scheme: TypeAlias = Callable[[Block], Pairs]
SCHEMES: dict[str, Scheme] = {}


def scheme(function: Scheme) -> Scheme:
    """Make a function available as `averaging=`, under its own name."""
    SCHEMES[function.__name__] = function
    return function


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


def check_averaging(averaging: str) -> None:
    if not isinstance(averaging, str) or averaging not in SCHEMES:
        raise ValueError(f"Unknown averaging {averaging!r}. Choose from {', '.join(SCHEMES)}.")


def choose_pairs(averaging: str, block: Block) -> Pairs:
    """The named scheme's pairs, both of shape (draws, pairs)."""
    check_averaging(averaging)
    block.n_pairs(at_most=block.size)  # an impossible n_pairs is refused even where it has no use
    first, second = SCHEMES[averaging](block)
    shape = block.draws, first.shape[-1]
    return np.broadcast_to(first, shape), np.broadcast_to(second, shape)


def pairs_between(
    averaging: str, b1: int, b2: int, n_pairs: int | None, rng: np.random.Generator, draws: int = 1
) -> Pairs:
    """A scheme's columns, (draws, pairs), where the first group is the first b1 of b1 + b2."""
    small, large = choose_pairs(averaging, Block(min(b1, b2), max(b1, b2), n_pairs, rng, draws))
    return (small, large + b1) if b1 <= b2 else (large, small + b1)
