"""MSE against the intergroup tau, for every other tau within (the paper's Figure 5)."""

from blocktau.storage import read_table
from scripts.drawing.layouts import by_taus_within
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        table = read_table(job.input.data[0])
        shown = [table[key].isin(sorted(set(table[key]))[::2]) for key in ("tau11", "tau22")]
        save(by_taus_within(table[shown[0] & shown[1]], 3.9), job.outputs())
