"""Fills the p x p matrix: averaged blocks with their means, and all else pair by pair."""

import numpy as np

from blocktau._compute.means import between_means
from blocktau._compute.passes import Passes
from blocktau._compute.selection import Selection
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import (
    Panel,
    Settings,
    TauSource,
    cut_into_panels,
    is_tiny,
    rank_columns,
    spread_means,
    tiny_matrix,
)


def matrices_of(
    passes: Passes, selection: Selection | None, undefined: Flags, nan_propagated: Flags
) -> Floats:
    """Return the tau matrices, of shape (points, p, p).

    With weights, a column may be constant or empty at some points and not at others.
    """
    weighting, columns = passes.weighting, np.arange(len(undefined))
    matrices = np.empty((weighting.n_points if weighting else 1, len(columns), len(columns)))
    for points, _, source in passes:
        lost = nan_propagated | np.isnan(source.pairs(columns, columns)) if weighting else undefined
        fill_matrix(matrices[points], source, selection, lost, nan_propagated)
    return matrices


def plain_matrix(values: Floats, settings: Settings) -> Floats:
    """Return the tau matrix of checked (p, n) values, with a unit diagonal and no warnings."""
    p, n = values.shape
    if is_tiny(n, p):
        return tiny_matrix(values, settings)
    ranks, none = rank_columns(values.__getitem__, n, p, settings.threads), np.zeros(p, bool)
    return matrices_of(Passes(ranks, settings, None), None, none, none)[0]


def fill_matrix(
    out: Floats,
    source: TauSource,
    selection: Selection | None,
    undefined: Flags,
    nan_propagated: Flags,
) -> None:
    """Fill `out`, which is (points, p, p). With no selection, nothing is averaged."""
    p = out.shape[1]
    if selection is None:
        panels = cut_into_panels(np.arange(p))
    else:
        means = between_means(source, selection, nan_propagated)
        spread_means(means, selection.wanted, selection.grouping.codes, out)
        panels = unaveraged_panels(selection)

    any_propagated = nan_propagated.any()
    for panel, taus in zip(panels, source.panels(panels), strict=True):
        if any_propagated:
            taus[:, nan_propagated[panel.rows]] = taus[:, :, nan_propagated[panel.columns]] = np.nan
        place(out, panel.rows, panel.columns, taus)
        if not panel.symmetric:
            place(out, panel.columns, panel.rows, taus.swapaxes(1, 2))
    diagonal = np.arange(p)
    out[:, diagonal, diagonal] = np.where(undefined, np.nan, 1.0)


def unaveraged_panels(selection: Selection) -> list[Panel]:
    """List the parts of the matrix that are computed pair by pair, because nothing is averaged."""
    grouping = selection.grouping
    panels = []
    for group, averaged in enumerate(selection.wanted):
        members = grouping.members(group)
        partners = np.flatnonzero((grouping.codes > group) & ~averaged[grouping.codes])
        if len(members) > 1:
            panels += cut_into_panels(members)
        panels += cut_into_panels(members, partners)
    return panels


def place(out: Floats, rows: Indices, columns: Indices, taus: Floats) -> None:
    """Set out[:, rows, columns] = taus for increasing indices, by slices where possible."""
    top, bottom, left, right = rows[0], rows[-1] + 1, columns[0], columns[-1] + 1
    if bottom - top == len(rows) and right - left == len(columns):
        out[:, top:bottom, left:right] = taus
    else:
        out[:, rows[:, None], columns] = taus
