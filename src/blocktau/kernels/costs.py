"""Rough seconds that each kernel takes on one core. They choose a method and size its tasks.

Only their ratios matter. `./run benchmark` shows how well they choose on a given machine.
"""

from blocktau.kernels import _native

NANOSECOND = 1e-9
# For 1,000 pairs of observations: to pack one column, and to compare two packed columns.
PACK = {"portable": 110.0, "avx2": 23.0, "avx512": 15.0}
COMPARE = {"portable": 25.0, "avx2": 3.0, "avx512": 1.1}
# For one observation of one pair of columns.
COUNT_STEP = 5.8
# How much longer each method takes with ties or gaps.
MASKED_GRAM, TIED_COUNT = 2.2, 1.8


def ranking(n: int, columns: int) -> float:
    return 15 * n * columns * NANOSECOND


def gram(simd: str, n: int, columns: int, pairs: int, masked: bool) -> float:
    if n > _native.GRAM_MAX_ROWS:
        return float("inf")
    thousands = n * (n + 7) / 2000 + 0.5
    work = thousands * (PACK[simd] * columns + COMPARE[simd] * pairs) + 2 * n * columns + 6 * pairs
    return (40_000 + work * (MASKED_GRAM if masked else 1)) * NANOSECOND


def counting(n: int, pairs: int, masked: bool) -> float:
    step = COUNT_STEP * (TIED_COUNT if masked else 1) * max(1.0, n / 2**16) ** 0.2
    return pairs * (30 + n * step) * NANOSECOND


def weighted_counting(n: int, pairs: int, lanes: int) -> float:
    return pairs * n * n.bit_length() * (1.5 + lanes / 5) * NANOSECOND


def group_sums(n: int, columns: int, runs: int, blocks: int, points: int) -> float:
    patches = n * (n + _native.STRIP_WIDTH) / 256
    return patches * (4 * columns + 25 * runs + blocks * (10 + 15 * points)) * NANOSECOND
