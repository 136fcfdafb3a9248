"""The figure of an experiment that has no script of its own: MSE against its first grid."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.figures.curves import draw_curves, finish, log_axes, panels
from scripts.figures.style import new_figure, save
from scripts.job import running


def draw(table: pd.DataFrame, grid: list[str]) -> Figure:
    table = table[table["scope"] != "point"]
    settings = list(table.columns[: list(table.columns).index("estimator")])
    x = next((key for key in grid if table[key].dtype.kind in "if"), "n")
    others = [key for key in settings if key != x and table[key].nunique(dropna=False) > 1]
    titles = [", ".join(f"{k} = {row[k]}" for k in others) for row in table.to_dict("records")]
    figure = new_figure(1 + 1.9 * -(-len(set(titles)) // 3))
    for ax, (title,), rows in panels(figure, table.assign(title=titles), ["title"], 3):
        log_axes(
            ax, rows[x] if table[x].min() > 0 and table[x].max() > 4 * table[x].min() else None
        )
        draw_curves(ax, rows, x, "mse")
        ax.set_title(title, parse_math=False, fontsize=8)
    return finish(figure, x, "MISE" if "z" in table else "mse")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(read_table(job.input.data), job.params.grid), job.outputs())
