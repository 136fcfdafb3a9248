"""MISE against the bandwidth (the paper's Figure 9), and again with more replications."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, panels
from scripts.drawing.style import new_figure, save
from scripts.job import running


def draw(paper: pd.DataFrame, precise: pd.DataFrame) -> Figure:
    table = pd.concat([paper.assign(row=0), precise.assign(row=1)]).query("scope == 'integrated'")
    figure, columns = new_figure(3.4), table["omega"].nunique()
    for ax, key, rows in panels(figure, table, ["row", "omega"], columns, sharex=True, sharey=True):
        log_axes(ax, rows["bandwidth"], most_ticks=3)
        draw_curves(ax, rows, "bandwidth", "mse")
        ax.set_title(rf"$\omega$ = {key[1]:g}, {rows['replications'].iloc[0]:,} runs")
        if key == (1, table["omega"].min()) and len(set(rows["estimator"])) < len(
            set(paper["estimator"])
        ):
            ax.set_ylabel(f"{', '.join(rows['estimator'].unique())} only", fontsize="small")
        for line in ax.lines:
            line.set_markersize(3)
    return finish(figure, "bandwidth", "MISE")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(*map(read_table, job.input.data)), job.outputs())
