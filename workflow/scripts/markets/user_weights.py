"""A user's file of weights, matched to the tickers of the prices and scaled to amounts."""

import pandas as pd

from blocktau.prices import read_positions
from blocktau.report import weights_for
from blocktau.risk import PositionSizing
from blocktau.storage import write_facts
from scripts.job import require_unchanged, running

if __name__ == "__main__":
    with running(globals()) as job:
        settings, file = job.params.settings, job.params.weights
        reading = {"decimal": settings["decimal"], **(settings["read_weights"] or {})}
        tickers = list(pd.read_parquet(job.input.prices).columns)
        weights = weights_for(file["path"], tickers, **reading)
        column = reading.pop("weight_column", None)
        statement = read_positions(file["path"], "weight", size_column=column, **reading)
        require_unchanged(**file)
        value, weights_as = job.params.scaling["portfolio_value"], job.params.scaling["weights_as"]
        if value is not None:
            weights_as = weights_as or statement.weights_as
        write_facts(weights, job.output("weights"))
        units = {"weights_as": weights_as, "currencies": statement.currencies}
        write_facts(units, job.output("units"))
        amounts = PositionSizing(weights, value, weights_as=weights_as).by_name
        write_facts(amounts, job.output("amounts"))
