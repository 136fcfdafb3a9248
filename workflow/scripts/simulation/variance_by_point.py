"""The conditional estimators' variances, with a panel for each point z (Figures 10 and 11)."""

import math

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, panels
from scripts.drawing.style import new_figure, save
from scripts.job import running

COLUMNS = 4


def draw(table: pd.DataFrame, x: str) -> Figure:
    points = table[table["scope"] == "point"]
    figure = new_figure(0.7 + 1.45 * math.ceil(points["z"].nunique() / COLUMNS))
    for ax, (z,), rows in panels(figure, points, ["z"], COLUMNS, sharex=True, sharey=True):
        log_axes(ax, rows[x], most_ticks=3)
        draw_curves(ax, rows, x, "variance")
        ax.set_title(f"$z$ = {z:g}")
        for line in ax.lines:
            line.set_markersize(3)
    return finish(figure, x, "variance")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table), job.params.x), job.outputs())
