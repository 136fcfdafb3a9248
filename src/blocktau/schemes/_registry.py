"""Marks functions as schemes, and finds the scheme that an `averaging` argument means."""

import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.schemes._block import Block, Pairs

Scheme: TypeAlias = Callable[[Block], Pairs]
Averaging: TypeAlias = str | Scheme | Callable[[Floats], Any]
SCHEMES: dict[str, Scheme] = {}


def is_built_in(function: Scheme) -> bool:
    is_registered = SCHEMES.get(getattr(function, "__name__", "")) is function
    return is_registered and str(function.__module__).startswith(__package__)


def scheme(function: Scheme) -> Scheme:
    """Mark a function as a scheme, which is a rule for choosing the pairs of a block to average.

    Pass the result as `averaging=` to any estimator. Its name, as a string, works too, but only in
    the process that defined it. The names of the built-in schemes always mean the built-in ones.

    Args:
        function: It takes a `Block` and returns two integer arrays of equal length. For each
            pair, the first holds the position of its column in the smaller group, and the second
            that in the larger group.

    Returns:
        The same function, marked as a scheme.

    Examples:
        >>> import blocktau as bt
        >>> @bt.schemes.scheme
        ... def last_pair(block):
        ...     return [block.smaller - 1], [block.larger - 1]
        >>> X = [[1, 2, 3], [2, 1, 2], [3, 3, 1]]
        >>> bt.kendall_matrix(X, ["a", "a", "b"], averaging=last_pair)[0, 2].round(3)
        np.float64(-0.333)
    """
    vars(function)["is_scheme"] = True  # the mark travels with the function to other processes
    name = getattr(function, "__name__", repr(function))
    if name in SCHEMES and is_built_in(SCHEMES[name]):
        message = f"averaging={name!r} still means the built-in scheme. Pass your function itself."
        warnings.warn(message, stacklevel=2)
    else:
        SCHEMES[name] = function
    return function


def scheme_of(averaging: Averaging) -> Scheme | None:
    """Find the scheme that an `averaging` argument means.

    Args:
        averaging: The name of a scheme, a scheme, or a function of one block's taus.

    Returns:
        The scheme, or None for a function of one block's taus.

    Raises:
        ValueError: If `averaging` is none of these.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.schemes.scheme_of("diag").__name__, bt.schemes.scheme_of(np.median)
        ('diag', None)
    """
    check_averaging(averaging)
    found: Any = SCHEMES[averaging] if isinstance(averaging, str) else averaging
    return found if hasattr(found, "is_scheme") else None


def is_corrected(averaging: Averaging) -> bool:
    """Decide whether an estimate is more than the mean of the taus of some pairs.

    Args:
        averaging: The name of a scheme, a scheme, or a function of one block's taus.

    Returns:
        True for "corrected_diag", which adds a control variate to that mean.

    Examples:
        >>> import blocktau as bt
        >>> bt.schemes.is_corrected("corrected_diag"), bt.schemes.is_corrected("diag")
        (True, False)
    """
    return getattr(scheme_of(averaging), "is_corrected", False)


def check_averaging(averaging: Averaging) -> None:
    """Check that a value can serve as `averaging`.

    Args:
        averaging: The value to check.

    Raises:
        ValueError: If it is neither a function nor the name of a scheme.

    Examples:
        >>> import blocktau as bt
        >>> bt.schemes.check_averaging("block")
    """
    if not (averaging in SCHEMES if isinstance(averaging, str) else callable(averaging)):
        raise ValueError(
            f"Unknown averaging {averaging!r}. Choose from {', '.join(SCHEMES)}, or pass a "
            "function itself, such as np.median or a scheme of your own."
        )


def choose_pairs(averaging: Averaging, block: Block) -> Pairs:
    """Apply a scheme to a block, and check its answer.

    Args:
        averaging: A scheme, or its name.
        block: The sizes of the two groups, and the options of the call.

    Returns:
        The positions in the smaller group, and those in the larger group. Each is an array with a
        row for each of `block.draws` and a column for each pair.

    Raises:
        ValueError: If `averaging` is no scheme, or if the scheme returns no valid positions.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> block = bt.schemes.Block(2, 3, None, np.random.default_rng(0))
        >>> bt.schemes.choose_pairs("row", block)
        (array([[0, 0]]), array([[0, 1]]))
    """
    name = getattr(averaging, "__name__", averaging)
    if (chosen := scheme_of(averaging)) is None:
        raise ValueError(
            f"{name} is a function of a block's taus, and only a mean over chosen pairs has this "
            "result. Pass a scheme or its name."
        )
    block.n_pairs(at_most=block.size)  # an impossible n_pairs is refused even where it has no use
    first, second = map(np.asarray, chosen(block))
    if not is_built_in(chosen):
        check_positions(name, block, first, second)
    shape = block.draws, first.shape[-1]
    if first.shape == second.shape == shape:
        return first, second
    return np.broadcast_to(first, shape), np.broadcast_to(second, shape)


def check_positions(name: object, block: Block, first: Indices, second: Indices) -> None:
    for side, size in (first, block.smaller), (second, block.larger):
        alike = side.ndim and side.size and side.shape[-1:] == first.shape[-1:]
        if not (alike and side.dtype.kind in "iu" and 0 <= side.min() <= side.max() < size):
            raise ValueError(
                f"The scheme {name} must return two integer arrays of equal length: positions from "
                f"0 to {block.smaller - 1} in the smaller group, and from 0 to {block.larger - 1} "
                f"in the larger. It returned {first} and {second}."
            )


def pairs_between(
    averaging: Averaging,
    b1: int,
    b2: int,
    n_pairs: int | None,
    rng: np.random.Generator,
    draws: int = 1,
) -> Pairs:
    """List the pairs of columns that a scheme averages, in a table of two groups.

    Args:
        averaging: A scheme, or its name.
        b1: The size of the first group, whose columns are numbered from 0.
        b2: The size of the second group, whose columns are numbered from `b1`.
        n_pairs: The number of pairs to choose, or None for the size of the smaller group.
        rng: The source of randomness, for a scheme that draws its pairs.
        draws: How many sets of pairs to choose.

    Returns:
        The columns in the first group, and those in the second. Each is an array with a row for
        each draw and a column for each pair.

    Raises:
        ValueError: If `averaging` is no scheme, or if it has fewer than `n_pairs` pairs.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.schemes.pairs_between("diag", 2, 3, None, np.random.default_rng(0))
        (array([[0, 1]]), array([[2, 3]]))
    """
    small, large = choose_pairs(averaging, Block(min(b1, b2), max(b1, b2), n_pairs, rng, draws))
    return (small, large + b1) if b1 <= b2 else (large, small + b1)
