"""Conditional taus as curves."""

from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from blocktau._inputs import Blocks
from blocktau.estimators import ConditionalIntergroupTau

# The points of one category lie side by side, over this share of the distance to the next.
SPREAD = 0.5


def tau_curves(
    result: ConditionalIntergroupTau[Any],
    blocks: Blocks | None = None,
    *,
    level: float | None = 0.95,
    simultaneous: bool = False,
    ax: Axes | None = None,
    **plot: Any,
) -> Axes:
    """Draw each block's conditional tau against the covariate, with a confidence band.

    Categories are drawn as points with error bars. The legend stands to the right of the Axes.

    Args:
        result: The result of `conditional_intergroup_tau`.
        blocks: The blocks to draw, as pairs of group labels. By default, all between two groups.
        level: The confidence level of the bands, or None for no bands.
        simultaneous: Whether a band holds at all its points together, or at each separately.
        ax: The Axes to draw on. By default, Matplotlib's current one.
        **plot: Keyword arguments for `Axes.plot`.

    Returns:
        The Axes.

    Raises:
        ValueError: If the covariate has several dimensions, or if `blocks` names an unknown group.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> from matplotlib.figure import Figure
        >>> model = bt.models.ConditionalGaussian(1, 1, 0, 0, lambda z: 0.6 * z)
        >>> X, z = model.sample(n=2000, rng=1)
        >>> at = np.linspace(0, 1, 21)
        >>> curve = bt.conditional_intergroup_tau(X, z, at, ["x", "y"], bandwidth=0.2)
        >>> ax = bt.plot.tau_curves(curve, ax=Figure().subplots())
    """
    if not isinstance(result, ConditionalIntergroupTau) or result.at.ndim != 1:
        raise ValueError(
            "Curves need a result of conditional_intergroup_tau, for one dimension of z."
        )
    labels = result.labels
    chosen = [tuple(block) for block in (combinations(labels, 2) if blocks is None else blocks)]
    if unknown := [label for block in chosen for label in block if label not in labels]:
        raise ValueError(f"blocks names {unknown[0]!r}, which is not one of the groups.")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.gca()

    within, categories = any(a == b for a, b in chosen), result.bandwidth is None
    at = np.arange(len(result.at)) if categories else result.at
    band = () if level is None else result.confint(level, within=within, simultaneous=simultaneous)
    values, order = (result.tau if within else result.between, *band), np.argsort(at)
    curves = np.array(values).reshape(-1, len(at), len(labels), len(labels))[:, order]
    lines = []
    for place, ((first, second), dashes) in enumerate(zip(chosen, cycle(["-", "--", "-.", ":"]))):
        tau, *ends = curves[:, :, labels.index(first), labels.index(second)]
        x = at[order] + categories * SPREAD * (place - (len(chosen) - 1) / 2) / len(chosen)
        style: dict[str, Any] = (
            {"linestyle": "", "marker": "o"} if categories else {"linestyle": dashes}
        )
        lines += ax.plot(x, tau, **style | plot)
        if ends and categories:
            ax.vlines(x, *ends, color=lines[-1].get_color())
        elif ends:
            ax.fill_between(x, *ends, color=lines[-1].get_color(), alpha=0.15, lw=0)
    if categories:
        ax.set_xticks(at, [str(category) for category in result.at], parse_math=False)
        ax.set_xlim(-0.5, len(at) - 0.5)
    # Set afterwards, since a legend drops a label that starts with _, and reads $...$ as maths.
    legend = ax.legend(lines, ["block"] * len(lines), loc="upper left", bbox_to_anchor=(1, 1))
    for text, (first, second) in zip(legend.get_texts(), chosen, strict=True):
        text.set(text=f"{first} with {second}", parse_math=False)
    ax.set(xlabel="z", ylabel="Kendall's tau")
    if ax.figure.figure.get_layout_engine() is None:  # nothing else will make room for the legend
        left, bottom, width, height = ax.get_position(original=True).bounds
        share = min(0.5, legend.get_window_extent().width / ax.get_window_extent().width)
        ax.set_position((left, bottom, width * (1 - share), height))
        ax.set_in_layout(True)
    return ax
