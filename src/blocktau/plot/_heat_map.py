"""The heat map of a tau matrix."""

from typing import Any

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle

from blocktau._inputs import Grouping, Groups, Table, as_pandas, is_pandas
from blocktau._types import Flags, Floats, Indices
from blocktau.estimators import KendallTest

SMALLEST_FONT, LINE_SPACING, LONGEST_NAME = 4.0, 1.25, 24
MASKED = "0.8"
# This share of the taus at each end does not stretch the scale.
EXTREME = 0.002
ARROWS = {
    (False, False): "neither",
    (True, False): "min",
    (False, True): "max",
    (True, True): "both",
}


def heat_map(
    tau: Any,
    groups: Groups | None = None,
    *,
    order: str | None = None,
    mask: Any = None,
    level: float = 0.05,
    ax: Axes | None = None,
    colorbar: bool = True,
    **imshow: Any,
) -> Axes:
    """Draw a tau matrix as a heat map.

    If some taus are negative, the colours are centred on zero. With a mask or a test, the scale
    holds every cell that is not grey. Otherwise it leaves out the most extreme 0.2% at each end,
    and an arrow on the colour bar shows that. If not every label fits, as many are shown as do.

    Args:
        tau: A matrix of taus, which need not be square. It may also be the result of
            `kendall_test`, and the pairs that are not significant are then grey.
        groups: The group of each column of a square matrix. The columns are sorted by group, and
            each group is outlined.
        order: "cluster" puts similar rows together, and similar columns. With groups, it does so
            within each.
        mask: A boolean matrix that is True for each cell to draw in grey.
        level: The adjusted p-value above which a pair of a test is grey.
        ax: The Axes to draw on. By default, Matplotlib's current one.
        colorbar: Whether to add a colour bar.
        **imshow: Keyword arguments for `Axes.imshow`.

    Returns:
        The Axes.

    Raises:
        ValueError: If `tau` is no matrix, or if `groups` or `mask` does not match it.

    Examples:
        >>> import blocktau as bt
        >>> from matplotlib.figure import Figure
        >>> structure = bt.models.Structure([3, 3], [[0.5, 0.2], [0.2, 0.5]])
        >>> X = bt.models.Gaussian(structure).sample(n=500, rng=1)
        >>> ax = bt.plot.heat_map(bt.kendall_matrix(X), [0, 0, 0, 1, 1, 1], ax=Figure().subplots())
    """
    if isinstance(tau, KendallTest):
        tau, adjusted = tau.tau, np.asarray(tau.adjusted)
        mask = ~(adjusted <= level) if mask is None else mask
    if order not in (None, "cluster"):
        raise ValueError(f"order must be None or 'cluster', not {order!r}.")
    tau = as_pandas(tau, "tau")
    tau = tau.to_frame() if is_pandas(tau, "Series") else tau
    values = np.array(tau, dtype=np.float64)
    values = values[:, None] if values.ndim == 1 else values
    if values.ndim != 2 or values.size == 0:
        raise ValueError(f"tau must be a matrix, but its shape is {values.shape}.")
    names = [tau.index, tau.columns] if is_pandas(tau, "DataFrame") else [*map(range, values.shape)]
    symmetric = len(values) == len(values.T) and np.allclose(values, values.T, equal_nan=True)
    if groups is not None and len(values) != len(values.T):
        raise ValueError("groups needs a square tau, but it is {} x {}.".format(*values.shape))
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.gca()

    sides = [clustered(side) if order else np.arange(len(side)) for side in (values, values.T)]
    grouping = None if groups is None else Grouping.of(groups, Table(tau, "tau"))
    if grouping:
        sides = [sides[0][np.argsort(grouping.codes[sides[0]], kind="stable")]] * 2
    off_diagonal = ~np.eye(len(values), len(values.T), dtype=bool) | (not symmetric)
    is_grey = hidden(mask, tau, values.shape) & off_diagonal
    coloured = values[off_diagonal & np.isfinite(values) & ~is_grey]
    # With a mask, the cells that are left are the ones that matter, however few they are.
    style = colours(coloured, 0 if mask is not None else EXTREME, imshow)
    shown = np.ma.masked_where(is_grey, values)
    square: dict[str, Any] = {"aspect": "equal" if len(values) == len(values.T) else "auto"}
    image = ax.imshow(shown[np.ix_(*sides)], **(square | style | imshow))
    if colorbar:
        low, high = image.get_clim()
        extend = ARROWS[bool((coloured < low).any()), bool((coloured > high).any())]
        ax.figure.colorbar(image, ax=ax, label="Kendall's tau", shrink=0.8, extend=extend)

    ax.tick_params(length=0)
    ax.grid(False)
    ax.apply_aspect()
    if grouping:
        outline = "white" if style["cmap"].name == "viridis" else "0.2"
        for start, size in zip(grouping.starts - 0.5, grouping.sizes, strict=True):
            ax.add_patch(Rectangle((start, start), size, size, fill=False, color=outline, lw=0.8))
        middles = grouping.starts + (grouping.sizes - 1) / 2
        label(ax, "y", middles, grouping.labels, np.argsort(-grouping.sizes, kind="stable"))
        ax.set_xticks([])
    else:
        for axis, side, own in zip("yx", sides, names, strict=True):
            places = np.arange(len(side))
            label(ax, axis, places, [own[place] for place in side], places)
    return ax


def colours(taus: Floats, extreme: float, given: dict[str, Any]) -> dict[str, Any]:
    """The scale leaves out the share `extreme` of the taus at each end."""
    low, high = np.quantile(taus, [extreme, 1 - extreme]) if len(taus) else (-1, 1)
    centred = low < 0
    if centred:
        low, high = -max(-low, high), max(-low, high)
    elif extreme == 0:  # so that a few similar taus are not spread over all the colours
        low = 0
    cmap = colormaps["RdBu_r" if centred else "viridis"].with_extremes(bad=MASKED)
    scale = {} if "norm" in given else {"vmin": low, "vmax": high}
    return {"cmap": cmap, "interpolation": "none", **scale}


def hidden(mask: Any, tau: Any, shape: tuple[int, ...]) -> Flags:
    if mask is None:
        return np.zeros(shape, bool)
    mask = as_pandas(mask, "mask")
    if is_pandas(mask, "DataFrame") and is_pandas(tau, "DataFrame"):
        if {*mask.index} != {*tau.index} or {*mask.columns} != {*tau.columns}:
            raise ValueError("mask must have the labels of tau.")
        mask = mask.reindex_like(tau)
    mask = np.asarray(mask)
    if mask.dtype != bool or mask.reshape(len(mask), -1).shape != shape:
        raise ValueError(f"mask must hold True or False for each cell of tau: {shape}.")
    return mask.reshape(shape)


def clustered(rows: Floats) -> Indices:
    from scipy.cluster.hierarchy import leaves_list, ward

    if len(rows) <= 2:
        return np.arange(len(rows))
    return leaves_list(ward(np.nan_to_num(rows))).astype(np.intp)


def label(ax: Axes, axis: str, places: Any, names: list[Any], by_rank: Indices) -> None:
    """Every name, in a smaller font if need be. If even that overlaps, as many as fit."""
    figure: Any = ax.figure
    pixels, limits = (
        (ax.bbox.height, ax.get_ylim()) if axis == "y" else (ax.bbox.width, ax.get_xlim())
    )
    # The layout may yet take some room for these labels.
    points_a_cell = 0.85 * pixels * 72 / figure.dpi / abs(limits[1] - limits[0])
    usual = FontProperties(size=rcParams["ytick.labelsize"]).get_size_in_points()
    fitting = points_a_cell * np.diff(1.0 * places).min(initial=np.inf) / LINE_SPACING
    size = min(usual, fitting if fitting >= SMALLEST_FONT else 7)
    kept: list[int] = []
    for one in by_rank.tolist():
        room = np.abs(1.0 * places[kept] - places[one]).min(initial=np.inf) * points_a_cell
        kept += [one] * bool(room >= size * LINE_SPACING * 0.999)
    texts = [str(names[one]) for one in sorted(kept)]
    texts = [
        text if len(text) <= LONGEST_NAME else f"{text[: LONGEST_NAME - 1]}…" for text in texts
    ]
    getattr(ax, f"set_{axis}ticks")(
        places[sorted(kept)], texts, parse_math=False, size=size, rotation=90 * (axis == "x")
    )
