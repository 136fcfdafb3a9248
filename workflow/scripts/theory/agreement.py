"""Stops the run if exact and simulated values disagree: one of them is then wrong."""

from pathlib import Path

import pandas as pd

from blocktau.storage import read_table, write_table
from scripts.job import running
from scripts.theory.scores import critical_z

# The chance that a correct study is stopped.
LEVEL = 1e-6


def z_scores(check: pd.DataFrame) -> pd.DataFrame:
    error = (check["exact"] / check["replications"]) ** 0.5
    bias = (check["bias"] - check["exact_bias"]) / error
    return pd.DataFrame({"variance": check["z_score"], "bias": bias})


def agreement(checks: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """A row for each experiment with exact values. Raises if a z-score is beyond chance."""
    checks = {name: c.dropna(subset="exact") for name, c in checks.items() if "exact" in c}
    scores = {name: z_scores(check) for name, check in checks.items()}
    limit = critical_z(max(1, sum(z.size for z in scores.values())), LEVEL)
    for name, z in scores.items():
        for measure in z.columns:
            if (worst := z[measure].abs().max()) > limit:
                row = checks[name].iloc[z[measure].abs().argmax()]
                cell = ", ".join(f"{key} = {value}" for key, value in row.loc[:"estimator"].items())
                exact = row["exact" if measure == "variance" else "exact_bias"]
                raise ValueError(
                    f"In experiment {name}, a simulated {measure} of {row[measure]:.3g} is "
                    f"{worst:.1f} standard errors from its exact value of {exact:.3g} (the limit "
                    f"is {limit:.1f}), at {cell}. If the model is your own, check what its "
                    "decorator @model states."
                )
    return pd.DataFrame(
        [(name, len(z), limit, *z.abs().max()) for name, z in scores.items()],
        columns=["experiment", "comparisons", "limit", "largest_variance_z", "largest_bias_z"],
    )


if __name__ == "__main__":
    with running(globals()) as job:
        checks = {Path(path).stem: read_table(path) for path in job.input.checks}
        write_table(agreement(checks), job.output("table"))
