"""The cheap estimator with the least exact variance, over the taus within and between."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import finish, panels
from scripts.drawing.style import look, new_figure, save
from scripts.job import running

SETTINGS = ["n", "block_size", "tau11", "tau22", "tau12"]


def draw(table: pd.DataFrame) -> Figure:
    cheap = table.columns.drop([*SETTINGS, "block"], errors="ignore")
    between = np.unique(table["tau12"])
    shown = between[np.linspace(0, 0.55 * len(between), 4).astype(int)]
    table = table.assign(best=table[cheap].idxmin(axis=1))[table["tau12"].isin(shown)]
    figure = new_figure(0.6 + 1.65 * table["block_size"].nunique())
    for ax, key, part in panels(
        figure, table, ["block_size", "tau12"], 4, sharex=True, sharey=True
    ):
        for name, rows in part.groupby("best"):
            style = look(str(name), linestyle="", markersize=2.4, markeredgewidth=0.6)
            if name != "diag":
                style |= {"markerfacecolor": style["color"], "markersize": 3.5}
            ax.plot(rows["tau11"], rows["tau22"], label=name, **style)
        ax.set(title=rf"size {key[0]}, $\tau_{{12}}$ = {key[1]:g}", xlim=(0, 1), ylim=(0, 1))
        ax.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
        ax.grid(False)
    return finish(figure, r"$\tau_{11}$", r"$\tau_{22}$")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table)), job.outputs())
