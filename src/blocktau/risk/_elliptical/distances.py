"""Squared Mahalanobis distances of the days on which the generator is estimated."""

import numpy as np

from blocktau._types import Flags, Floats
from blocktau.correlation import observed_distances

# So many assets tell how rough a day was, however many more have no price.
ENOUGH_ASSETS = 10


def papers_days(gaps: Flags) -> Flags:
    """The complete days; if those are under half, all with half the assets."""
    missing = gaps.mean(axis=1)
    complete, half_full = missing == 0, missing <= 0.5
    return complete if 2 * complete.sum() >= half_full.sum() else half_full


def usable_days(gaps: Flags) -> Flags:
    """Gaps come in crises, so a day is not dropped for a few."""
    return (~gaps).sum(axis=1) >= min(gaps.shape[1] // 2 or 1, ENOUGH_ASSETS)


def deviations(centred: Floats) -> Floats:
    """Standard deviations. That of an asset with gaps allows for how rough those days were."""
    sd, present = np.nanstd(centred, axis=0, ddof=1), ~np.isnan(centred)
    if present.all():
        return sd
    # Each asset is judged by the others, so that its own moves do not cancel.
    squares = np.nan_to_num(centred / sd) ** 2
    others = present.sum(axis=1, keepdims=True) - present
    level = np.where(
        others > 0, (squares.sum(axis=1, keepdims=True) - squares) / np.maximum(others, 1), 1
    )
    seen = level.mean(axis=0, where=present)
    return sd * np.sqrt(np.divide(level.mean(axis=0), seen, out=np.ones_like(sd), where=seen > 0))


def effective_dimension(standardised: Floats, precision: Floats) -> float:
    """Satterthwaite's degrees of freedom of x' P x: the rank of the data, if P whitens them.

    It is taken from the days' directions alone, so that a crash counts as one day.
    """
    filled = np.nan_to_num(standardised)
    whitened = filled @ np.linalg.cholesky(precision)
    lengths = np.linalg.norm(whitened, axis=1)
    directions = whitened[lengths > 0] / lengths[lengths > 0, None]
    n, p = directions.shape
    squared_cosine = (np.sum((directions.T @ directions) ** 2) - n) / max(1, n * (n - 1))
    return float(max(1, 1 / max(squared_cosine, 1 / p)))


def squared_distances(standardised: Floats, precision: Floats) -> Floats:
    """x' P x for each row. A row with gaps gets the distance of what it has, scaled up to p."""
    return observed_distances(standardised, precision)[0] / (
        1 - np.isnan(standardised).mean(axis=1)
    )
