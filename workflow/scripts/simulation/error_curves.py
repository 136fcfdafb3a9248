"""The MSE or the variance against one setting, on logarithmic axes (Figures 2, 4 and 7)."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, over_block
from scripts.drawing.style import new_figure, save
from scripts.job import running


def draw(table: pd.DataFrame, x: str, y: str) -> Figure:
    """Draw the column `y` against `x`. A second panel divides it by block's, to part the curves."""
    is_conditional = "z" in table
    if is_conditional:
        table = table[table["scope"] == "integrated"]
    shown = {"": table}
    if (table["estimator"] == "block").any():
        shown["divided by block's"] = over_block(table, [x], y)
    figure = new_figure(height=2.5)
    axes = figure.subplots(1, len(shown), squeeze=False)[0]
    for ax, (name, rows) in zip(axes, shown.items(), strict=True):
        log_axes(ax, table[x], most_ticks=5)
        draw_curves(ax, rows, x, y)
        ax.set_ylabel(name)
    return finish(figure, x, f"integrated {y}" if is_conditional else y)


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table), job.params.x, job.params.y), job.outputs())
