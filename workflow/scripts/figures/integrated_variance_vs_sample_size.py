"""Integrated variance against the sample size (the paper's Figure 7)."""

from blocktau.storage import read_table
from scripts.drawing.layouts import log_log
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        table = read_table(job.input.data[0])
        integrated = table[table["scope"] == "integrated"]
        save(log_log(integrated, "n", "variance", "integrated variance"), job.outputs())
