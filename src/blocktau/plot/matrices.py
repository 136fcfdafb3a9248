"""The heat map of a tau matrix."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from blocktau.inputs import Grouping, Groups, Table

MOST_TICKS = 40


def heat_map(
    tau: Any,
    groups: Groups | None = None,
    *,
    ax: Axes | None = None,
    colorbar: bool = True,
    **imshow: Any,
) -> Axes:
    """Draw a tau matrix. With `groups`, sort its columns by group and outline each group.

    The colours span the taus off the diagonal. Other keywords go to `Axes.imshow`.
    """
    table = Table(tau, "tau")
    if table.n != table.p:
        raise ValueError(f"tau must be square, but it is {table.n} x {table.p}.")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.gca()
    grouping = Grouping.of(groups, table)
    values = np.asarray(tau, dtype=np.float64)[np.ix_(grouping.order, grouping.order)]
    between = values[~np.eye(table.p, dtype=bool) & np.isfinite(values)]
    low, high = np.quantile(between, [0.002, 0.998]) if len(between) else (-1, 1)
    scale = {} if "norm" in imshow else {"vmin": low, "vmax": high}
    defaults: dict[str, Any] = {"cmap": "viridis", "interpolation": "none", **scale}
    image = ax.imshow(values, **(defaults | imshow))
    if colorbar:
        ax.figure.colorbar(image, ax=ax, label="Kendall's tau", shrink=0.8)

    if groups is not None:
        for start, size in zip(grouping.starts - 0.5, grouping.sizes, strict=True):
            ax.add_patch(Rectangle((start, start), size, size, fill=False, color="white", lw=0.8))
    # A label needs a fortieth of the side, or it runs into its neighbours.
    named = np.flatnonzero(grouping.sizes * MOST_TICKS >= table.p)
    middles = (grouping.starts + (grouping.sizes - 1) / 2)[named]
    ax.set_yticks(middles, [str(grouping.labels[group]) for group in named], parse_math=False)
    ax.set_xticks([])
    ax.tick_params(length=0)
    ax.grid(False)
    return ax
