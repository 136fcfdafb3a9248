"""Daily profit and loss against the headline VaR, with the exceedances marked."""

from blocktau.report import backtest_figure
from blocktau.storage import read_table
from scripts.drawing.style import save
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        days = read_table(job.input.days).astype({"date": "datetime64[ns]"})
        save(backtest_figure(days), job.outputs())
