"""Each matrix over block averaging with the real groups, at the size nearest the paper's."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scripts.comparisons.draw_contrasts import at_papers_size
from scripts.figures.markets import draw_intervals, looks, read_contrasts, without_draws
from scripts.figures.style import new_figure, save
from scripts.job import running

TITLES = {
    "quantile": "the quantile $q$",
    "quantile_loss": "the VaR's later loss",
    "tau_error": "the error against later taus",
}


def draw(markets: dict[str, pd.DataFrame]) -> Figure:
    markets = {name: at_papers_size(table) for name, table in markets.items()}
    if not (markets := {name: table for name, table in markets.items() if len(table)}):
        return without_draws()
    methods = [m for m in pd.concat(markets.values())["method"].unique() if m != "block"]
    figure = new_figure(4.4)
    axes = figure.subplots(1, len(TITLES), sharey=True)
    for ax, (measure, title) in zip(axes, TITLES.items(), strict=True):
        ax.axvline(1, color="0.3", linewidth=0.6)
        if "shuffled groups" in methods:
            placebo = methods.index("shuffled groups")
            ax.axhspan(placebo - 0.5, placebo + 0.5, color="#fbe8b8", zorder=0)
        ratios = [1.0]
        for place, (name, look) in enumerate(looks(markets).items()):
            table = markets[name].query("versus == 'block' and method != 'block'")
            rows = table[table["measure"] == measure]
            ratio = np.exp(rows["log_ratio"])
            heights = rows["method"].map(methods.index) + (place + 0.5) * 0.7 / len(markets) - 0.35
            label = f"{name}, {table['p'].iloc[0]} stocks"
            ax.plot(ratio, heights, linestyle="none", label=label, **look)
            draw_intervals(ax.hlines, heights, rows, look["color"])
            ratios += list(ratio)
        # The widest intervals run off the panel, so that the others can be read.
        margin = max(0.05, np.ptp(ratios) / 2)
        ax.set(
            title=title, xlabel="over block's", xlim=(min(ratios) - margin, max(ratios) + margin)
        )
    names = [method.replace("row_transposed", "the package's row") for method in methods]
    axes[0].set_yticks(range(len(methods)), names)
    axes[0].set_ylim(len(methods) - 0.5, -0.5)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=len(markets))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_contrasts(job)), job.outputs())
