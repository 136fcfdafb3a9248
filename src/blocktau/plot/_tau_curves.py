"""Conditional taus as curves."""

from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from blocktau._engine import Blocks
from blocktau.estimators import ConditionalIntergroupTau


def tau_curves(
    result: ConditionalIntergroupTau[Any],
    blocks: Blocks | None = None,
    *,
    level: float | None = 0.95,
    ax: Axes | None = None,
    **plot: Any,
) -> Axes:
    """Draw each block's conditional tau against the covariate, with a confidence band.

    Args:
        result: The result of `conditional_intergroup_tau`.
        blocks: The blocks to draw, as pairs of group labels. By default, all between two groups.
        level: The confidence level of the pointwise bands, or None for no bands.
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

    within, order = any(a == b for a, b in chosen), np.argsort(result.at)
    band = () if level is None else result.confint(level, within=within)
    values = result.tau if within else result.between, *band
    curves = np.array(values).reshape(-1, len(order), len(labels), len(labels))[:, order]
    lines = []
    for (first, second), dashes in zip(chosen, cycle(["-", "--", "-.", ":"])):
        tau, *ends = curves[:, :, labels.index(first), labels.index(second)]
        style: dict[str, Any] = {"linestyle": dashes, **plot}
        lines += ax.plot(result.at[order], tau, **style)
        if ends:
            ax.fill_between(result.at[order], *ends, color=lines[-1].get_color(), alpha=0.15, lw=0)
    # Set afterwards, since a legend drops a label that starts with _, and reads $...$ as maths.
    legend = ax.legend(lines, ["block"] * len(lines))
    for text, (first, second) in zip(legend.get_texts(), chosen, strict=True):
        text.set(text=f"{first} with {second}", parse_math=False)
    ax.set(xlabel="z", ylabel="Kendall's tau")
    return ax
