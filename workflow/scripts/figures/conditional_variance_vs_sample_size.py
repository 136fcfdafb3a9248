"""Variance at each z against the sample size (the paper's Figure 10)."""

from blocktau.storage import read_table
from scripts.drawing.layouts import by_point
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        table = read_table(job.input.data[0])
        save(by_point(table, "n"), job.outputs())
