"""Kendall's tau matrices, plain and averaged over blocks."""

from blocktau.estimators.averaging import average_blocks
from blocktau.estimators.batch import estimate_batch, pairs_between
from blocktau.estimators.conditional import conditional_intergroup_tau, conditional_kendall_matrix
from blocktau.estimators.request import UndefinedTauWarning
from blocktau.estimators.results import ConditionalIntergroupTau, IntergroupTau
from blocktau.estimators.unconditional import intergroup_tau, kendall_matrix

__all__ = [
    "ConditionalIntergroupTau",
    "IntergroupTau",
    "UndefinedTauWarning",
    "average_blocks",
    "conditional_intergroup_tau",
    "conditional_kendall_matrix",
    "estimate_batch",
    "intergroup_tau",
    "kendall_matrix",
    "pairs_between",
]
