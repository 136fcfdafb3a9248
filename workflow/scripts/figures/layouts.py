"""The layouts that several figures share."""

import pandas as pd
from matplotlib.figure import Figure

from scripts.figures.curves import draw_curves, finish, log_axes, panels
from scripts.figures.style import new_figure


def log_log(table: pd.DataFrame, x: str, y: str, y_name: str | None = None) -> Figure:
    figure = new_figure(2.7)
    ax = figure.subplots()
    log_axes(ax, table[x])
    draw_curves(ax, table, x, y)
    return finish(figure, x, y_name or y)


def by_point(table: pd.DataFrame, x: str) -> Figure:
    """The variance against x, with a panel for each z."""
    figure = new_figure(3.8)
    points = table[table["scope"] == "point"]
    for ax, (z,), rows in panels(figure, points, ["z"], 4, sharex=True, sharey=True):
        narrow = points["variance"].max() < 50 * points["variance"].min()
        log_axes(ax, rows[x], most_ticks=3, dense=narrow)
        draw_curves(ax, rows, x, "variance")
        ax.set_title(f"$z$ = {z:g}")
    return finish(figure, x, "variance")


def by_taus_within(table: pd.DataFrame, height: float) -> Figure:
    """The MSE against the tau between, with a panel for each pair of taus within."""
    figure, columns = new_figure(height), table["tau22"].nunique()
    for ax, taus, rows in panels(figure, table, ["tau11", "tau22"], columns, sharey=True):
        draw_curves(ax, rows, "tau12", "mse")
        ax.set_title(rf"$\tau_{{11}}$ = {taus[0]:g}, $\tau_{{22}}$ = {taus[1]:g}", fontsize=8.5)
        ax.locator_params(nbins=4)
        for line in ax.lines:
            line.set_markersize(12 / columns + 0.2)
    figure.axes[0].set_ylim(bottom=0)
    return finish(figure, "tau12", "mse")


def times(table: pd.DataFrame, x: str) -> Figure:
    """Mean times with their 5% to 95% range, with a panel for each kind of code."""
    figure = new_figure(2.7)
    table = table.assign(ms=1e3 * table["seconds"], ms_se=1e3 * table["seconds_se"])
    table["ours"] = table["code"] == "blocktau"
    for ax, _, rows in panels(figure, table, ["ours"], 2, sharey=True):
        log_axes(ax, rows[x], most_ticks=7, dense=False)
        draw_curves(ax, rows, x, "ms")
        low, high = 1e3 * rows["seconds_q05"], 1e3 * rows["seconds_q95"]
        ax.vlines(rows[x], low, high, color="0.5", linewidth=0.6, zorder=0)
        ax.set_title(rows["code"].iloc[0])
    return finish(figure, x, "time (ms)")
