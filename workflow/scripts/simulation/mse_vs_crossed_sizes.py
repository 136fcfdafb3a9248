"""MSE with the sample size and both group sizes crossed (the paper's Figure 13)."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, panels
from scripts.drawing.style import new_figure, save
from scripts.job import running


def draw(table: pd.DataFrame) -> Figure:
    figure, columns = new_figure(4.0), table["b1"].nunique()
    for ax, (n, b1), rows in panels(figure, table, ["n", "b1"], columns, sharex=True, sharey="row"):
        log_axes(ax, rows["b2"])
        draw_curves(ax, rows, "b2", "mse")
        ax.set_title(f"$n$ = {n}, $b_1$ = {b1}")
    return finish(figure, "b2", "mse")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table)), job.outputs())
