"""Divides the rows into strata of nearly the same covariate, and contrasts those strata."""

from typing import Any, NamedTuple

import numpy as np

from blocktau._inference import informative_values, midranks, warn_of_calibration
from blocktau._types import Floats, Indices
from blocktau.kernels import Ranks, rank_columns

LEAST_STRATUM, VALUES_PER_STRATUM = 10, 20
HIGHEST_DEGREE = 4
# Each category is contrasted with all the other rows.
MOST_SUMMANDS = 2 * 10**7
# Most dependence on a covariate is monotone, so the linear contrast gets more of the test's level.
LINEAR_WEIGHT = 1.2
# A column with a larger share of tied pairs is not detrended, which would break its ties by z.
MOST_TIES = 0.01


class Strata(NamedTuple):
    """The rows of each stratum, and the contrasts between the strata.

    `contrasts` has a row for each contrast and a column for each stratum. `weights` multiplies each
    contrast's statistic.
    """

    rows: list[Indices]
    contrasts: Floats
    weights: Floats


def members(codes: Any) -> list[Indices]:
    """List the positions of each distinct code, in the order of the codes."""
    order = np.argsort(codes, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)


def strata_of_categories(codes: Floats, labels: list[Any]) -> Strata:
    """Make each category a stratum, and contrast it with all the others."""
    known = np.flatnonzero(~np.isnan(codes))
    found = [known[part] for part in members(codes[known])]
    if len(labels) < 2:
        raise ValueError("z has only one category or none, so there is nothing to compare.")
    rows = [own for own in found if len(own) >= LEAST_STRATUM]
    if len(rows) < 2:
        raise ValueError(f"The test needs two categories of z with {LEAST_STRATUM} rows each.")
    if len(rows) * len(codes) > MOST_SUMMANDS:
        raise ValueError(
            f"{len(rows):,} categories times {len(codes):,} rows is past the limit of "
            f"{MOST_SUMMANDS:,}. Merge some categories of z."
        )
    if small := [x for x, own in zip(labels, found, strict=True) if len(own) < LEAST_STRATUM]:
        warn_of_calibration(
            f"The test leaves out {len(small)} of the categories of z, such as {small[0]!r}, "
            f"because they have fewer than {LEAST_STRATUM} rows. Merge them with others."
        )
    contrasts = np.eye(len(rows))[: 1 if len(rows) == 2 else None]
    return Strata(rows, contrasts, np.ones(len(contrasts)))


def strata_of_numbers(z: Floats, ranks: Ranks) -> Strata:
    """Cut the (n, d) covariate at its quantiles, into about sqrt(n) / 2 strata.

    There are fewer strata if the typical column has many gaps or is mostly one value.
    The contrasts are the orthogonal polynomials in a stratum's mean rank of each dimension of z.
    """
    known = np.flatnonzero(~np.isnan(z).any(axis=1))
    n, d = len(known), z.shape[1]
    if n < (least := 2 * LEAST_STRATUM * 2**d):
        raise ValueError(f"The test needs at least {least} rows that have a z, and there are {n}.")
    if (constant := np.ptp(z[known], axis=0) == 0).any():
        where = f" in its column {constant.argmax()}" if d > 1 else ""
        raise ValueError(f"z is constant{where}, so tau cannot depend on it.")

    typical = np.median(informative_values(ranks)[0][:, known].sum(axis=1))
    count = min(n**0.5 / 2, typical / VALUES_PER_STRATUM)
    rows, slices = [known], max(2, round(count ** (1 / d)))
    for values in z.T:
        rows = [own[part] for own in rows for part in quantile_slices(values[own], slices)]
    if len(rows) < 2:
        raise ValueError(f"z is nearly constant: under {LEAST_STRATUM} rows differ from the rest.")
    contrasts, weights, roots = [], [], np.sqrt([len(own) for own in rows])
    degrees = np.arange(1, min(HIGHEST_DEGREE + 1, slices, len(rows)))
    for scaled in scaled_ranks(z.T):
        centres = np.array([scaled[own].mean() for own in rows])
        powers = np.vander(centres - 0.5, len(degrees) + 1, increasing=True)
        contrasts += list(np.linalg.qr(powers * roots[:, None])[0].T[1:] / roots)
        weights += list(np.where(degrees == 1, LINEAR_WEIGHT, 1))
    return Strata(rows, np.array(contrasts), np.array(weights) / LINEAR_WEIGHT)


def without_thin_strata(strata: Strata, ranks: Ranks, names: Any) -> Ranks:
    """Make a sparse column missing in each stratum where it has few events.

    Its taus there are far from normal, and their jackknife errors far too small.
    """
    informative, sparse = informative_values(ranks)
    if not len(columns := np.flatnonzero(sparse & informative.any(axis=1))):
        return ranks
    events, values = informative[columns], ranks.values.copy()
    for rows in strata.rows:
        thin = columns[events[:, rows].sum(axis=1) < LEAST_STRATUM]
        values[np.ix_(thin, rows)] = -1
    if len(changed := np.flatnonzero((values != ranks.values).any(axis=1))):
        warn_of_calibration(
            f"The test leaves {len(changed)} of the columns, such as {names[int(changed[0])]!r}, "
            "out of the strata of z in which they differ from their most common value in fewer "
            f"than {LEAST_STRATUM} rows. To keep them in, pass z as a few large categories."
        )
    return rank_columns(
        lambda part: np.where(values[part] < 0, np.nan, values[part]), ranks.n, len(values)
    )


def scaled_ranks(columns: Floats) -> Floats:
    return midranks(rank_columns(columns.__getitem__, columns.shape[1], len(columns)).values)


def quantile_slices(values: Floats, count: int) -> list[Indices]:
    """Cut into slices of nearly equal size. Ties stay together, and a small slice is merged."""
    slices: list[Indices] = []
    for part in members(np.floor(count * scaled_ranks(values[None])[0])):
        if slices and min(len(part), len(slices[-1])) < LEAST_STRATUM:
            slices[-1] = np.union1d(slices[-1], part)
        else:
            slices.append(part)
    return slices


def ranks_in_stratum(ranks: Ranks, rows: Indices, z: Floats | None) -> Ranks:
    """Rank the columns within a stratum, after removing their linear trends in z.

    Two columns whose means both move with z would otherwise be concordant for that reason alone.
    The trend is fitted to the normal scores, so the result still depends on the ranks only.
    """
    from scipy.special import ndtri

    within = ranks.subset(rows, np.arange(ranks.p))
    if z is None:
        return within
    scores, present = ndtri(midranks(within.values)), within.values >= 0
    untied = ranks.tied <= MOST_TIES * (ranks.tied + ranks.untied)
    counts = np.maximum(1, within.observed)[:, None]
    for values in z[rows].T:
        if spread := np.ptp(values):
            values = (values - values.min()) / spread
            centred = (values - (present @ values)[:, None] / counts) * present
            squares = np.maximum(np.sum(centred**2, axis=1), 1e-12)
            scores -= (untied * np.nansum(scores * centred, axis=1) / squares)[:, None] * centred
    return rank_columns(scores.__getitem__, len(rows), len(scores))
