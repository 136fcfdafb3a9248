"""Coverage of the 95% intervals, for each averaging and kind of data."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import Z_95, finish, panels
from scripts.drawing.style import look, new_figure, save
from scripts.job import running


def draw(table: pd.DataFrame) -> Figure:
    figure = new_figure(3.9)
    for ax, (n, model), part in panels(figure, table, ["n", "model"], 2, sharex=True, sharey=True):
        ax.axhline(0.95, color="0.4", linewidth=0.7)
        kinds, estimators = list(part["data"].unique()), part["estimator"].nunique()
        for k, (name, rows) in enumerate(part.groupby("estimator", sort=False)):
            places = rows["data"].map(kinds.index) + 0.6 * ((k + 0.5) / estimators - 0.5)
            style = look(str(name), linestyle="")
            ax.errorbar(places, rows["coverage"], Z_95 * rows["coverage_se"], label=name, **style)
        ax.set_xticks(range(len(kinds)), kinds)
        ax.set_title(f"{model}, $n$ = {n}")
    return finish(figure, "data", "coverage")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.table)), job.outputs())
