"""The MISE against the bandwidth, with a panel for each frequency (Figure 9)."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, panels
from scripts.drawing.style import new_figure, save
from scripts.job import running


def draw(table: pd.DataFrame) -> Figure:
    figure, integrated = new_figure(2.5), table[table["scope"] == "integrated"]
    for ax, (omega,), rows in panels(figure, integrated, ["omega"], 4, sharex=True, sharey=True):
        log_axes(ax, rows["bandwidth"], most_ticks=3)
        draw_curves(ax, rows, "bandwidth", "mse")
        ax.set_title(rf"$\omega$ = {omega:g}")
        for line in ax.lines:
            line.set_markersize(3)
    return finish(figure, "bandwidth", "MISE")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table)), job.outputs())
