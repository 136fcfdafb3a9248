"""Mean computing times with their 5% to 95% range (Figures 3, 8 and 12)."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import draw_curves, finish, log_axes, panels
from scripts.drawing.style import new_figure, save
from scripts.job import running

PER_SECOND = {"s": 1, "ms": 1000}


def draw(table: pd.DataFrame, x: str, unit: str) -> Figure:
    """Draw a panel for each kind of code that was timed."""
    figure, scale = new_figure(2.7), PER_SECOND[unit]
    table = table.assign(time=scale * table["seconds"], time_se=scale * table["seconds_se"])
    table["panel"] = pd.factorize(table["code"])[0]
    is_narrow = table["time"].max() < 100 * table["time"].min()
    for ax, _, rows in panels(figure, table, ["panel"], 3, sharey=True):
        log_axes(ax, rows[x], most_ticks=5, dense=is_narrow)
        draw_curves(ax, rows, x, "time")
        low, high = scale * rows["seconds_q05"], scale * rows["seconds_q95"]
        ax.vlines(rows[x], low, high, color="0.5", linewidth=0.6, zorder=0)
        ax.set_title(rows["code"].iloc[0])
    return finish(figure, x, f"time ({unit})")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table), job.params.x, job.params.unit), job.outputs())
