"""MSE against the block size, in a model that is not elliptical."""

from blocktau.storage import read_table
from scripts.drawing.layouts import log_log
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        table = read_table(job.input.data[0])
        save(log_log(table, "block_size", "mse"), job.outputs())
