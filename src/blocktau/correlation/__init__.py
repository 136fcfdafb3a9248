"""Converts Kendall's taus to a well-conditioned correlation matrix."""

from blocktau.correlation._marginals import observed_distances
from blocktau.correlation._repair import clip_spectrum, is_well_conditioned, repair_averaged
from blocktau.correlation._transform import tau_to_correlation
from blocktau.correlation._twins import repair_correlation

__all__ = [
    "clip_spectrum",
    "is_well_conditioned",
    "observed_distances",
    "repair_averaged",
    "repair_correlation",
    "tau_to_correlation",
]
