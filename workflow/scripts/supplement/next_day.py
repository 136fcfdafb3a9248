"""The walk forward of every method, whose last step is the next day's VaR."""

import pandas as pd

from blocktau.risk import assess
from blocktau.storage import read_facts, write_facts, write_table
from scripts.job import running, tell
from scripts.risk.fixed_book import sizing_in

if __name__ == "__main__":
    with running(globals()) as job:
        backtest, settings = read_facts(job.input.windows)["backtest"], job.params.settings
        assessment = assess(
            pd.read_parquet(job.input.prices),
            sizing_in(job.input.weights, job.params.book),
            read_facts(job.input.groups)["given"],
            as_of=job.params.book["as_of"],
            span=(backtest["first"], backtest["last"]),
            more_methods=[*job.params.estimators, "Gaussian", "Ledoit-Wolf"],
            method=settings["headline"],
            alphas=settings["forecast_alphas"],
            horizon=settings["horizon_days"],
            least_days=settings["least_days"],
            dismiss=job.params.dismiss,
            seed=settings["seed"],
        )
        for name, table in assessment.tables.items():
            write_table(table, job.output(name))
        write_facts(assessment.facts, job.output("facts"))
        assessment.daily.to_parquet(job.output("walk"), index=False)
        if job.params.is_users_own:
            for sentence in assessment.facts["warnings"]:
                tell(f"Warning: {sentence}")
