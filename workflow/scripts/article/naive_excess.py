"""Naive's quantile over block's, and its smallest eigenvalue, against the ratio p / n."""

import pandas as pd
from matplotlib.figure import Figure

from scripts.article.market_figures import error_bars, looks, read_contrasts, without_windows
from scripts.drawing.style import new_figure, save
from scripts.job import running

# For each panel: its title, and the value that marks no effect.
PANELS = {
    "quantile: naive / block": ("naive's quantile over block's", 1),
    "smallest_eigenvalue: naive": ("smallest eigenvalue of naive's matrix", 0),
}


def draw(markets: dict[str, pd.DataFrame]) -> Figure:
    if not markets:
        return without_windows()
    figure = new_figure(2.6)
    ratios = sorted(pd.concat(markets.values())["p_over_n"].unique())
    for ax, (contrast, (title, level)) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        ax.axhline(level, color="0.3", linewidth=0.6)
        for place, (name, look) in enumerate(looks(markets).items()):
            rows = markets[name][markets[name]["contrast"] == contrast]
            at = rows["p_over_n"] * 1.05 ** (place - (len(markets) - 1) / 2)
            ax.errorbar(at, rows["median"], error_bars(rows), label=name, linewidth=0.5, **look)
        ax.set(title=title, xscale="log", xlabel="$p/n$")
        ax.set_xticks(ratios, [f"{ratio:g}" for ratio in ratios])
        ax.set_xticks([], minor=True)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=len(markets))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_contrasts(job)), job.outputs())
