"""The layouts that several figures share."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from scripts.drawing.curves import draw_curves, finish, log_axes, over_block, panels
from scripts.drawing.style import new_figure


def log_log(table: pd.DataFrame, x: str, y: str, y_name: str | None = None) -> Figure:
    """Beside it the same over block's, where close curves come apart."""
    figure = new_figure(2.5)
    shown = {"": table} | ({"over block's": over_block(table, [x], y)} if has_block(table) else {})
    axes = figure.subplots(1, len(shown), squeeze=False)[0]
    for ax, (name, rows) in zip(axes, shown.items(), strict=True):
        log_axes(ax, table[x], most_ticks=5)
        draw_curves(ax, rows, x, y)
        ax.set_ylabel(name)
    return finish(figure, x, y_name or y)


def by_point(table: pd.DataFrame, x: str) -> Figure:
    """The variance against x at the edges and in the middle, and below it over block's."""
    figure = new_figure(3.9)
    points = table[table["scope"] == "point"]
    grid = np.unique(points["z"])
    points = points[points["z"].isin(grid[[0, len(grid) // 2, -1]])]
    rows = [points, *([over_block(points, [x, "z"], "variance")] if has_block(points) else [])]
    both = pd.concat(part.assign(row=row) for row, part in enumerate(rows))
    for ax, (row, z), cell in panels(
        figure, both, ["row", "z"], points["z"].nunique(), sharex=True, sharey="row"
    ):
        log_axes(ax, cell[x], most_ticks=6)
        draw_curves(ax, cell, x, "variance")
        ax.set_title(f"$z$ = {z:g}" + (", over block's" if row else ""))
    return finish(figure, x, "variance")


def has_block(table: pd.DataFrame) -> bool:
    return bool((table["estimator"] == "block").any())


def by_taus_within(table: pd.DataFrame, height: float) -> Figure:
    """The MSE over block's against the tau between, with a panel for each pair of taus within."""
    figure, columns = new_figure(height), table["tau22"].nunique()
    if relative := has_block(table):
        table = over_block(table, ["tau11", "tau22", "tau12"], "mse")
    for ax, taus, rows in panels(figure, table, ["tau11", "tau22"], columns):
        draw_curves(ax, rows, "tau12", "mse")
        ax.set_title(rf"$\tau_{{11}}$ = {taus[0]:g}, $\tau_{{22}}$ = {taus[1]:g}", fontsize=8.5)
        ax.locator_params(nbins=4 if columns <= 3 else 3, steps=[1, 2, 5, 10])
        ax.locator_params("x", nbins=4 if columns <= 3 else 2, symmetric=True)
        ax.xaxis.set_major_formatter(lambda value, _: f"{value:g}".replace("-", "\N{MINUS SIGN}"))
        for line in ax.lines:
            line.set_markersize(9 / columns + 0.2)
    return finish(figure, "tau12", "MSE over block's" if relative else "mse")


def times(table: pd.DataFrame, x: str) -> Figure:
    """Mean times with their 5% to 95% range, with a panel for each kind of code."""
    figure = new_figure(2.7)
    table = table.assign(ms=1e3 * table["seconds"], ms_se=1e3 * table["seconds_se"])
    table["panel"] = pd.factorize(table["code"])[0]
    for ax, _, rows in panels(figure, table, ["panel"], 3, sharey=True):
        log_axes(ax, rows[x], most_ticks=5, dense=table["ms"].max() < 100 * table["ms"].min())
        draw_curves(ax, rows, x, "ms")
        low, high = 1e3 * rows["seconds_q05"], 1e3 * rows["seconds_q95"]
        ax.vlines(rows[x], low, high, color="0.5", linewidth=0.6, zorder=0)
        ax.set_title(rows["code"].iloc[0])
    return finish(figure, x, "time (ms)")
