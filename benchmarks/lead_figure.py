"""How many times faster blocktau is, against the number of rows."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import finish, log_axes
from scripts.drawing.style import look, new_figure, save
from scripts.job import running

RIVALS = {
    "libraries": ("over the fastest library", "block"),
    "sign_product": ("over the NumPy sign product", "row"),
}


def draw(lead: pd.DataFrame) -> Figure:
    figure = new_figure(3)
    ax = figure.subplots()
    for column, (label, style) in RIVALS.items():
        ax.plot(lead["n"], lead[column], label=label, **look(style))
    ax.axhline(1, color="grey", linewidth=0.6)
    log_axes(ax)
    ax.set_xscale("log")
    ax.set_ylim(0.5, 1000)  # past this, nobody would wait for the sign product
    marked = lead[::2]
    ax.set_xticks(marked["n"], [f"{n:,}\n× {p}" for n, p in marked[["n", "p"]].to_numpy()])  # noqa: RUF001
    ax.minorticks_off()
    machine = f"one core of {lead['cpu'][0]} ({lead['instruction_set'][0]})"
    return finish(figure, f"rows and columns, on {machine}", "times faster")


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(*map(read_table, job.input.data)), job.outputs())
