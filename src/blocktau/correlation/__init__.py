"""Converts Kendall's taus to a well-conditioned correlation matrix."""

from blocktau.correlation._marginals import observed_distances
from blocktau.correlation._repair import clip_spectrum, is_well_conditioned
from blocktau.correlation._transform import tau_to_correlation

__all__ = ["clip_spectrum", "is_well_conditioned", "observed_distances", "tau_to_correlation"]
