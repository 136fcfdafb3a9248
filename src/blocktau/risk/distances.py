"""Squared Mahalanobis distances of the days on which the generator is estimated."""

import numpy as np

from blocktau._types import Flags, Floats
from blocktau.correlation.marginals import observed_distances


def usable_days(gaps: Flags) -> Flags:
    """The complete days, as in the paper; if those are under half, all with half the assets."""
    missing = gaps.mean(axis=1)
    complete, half_full = missing == 0, missing <= 0.5
    return complete if 2 * complete.sum() >= half_full.sum() else half_full


def squared_distances(standardised: Floats, precision: Floats) -> Floats:
    """x' P x for each row. A row with gaps gets the distance of what it has, scaled up to p."""
    return observed_distances(standardised, precision)[0] / (
        1 - np.isnan(standardised).mean(axis=1)
    )
