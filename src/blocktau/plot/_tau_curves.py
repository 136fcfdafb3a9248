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
    """Draw each block's tau against z, with a pointwise band.

    `blocks` lists pairs of group labels; by default, all between two groups. Other keywords go to
    `Axes.plot`.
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
