"""Time against the sample size (the paper's Figure 3)."""

from blocktau.storage import read_table
from scripts.drawing.layouts import times
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        table = read_table(job.input.data[0])
        save(times(table, "n"), job.outputs())
