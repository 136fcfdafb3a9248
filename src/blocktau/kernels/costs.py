"""Cost models: each kernel's approximate seconds on one core.

They are used to choose a method and to size its tasks, so only their ratios matter.
`./run benchmark` shows how well they choose on a given machine.
"""

import math

import numpy as np

from blocktau._types import Floats
from blocktau.kernels import _native
from blocktau.kernels.instruction_set import INSTRUCTION_SETS

NANOSECOND = 1e-9
# A choice of method that affects rounding uses the costs of this instruction set, so that every
# machine gives the same result.
TYPICAL = "avx2"


def ranking(n: int, columns: int) -> float:
    return 7 * n * columns * NANOSECOND


def gram(simd: str, n: int, columns: int, pairs: int, masked: bool) -> float:
    if n > _native.CHUNK_ROWS:
        return float("inf")
    own, thousands = INSTRUCTION_SETS[simd], n * (n + 7) / 2000 + 0.5
    work = thousands * (own.pack * columns + own.compare * pairs) + 5 * pairs
    work = 60_000 + 2.5 * work + 6 * pairs if masked else 35_000 + work
    return (work + 5 * n * columns) * NANOSECOND


def network(simd: str, n: int) -> float:
    """Return the nanoseconds per vector of keys that a sorting network takes to sort n vectors."""
    levels = n.bit_length()
    return INSTRUCTION_SETS[simd].sort * levels * (levels + 1) / 2 + 1


def merging(simd: str, n: int, columns: int, sorts: int, roughness: float) -> float:
    if n > _native.MERGING_MAX_ROWS:
        return float("inf")
    lanes = INSTRUCTION_SETS[simd].key_lanes
    # Without gaps the last merge is skipped. Rough columns may have gaps or not.
    whole, halves = network(simd, n), network(simd, (n - 1) // 2 + 1)
    each = (n + 4) * ((whole + halves) / 2 if roughness else halves) + 10 * lanes
    # Short runs of ties cost the most.
    each += roughness * (5 * n + 4 * min(n, 300)) * max(2, lanes / 8)
    return (25_000 + sorts * each + n * (4 + columns)) * NANOSECOND


def counting(simd: str, n: int, pairs: int, masked: bool) -> float:
    step = 8 if masked else 3.8
    if n in _native.BUCKETED_ROWS and not masked:
        step = 2.4 + 2 * network(simd, int(2 * n**0.5)) / INSTRUCTION_SETS[simd].key_lanes
    return (18_000 + pairs * (40 + n * step * max(1.0, n / 2**17) ** 0.2)) * NANOSECOND


def tables(simd: str, n: int, planes: int, cells: int, pairs: int) -> float:
    """`cells` is the number of pairs of planes."""
    thousands = math.ceil(n / 1024)
    each = thousands * INSTRUCTION_SETS[simd].compare + 7
    return (60_000 + planes * (100 * thousands + 100) + cells * each + 20 * pairs) * NANOSECOND


def listing(n: int, columns: int) -> float:
    return 5 * n * columns * NANOSECOND


def rank_sums(n: int, summed: Floats, walked: Floats, levels: Floats) -> float:
    """The leading columns sum some rows, and may walk them, against columns with `levels`."""
    depth = np.ceil(np.log2(np.maximum(levels, 2)) / 3).sum()
    walks = walked.sum() * (2 * len(levels) + 1.5 * depth) + 0.2 * len(walked) * levels.sum()
    each = 0.4 * n + 0.7 * summed.sum() + 30 * len(summed)
    return float(100_000 + len(levels) * each + walks) * NANOSECOND


def window(n: int, rows: int, columns: int, pairs_with_gaps: float) -> float:
    """Ranking columns again on the rows of a window, and weighing the rows that pairs share."""
    return (columns * (1.5 * n + 4 * rows) + 5 * rows * pairs_with_gaps) * NANOSECOND


def weighted_counting(n: int, pairs: int) -> float:
    """`n` is the number of rows that have weight."""
    return pairs * (30 + n * n.bit_length() * 0.4 * max(1.0, n / 2**15) ** 0.3) * NANOSECOND


def weighted_points(n: int, pairs: int, points: int) -> float:
    vectors = math.ceil(points / 4)
    beyond_cache = min(4.0, max(1.0, n * vectors / 2**14))
    each = 30 + n * n.bit_length() * (0.7 + 0.35 * vectors) * beyond_cache
    return (pairs * each + 15 * n) * NANOSECOND


def weighted_tables(n: int, height: int, width: int, symmetric: bool) -> float:
    strips = -(-width // _native.TABLE_COLUMNS)
    uses = (height + _native.TABLE_COLUMNS) / 2 if symmetric else height
    return n * (n - 1) / 2 * (strips * (0.24 * uses + 9) + 0.03 * height + 3) * NANOSECOND


def sweep(n: int, pairs: int, runs: int, windows: int) -> float:
    groups = math.ceil(runs / _native.SWEPT_TOGETHER)
    return (n * n / 2 * (0.2 * pairs + 5 * groups) + 4 * n * windows * groups) * NANOSECOND


def weighted_matrix(n: int, p: int) -> float:
    """With one set of weights, and with what Python spends around it."""
    return 2.5e-4 + ranking(n, p) + weighted_counting(n, p * (p + 1) // 2)


def running(n: int, p: int, is_rough: bool, is_window: bool) -> float:
    """Taking one row into a moving matrix that looks back over n rows."""
    words = -(-n // 256) * 4
    pair = (3 + (2.4 if is_window else 5) * words) * (2.5 if is_rough else 1)
    return (p * (p + 1) / 2 * pair + p * (100 + n) + 400) * NANOSECOND


def group_sums(n: int, columns: int, runs: int, blocks: int, points: int) -> float:
    patches = n * (n + _native.STRIP_WIDTH) / 256
    return patches * (4 * columns + 25 * runs + blocks * (10 + 15 * points)) * NANOSECOND


def pooling(n: int, columns: int, blocks: int) -> float:
    return (
        n * n * (0.03 * columns + 0.012 * blocks) + n * (20 * columns + 4 * blocks)
    ) * NANOSECOND


def pair_terms(n: int, pairs: int) -> float:
    return 3 * counting(TYPICAL, n, pairs, masked=True)
