"""Converts Kendall's taus to a well-conditioned correlation matrix."""

from blocktau.correlation._clipping import clip_spectrum
from blocktau.correlation._marginals import observed_distances
from blocktau.correlation._repair import repair_correlation
from blocktau.correlation._shrinkage import shrunk_from_tau
from blocktau.correlation._transform import tau_to_correlation

__all__ = [
    "clip_spectrum",
    "observed_distances",
    "repair_correlation",
    "shrunk_from_tau",
    "tau_to_correlation",
]
