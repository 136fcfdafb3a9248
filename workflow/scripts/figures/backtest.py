"""Daily profit and loss against the headline VaR, with the exceedances marked."""

import pandas as pd
from matplotlib.figure import Figure

from scripts.figures.style import new_figure, save
from scripts.job import running

TITLES = {"never": "One fit, as in the paper", "quarterly": "Fitted again each quarter"}
# From the largest level to the smallest.
LEVELS = [("#0072B2", ":", "."), ("#E69F00", "--", "o"), ("#B3261E", "-", "x")]


def draw(forecasts: pd.DataFrame) -> Figure:
    figure = new_figure(4.3)
    alphas = sorted(set(forecasts["alpha"]), reverse=True)[-len(LEVELS) :]
    for ax, (refit, title) in zip(
        figure.subplots(2, sharex=True, sharey=True), TITLES.items(), strict=True
    ):
        unmarked = None
        for alpha, (color, dashes, marker) in reversed(
            list(zip(alphas, LEVELS[-len(alphas) :], strict=True))
        ):
            days = forecasts[
                (forecasts["refit"] == refit) & (forecasts["alpha"] == alpha)
            ].set_index("date")
            exceeded = days["loss"] > days["var"]
            marked = days["loss"][exceeded if unmarked is None else exceeded & unmarked]
            unmarked = ~exceeded
            ax.step(days.index, -days["var"], where="post", color=color, linestyle=dashes, lw=0.9)
            ax.plot(-marked, marker, color=color, markerfacecolor="none", markersize=3.5)
            ax.plot(
                [],
                [],
                color=color,
                ls=dashes,
                marker=marker,
                mfc="none",
                label=f"{100 * alpha:g}% VaR",
            )
        ax.vlines(days.index, 0, -days["loss"], color="0.6", linewidth=0.4, zorder=1)
        ax.set(title=title, ylabel="profit or loss")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=len(alphas))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        forecasts = pd.read_parquet(job.input.forecasts)
        save(draw(forecasts[forecasts["method"] == job.params.headline]), job.outputs())
