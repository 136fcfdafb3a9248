"""MSE against the intergroup tau, for all taus within (the paper's Figure 14)."""

from blocktau.storage import read_table
from scripts.drawing.layouts import by_taus_within
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        table = read_table(job.input.data[0])
        save(by_taus_within(table, 7.0), job.outputs())
