"""Each matrix over block averaging with the real groups, at the paper's ratio p / n."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scripts.article.market_figures import error_bars, looks, read_contrasts, without_windows
from scripts.article.window_contrasts import PAPERS_RATIO
from scripts.article.windows import METHODS, PLACEBO
from scripts.drawing.style import new_figure, save
from scripts.job import running

TITLES = {
    "quantile": "the quantile $q$",
    "later_loss": "the VaR's later loss",
    "tau_error": "the error against later taus",
}


def draw(markets: dict[str, pd.DataFrame]) -> Figure:
    markets = {name: table[table["p_over_n"] == PAPERS_RATIO] for name, table in markets.items()}
    if not (markets := {name: table for name, table in markets.items() if len(table)}):
        return without_windows()
    methods, figure = METHODS[1:], new_figure(3.2)
    axes, placebo = figure.subplots(1, len(TITLES), sharey=True), methods.index(PLACEBO)
    for ax, (measure, title) in zip(axes, TITLES.items(), strict=True):
        ax.axvline(1, color="0.3", linewidth=0.6)
        ax.axhspan(placebo - 0.5, placebo + 0.5, color="#fbe8b8", zorder=0)
        for place, (name, look) in enumerate(looks(markets).items()):
            contrasts = [f"{measure}: {method} / block" for method in methods]
            rows = markets[name].set_index("contrast").reindex(contrasts)
            heights = np.arange(len(methods)) + (place + 0.5) * 0.7 / len(markets) - 0.35
            ax.errorbar(rows["median"], heights, None, error_bars(rows), ls="", label=name, **look)
        ax.set(title=title, xlabel="ratio to block's")
    names = [method.replace(", ", " with\n").replace(PLACEBO, "placebo") for method in methods]
    axes[0].set_yticks(range(len(methods)), names)
    axes[0].set_ylim(len(methods) - 0.5, -0.5)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=len(markets))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_contrasts(job)), job.outputs())
