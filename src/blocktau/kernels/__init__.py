"""Fast kernels for the sample taus of ranked columns. They know nothing of groups or labels."""

import os
from importlib.util import find_spec

# If the study must not write to the checkout, it compiles the kernels elsewhere and names that
# folder in BLOCKTAU_KERNELS.
if os.environ.get("BLOCKTAU_KERNELS"):
    __path__.insert(0, os.environ["BLOCKTAU_KERNELS"])
if find_spec("blocktau.kernels._native") is None:
    raise ImportError(
        "The kernels of blocktau are not compiled. In the checkout, build them with "
        "`./run kernels`, or install the library with `pip install .`."
    )

from blocktau.kernels import costs
from blocktau.kernels._native import (
    add_listed_taus,
    add_panel_taus,
    divide_sums,
    look_up_taus,
    normal_pvalues,
    overlap_ties,
    spread_means,
    tally_pvalues,
    tally_taus,
)
from blocktau.kernels.baseline import pair_by_pair
from blocktau.kernels.batched import BatchedTaus
from blocktau.kernels.group_sums import MAX_SHORT, block_totals
from blocktau.kernels.influence import Terms, block_terms, pair_terms
from blocktau.kernels.instruction_set import available_instruction_sets, instruction_set
from blocktau.kernels.methods import matrix_seconds
from blocktau.kernels.plain import PlainTaus
from blocktau.kernels.pooling import poolable, pooled_terms
from blocktau.kernels.rank_sums import MOST_SUMMED_ROWS
from blocktau.kernels.ranks import MAX_ROWS, Ranks, rank_columns, rank_sparse_columns
from blocktau.kernels.running import RunningTaus
from blocktau.kernels.scores import Scores, rank_scores, score_terms
from blocktau.kernels.source import BlockSums, Panel, Settings, TauSource, cut_into_panels
from blocktau.kernels.sparse import StoredRanks
from blocktau.kernels.stretches import centre_ranks, stretch_sums
from blocktau.kernels.sweep import QuadraticWindows, swept_taus
from blocktau.kernels.threads import in_order, run_all, side_by_side, slices, thread_count
from blocktau.kernels.tiny import is_tiny, tiny_matrix
from blocktau.kernels.weighted import WeightedTaus, pair_weight
from blocktau.kernels.weighted_methods import POINTS_AT_A_TIME, weighted_pairs

__all__ = [
    "MAX_ROWS",
    "MAX_SHORT",
    "MOST_SUMMED_ROWS",
    "POINTS_AT_A_TIME",
    "BatchedTaus",
    "BlockSums",
    "Panel",
    "PlainTaus",
    "QuadraticWindows",
    "Ranks",
    "RunningTaus",
    "Scores",
    "Settings",
    "StoredRanks",
    "TauSource",
    "Terms",
    "WeightedTaus",
    "add_listed_taus",
    "add_panel_taus",
    "available_instruction_sets",
    "block_terms",
    "block_totals",
    "centre_ranks",
    "costs",
    "cut_into_panels",
    "divide_sums",
    "in_order",
    "instruction_set",
    "is_tiny",
    "look_up_taus",
    "matrix_seconds",
    "normal_pvalues",
    "overlap_ties",
    "pair_by_pair",
    "pair_terms",
    "pair_weight",
    "poolable",
    "pooled_terms",
    "rank_columns",
    "rank_scores",
    "rank_sparse_columns",
    "run_all",
    "score_terms",
    "side_by_side",
    "slices",
    "spread_means",
    "stretch_sums",
    "swept_taus",
    "tally_pvalues",
    "tally_taus",
    "thread_count",
    "tiny_matrix",
    "weighted_pairs",
]
