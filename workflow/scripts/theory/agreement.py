"""Stops the run if our own exact and simulated values disagree: one of them is then a bug."""

from pathlib import Path

import pandas as pd

from blocktau.storage import read_table, write_table
from scripts.job import running
from scripts.theory.scores import critical_z

# The chance that a correct study is stopped.
LEVEL = 1e-6


def agreement(checks: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """A row for each experiment with exact values. Raises if a z-score is beyond chance."""
    scores = {
        name: pd.DataFrame(
            {"variance": c["z_score"], "bias": c["bias"] / (c["exact"] / c["replications"]) ** 0.5}
        )
        for name, c in checks.items()
        if "exact" in c
    }
    limit = critical_z(sum(z.size for z in scores.values()), LEVEL)
    for name, z in scores.items():
        for measure in z.columns:
            if (worst := z[measure].abs().max()) > limit:
                row = checks[name].iloc[z[measure].abs().argmax()].loc[:"estimator"].to_dict()
                raise ValueError(
                    f"In experiment {name}, a simulated {measure} is {worst:.1f} standard errors "
                    f"from its exact value (the limit is {limit:.1f}), at {row}."
                )
    return pd.DataFrame(
        {"experiment": name, "comparisons": len(z), "limit": limit}
        | {f"largest_{measure}_z": z[measure].abs().max() for measure in z.columns}
        for name, z in scores.items()
    )


if __name__ == "__main__":
    with running(globals()) as job:
        checks = {Path(path).stem: read_table(path) for path in job.input.checks}
        write_table(agreement(checks), job.output("table"))
