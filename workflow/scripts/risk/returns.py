"""The amounts held, their daily log returns, and the windows that the study cuts from them."""

import pandas as pd

from blocktau.report._matching import held
from blocktau.risk._book.prices import log_returns, up_to
from blocktau.storage import write_facts
from scripts.job import require_unchanged, running
from scripts.risk.windows import resolve_windows

if __name__ == "__main__":
    with running(globals()) as job:
        settings, file, weights = job.params.settings, job.params.weights, None
        prices = up_to(pd.read_parquet(job.input.prices), settings["as_of"])
        if file["path"]:
            reading = {"decimal": settings["decimal"], **(settings["read_weights"] or {})}
            weights = held(file["path"], list(prices.columns), **reading)
            require_unchanged(**file)
        returns = log_returns(prices if weights is None else prices.filter([*weights]))
        write_facts(weights, job.output("weights"))
        write_facts(
            resolve_windows(returns.index, settings["windows"] or {}), job.output("windows")
        )
        returns.to_parquet(job.output("returns"))
