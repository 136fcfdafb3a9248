"""Quantiles of the standardised errors against those of the standard normal."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import finish, panels
from scripts.drawing.style import look, new_figure, save
from scripts.job import running


def draw(plain: pd.DataFrame, conditional: pd.DataFrame) -> Figure:
    titles = conditional["z"].map("conditional, $z$ = {:g}".format)
    table = pd.concat([plain.assign(title="Unconditional"), conditional.assign(title=titles)])
    figure = new_figure(2.4)
    for ax, (title,), part in panels(figure, table, ["title"], 4, sharex=True, sharey=True):
        ax.axline((0, 0), slope=1, color="0.4", linewidth=0.7)
        for name, rows in part.groupby("estimator", sort=False):
            style = look(str(name), linestyle="", markersize=3)
            ax.plot(rows["normal_quantile"], rows["quantile"], label=name, **style)
        ax.set_title(title.lower())
    return finish(figure, "normal quantile", "simulated quantile")


if __name__ == "__main__":
    with running(globals()) as job:
        plain, conditional = read_table(job.input.plain), read_table(job.input.conditional)
        save(draw(plain, conditional), job.outputs())
