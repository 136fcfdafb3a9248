"""Sample taus of ranked columns, as fast as this CPU allows. Knows nothing of groups or labels."""

from blocktau.kernels.instruction_set import available_instruction_sets, instruction_set
from blocktau.kernels.plain import PlainTaus
from blocktau.kernels.ranks import MAX_ROWS, Ranks, rank_columns
from blocktau.kernels.source import BlockSums, Panel, Settings, TauSource, cut_into_panels
from blocktau.kernels.threads import thread_count

__all__ = [
    "MAX_ROWS",
    "BlockSums",
    "Panel",
    "PlainTaus",
    "Ranks",
    "Settings",
    "TauSource",
    "available_instruction_sets",
    "cut_into_panels",
    "instruction_set",
    "rank_columns",
    "thread_count",
]
