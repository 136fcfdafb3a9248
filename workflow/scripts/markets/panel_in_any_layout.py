"""A packaged panel that is read as a user's file would be."""

from blocktau.prices import read_prices
from scripts.job import running
from scripts.markets.panel_prices import write_panel

if __name__ == "__main__":
    with running(globals()) as job:
        write_panel(job, read_prices)
