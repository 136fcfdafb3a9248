"""Squared Mahalanobis distances of the days on which the generator is estimated."""

import numpy as np

from blocktau._types import Flags, Floats
from blocktau.correlation import observed_distances

# This many assets suffice to measure a day's volatility, however many others have no price.
ENOUGH_ASSETS = 10


def papers_days(gaps: Flags) -> Flags:
    """Flag the days that the paper's method uses: those without missing returns.

    If they are fewer than half of the days with returns for at least half the assets, flag those
    days instead.
    """
    missing = gaps.mean(axis=1)
    complete, half_full = missing == 0, missing <= 0.5
    return complete if 2 * complete.sum() >= half_full.sum() else half_full


def usable_days(gaps: Flags) -> Flags:
    """Flag the days with enough returns to estimate the generator.

    Missing values cluster in crises, so a few of them must not exclude a day.
    """
    return (~gaps).sum(axis=1) >= min(gaps.shape[1] // 2 or 1, ENOUGH_ASSETS)


def deviations(centred: Floats) -> Floats:
    """Return each asset's standard deviation, corrected for the volatility of its missing days."""
    sd, present = np.nanstd(centred, axis=0, ddof=1), ~np.isnan(centred)
    if present.all():
        return sd
    # A day's volatility is measured on the other assets, so that an asset's own returns do not
    # cancel out of its correction.
    squares = np.nan_to_num(centred / sd) ** 2
    others = present.sum(axis=1, keepdims=True) - present
    level = np.where(
        others > 0, (squares.sum(axis=1, keepdims=True) - squares) / np.maximum(others, 1), 1
    )
    seen = level.mean(axis=0, where=present)
    return sd * np.sqrt(np.divide(level.mean(axis=0), seen, out=np.ones_like(sd), where=seen > 0))


def effective_dimension(standardised: Floats, precision: Floats) -> float:
    """Return Satterthwaite's degrees of freedom of x' P x, for the precision matrix P.

    This is the rank of the data if P whitens them. Only the directions of the whitened returns are
    used, so that a crash weighs no more than any other day.
    """
    filled = np.nan_to_num(standardised)
    whitened = filled @ np.linalg.cholesky(precision)
    lengths = np.linalg.norm(whitened, axis=1)
    directions = whitened[lengths > 0] / lengths[lengths > 0, None]
    n, p = directions.shape
    squared_cosine = (np.sum((directions.T @ directions) ** 2) - n) / max(1, n * (n - 1))
    return float(max(1, 1 / max(squared_cosine, 1 / p)))


def squared_distances(standardised: Floats, precision: Floats) -> Floats:
    """Return x' P x for each row x, where P is the precision matrix.

    A row with missing values gets the distance of its observed entries, scaled up to dimension p.
    """
    return observed_distances(standardised, precision)[0] / (
        1 - np.isnan(standardised).mean(axis=1)
    )
