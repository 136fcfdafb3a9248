import numpy as np
from numpy.typing import NDArray

from blocktau._types import Flags, Floats, Indices

GRAM_TILE: int
CHUNK_ROWS: int
CHUNK_STRIDE: int
MERGING_MAX_ROWS: int
BUCKETED_ROWS: range
STRIP_WIDTH: int
POOLED_ROWS: int
MAX_LANES: int
SWEPT_TOGETHER: int
TABLE_COLUMNS: int
SPLITS_WIDE_VECTORS: bool

def known_instruction_sets() -> dict[str, tuple[bool, int, float, float, float]]: ...
def popcount_in_registers(simd: str, n_bytes: int) -> int: ...
def assign_ranks(
    simd: str, values: Floats, ranks: NDArray[np.int32], summaries: NDArray[np.int64]
) -> None: ...
def list_dense(
    ranks: NDArray[np.int32],
    columns: Indices,
    starts: Indices,
    rows: NDArray[np.int32],
    listed: NDArray[np.int32],
    usual: NDArray[np.int32],
) -> None: ...
def rank_sparse(
    simd: str,
    values: Floats,
    starts: Indices,
    n: int,
    rows: NDArray[np.int32],
    listed: NDArray[np.int32],
    usual: NDArray[np.int32],
    summaries: NDArray[np.int64],
) -> None: ...
def expand(
    starts: Indices,
    rows: NDArray[np.int32],
    listed: NDArray[np.int32],
    usual: NDArray[np.int32],
    columns: Indices,
    out: NDArray[np.int32],
) -> None: ...
def sum_ranks(
    simd: str,
    n: int,
    starts: Indices,
    rows: NDArray[np.int32],
    listed: NDArray[np.int32],
    usual: NDArray[np.int32],
    observed: NDArray[np.int64],
    tied: NDArray[np.int64],
    leaders: Indices,
    others: Indices,
    symmetric: bool,
    tau_b: bool,
    min_periods: int,
    out: Floats,
) -> None: ...
def pack_levels(
    simd: str,
    ranks: NDArray[np.int32],
    columns: Indices,
    observed: NDArray[np.int64],
    starts: NDArray[np.int64],
    bits: NDArray[np.uint8],
    sizes: NDArray[np.int64],
) -> None: ...

class PackedLevels:
    def __init__(
        self,
        observed: NDArray[np.int64],
        starts: NDArray[np.int64],
        bits: NDArray[np.uint8],
        sizes: NDArray[np.int64],
    ) -> None: ...

def table_taus(
    simd: str, n: int, x: PackedLevels, y: PackedLevels, tau_b: bool, min_periods: int, out: Floats
) -> None: ...
def count_pairs(
    simd: str,
    ranks: NDArray[np.int32],
    summaries: NDArray[np.int64],
    first: Indices,
    second: Indices,
    tau_b: bool,
    min_periods: int,
    out: Floats,
) -> None: ...
def count_points(
    simd: str,
    ranks: NDArray[np.int32],
    first: Indices,
    second: Indices,
    weights: Floats,
    tau_b: bool,
    min_periods: int,
    out: Floats,
) -> None: ...
def multiply_signs(
    simd: str,
    ranks: NDArray[np.int32],
    rows: Indices,
    columns: Indices,
    symmetric: bool,
    first: int,
    last: int,
    weights: Floats,
    tau_b: bool,
    min_periods: int,
    out: Floats,
) -> None: ...
def count_weighted_pairs(
    simd: str,
    ranks: NDArray[np.int32],
    first: Indices,
    second: Indices,
    weights: Floats,
    tau_b: bool,
    min_periods: int,
    out: Floats,
) -> None: ...
def sweep_rows(
    simd: str,
    ranks: NDArray[np.int32],
    first: Indices,
    second: Indices,
    bounds: Indices,
    z: Floats,
    present: Floats,
    shapes: Floats,
    rows: Indices,
    events: Indices,
    event_starts: Indices,
    start: int,
    stop: int,
    moments: Floats,
    scores: Floats,
    pairs: Floats,
) -> None: ...
def add_listed_taus(
    taus: Floats, first: Indices, second: Indices, codes: Indices, sums: Floats
) -> None: ...
def add_panel_taus(
    taus: Floats, rows: Indices, columns: Indices, symmetric: bool, codes: Indices, sums: Floats
) -> None: ...
def divide_sums(sums: Floats, wanted: Flags, means: Floats) -> None: ...
def spread_means(means: Floats, wanted: Flags, codes: Indices, out: Floats) -> None: ...
def gram_scores(
    simd: str,
    ranks: NDArray[np.int32],
    rows: Indices,
    columns: Indices,
    symmetric: bool,
    masked: bool,
    first: int,
    last: int,
    out: Floats,
) -> None: ...
def shared_counts(
    simd: str,
    ranks: NDArray[np.int32],
    rows: Indices,
    columns: Indices,
    overlap: NDArray[np.int32],
    tied: NDArray[np.int32],
) -> None: ...
def scores_to_taus(
    scores: Floats,
    overlap: NDArray[np.int32],
    tied_x: NDArray[np.int32],
    tied_y: NDArray[np.int32],
    symmetric: bool,
    tau_b: bool,
    min_periods: int,
) -> None: ...
def mirror(square: Floats) -> None: ...
def merge_taus(
    simd: str,
    ranks: NDArray[np.int32],
    observed: NDArray[np.int64],
    tied: NDArray[np.int64],
    rows: Indices,
    columns: Indices,
    symmetric: bool,
    first: int,
    last: int,
    tau_b: bool,
    min_periods: int,
    out: Floats,
) -> None: ...
def pooled_scores(
    simd: str,
    low: NDArray[np.int16],
    high: NDArray[np.int16],
    starts: Indices,
    owners: Indices,
    place: Indices,
    step: int,
    first: int,
    last: int,
    out: Floats,
) -> None: ...
def centre_scores(scores: Floats, blocks: Indices, parts: Floats, factors: Floats) -> None: ...
def make_strips(ranks: NDArray[np.int32], columns: Indices, strips: NDArray[np.int16]) -> None: ...
def block_totals(
    simd: str,
    strips: NDArray[np.int16],
    run_ends: Indices,
    run_groups: Indices,
    run_scales: Floats,
    groups: int,
    blocks: Indices,
    weights: Floats,
    first: int,
    last: int,
    totals: Floats,
    by_observation: Floats | None,
) -> None: ...
def pair_terms(
    simd: str,
    ranks: NDArray[np.int32],
    first: Indices,
    second: Indices,
    targets: Indices,
    tau_b: bool,
    min_periods: int,
    terms: Floats,
    taus: Floats,
) -> None: ...
def weighted_pair_terms(
    simd: str,
    ranks: NDArray[np.int32],
    first: Indices,
    second: Indices,
    targets: Indices,
    weights: Floats,
    tau_b: bool,
    min_periods: int,
    terms: Floats,
    taus: Floats,
) -> None: ...
def rank_scores(
    ranks: NDArray[np.int32],
    columns: Indices,
    roots: Floats,
    tau_b: bool,
    min_periods: int,
    scores: Floats,
    presence: Floats,
    has_tau: NDArray[np.uint8],
) -> None: ...
def score_terms(
    ranks: NDArray[np.int32],
    columns: Indices,
    roots: Floats,
    tau_b: bool,
    min_periods: int,
    other_scores: Floats,
    other_presence: Floats,
    terms: Floats,
) -> None: ...
def stretch_sums(terms: Floats, squares: Floats, sums: Floats, fourth_powers: Floats) -> None: ...
def centre_ranks(
    ranks: NDArray[np.int32], count: int, scores: Floats, shares: Floats, sizes: Floats
) -> None: ...
def advance(
    simd: str,
    rows: Floats,
    newest: int,
    count: int,
    end: int,
    reach: int,
    tau_b: bool,
    sums: Floats,
    overlap: NDArray[np.int32],
    by_byte: Floats,
    by_word: Floats,
    decay: float,
    tolerance: float,
) -> None: ...
def weighted_signs(
    rows: Floats, first_lag: int, roots: NDArray[np.float32], out: NDArray[np.float32]
) -> None: ...
def add_to_sums(
    columns: Indices,
    scores: NDArray[np.float32],
    untied: NDArray[np.float32],
    patterns: Indices,
    factor: float,
    sums: Floats,
) -> None: ...
def count_overlaps(rows: Floats, sign: int, overlap: NDArray[np.int32]) -> None: ...
def sums_to_taus(
    sums: Floats, overlap: NDArray[np.int32], min_periods: int, out: Floats
) -> None: ...
def overlap_ties(
    ranks: NDArray[np.int32], rows: Indices, columns: Indices, out: Floats
) -> None: ...
def normal_pvalues(
    tau: Floats,
    x: Floats,
    y: Floats,
    symmetric: bool,
    lopsided: float,
    least_error: float,
    most_skew: float,
    pvalue: Floats,
    doubtful: NDArray[np.uint8],
) -> None: ...
def tally_taus(tau: Floats, symmetric: bool, pairs: float, counts: NDArray[np.int64]) -> None: ...
def look_up_taus(tau: Floats, pairs: float, table: Floats, out: Floats) -> None: ...
def tally_pvalues(
    pvalue: Floats,
    symmetric: bool,
    shift: int,
    counts: NDArray[np.int64],
    low: Floats,
    high: Floats,
) -> None: ...
def sorted_pair_by_pair(columns: Floats, first: Indices, second: Indices, out: Floats) -> None: ...
def summed_pair_by_pair(
    columns: Floats, first: Indices, second: Indices, weights: Floats, out: Floats
) -> None: ...
