"""Kendall's tau matrices, plain and averaged over blocks."""

from blocktau.estimators.request import UndefinedTauWarning
from blocktau.estimators.results import IntergroupTau
from blocktau.estimators.unconditional import intergroup_tau, kendall_matrix

__all__ = ["IntergroupTau", "UndefinedTauWarning", "intergroup_tau", "kendall_matrix"]
