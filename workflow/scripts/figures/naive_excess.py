"""Naive's quantile over each averaging's, against the number of stocks over that of days."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from scripts.figures.markets import draw_intervals, looks, read_contrasts, without_draws
from scripts.figures.style import new_figure, save
from scripts.job import running

TITLES = {"block": "block", "row": "row", "diag": "diag", "row_transposed": "the package's row"}


def draw(markets: dict[str, pd.DataFrame]) -> Figure:
    if not markets:
        return without_draws()
    figure = new_figure(2.9)
    axes = figure.subplots(1, len(TITLES), sharex=True, sharey=True)
    for ax, (averaging, title) in zip(axes, TITLES.items(), strict=True):
        ax.axhline(1, color="0.3", linewidth=0.6)
        for place, (name, look) in enumerate(looks(markets).items()):
            table = markets[name].query("measure == 'quantile' and method == 'naive'")
            rows = table[table["versus"] == averaging]
            at = rows["p_over_n"] * 1.08 ** (place - (len(markets) - 1) / 2)
            ax.plot(at, np.exp(rows["log_ratio"]), label=name, linewidth=0.7, **look)
            draw_intervals(ax.vlines, at, rows, look["color"])
        ax.set(title=f"over {title}", xscale="log", yscale="log", xlabel="$p/n$")
        for axis, steps in (ax.xaxis, (1, 3)), (ax.yaxis, (1, 1.5, 2, 3, 5, 7)):
            axis.set_major_locator(LogLocator(subs=steps))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
    axes[0].set_ylabel("naive's quantile, as a ratio")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=len(markets))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_contrasts(job)), job.outputs())
