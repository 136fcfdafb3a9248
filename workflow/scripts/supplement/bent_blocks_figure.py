"""The error over a block whose taus are not all equal."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, panels
from scripts.drawing.style import new_figure, save
from scripts.job import running


def draw(table: pd.DataFrame) -> Figure:
    figure = new_figure(2.9)
    for ax, (n,), rows in panels(figure, table, ["n"], 2):
        log_axes(ax)
        draw_curves(ax, rows, "tau_sd", "mse")
        if np.isfinite(crossing := rows["naive_wins_from"].iloc[0]):
            ax.axvline(crossing, color="0.4", linewidth=0.7)
        ax.set_title(f"$n$ = {n}")
    return finish(figure, "standard deviation of the true taus in the block", "MSE of an entry")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table)), job.outputs())
