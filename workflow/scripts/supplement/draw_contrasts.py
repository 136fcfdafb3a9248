"""Ratios between the matrices of one draw, averaged over the draws."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.storage import read_table, write_table
from scripts.job import running

MEASURES = ("quantile", "quantile_loss", "tau_error")
BESIDE_NAIVE = ("row", "diag", "row_transposed", "shuffled groups")
TRIMMED = 0.2
COLUMNS = [
    *("p", "p_over_n", "measure", "method", "versus", "median"),
    *("log_ratio", "monte_carlo_se", "se", "above", "draws", "overlap"),
]


def overlap(firsts: Floats, days: int) -> float:
    """The mean share of their days that two draws have in common."""
    shared = np.maximum(0, 1 - np.abs(firsts[:, None] - firsts) / days)
    return float(shared[np.triu_indices(len(firsts), 1)].mean())


def trimmed_mean(values: Floats, shared: float) -> tuple[float, float, float]:
    """With two standard errors: from the number of draws alone, and from their overlap too.

    An unrepaired matrix is now and then all but singular, and such a draw would rule a plain mean.
    The second error is Nadeau and Bengio's. It takes two draws to be correlated by the share of
    days that they have in common, so more draws of the same days do not bring it to zero.
    """
    ordered, cut = np.sort(values), int(TRIMMED * len(values))
    kept = ordered[cut : len(values) - cut]
    spread = ordered.clip(kept[0], kept[-1]).std(ddof=1) * len(values) / len(kept)
    from_overlap = shared / (1 - shared) if shared < 1 else np.inf
    errors = spread * np.sqrt(1 / len(values) + np.array([0, from_overlap if spread else 0]))
    return kept.mean(), errors[0], errors[1]


def contrasts(draws: pd.DataFrame, fit_days: int) -> Iterator[tuple[Any, ...]]:
    for p in sorted(set(draws["p"])):
        cell = draws[draws["p"] == p]
        pairs = [(method, "block") for method in cell["method"].unique()]
        pairs += [("naive", other) for other in BESIDE_NAIVE]
        for measure in MEASURES:
            values = cell.pivot(index=["draw", "first"], columns="method", values=measure)
            for method, versus in pairs:
                both = values.reindex(columns=[method, versus])
                both = both[(both > 0).all(axis=1)]
                if len(both) < 2:
                    continue
                own, other = both.to_numpy().T
                shared = overlap(both.index.get_level_values("first").to_numpy(), fit_days)
                ratios = np.log(own / other)
                summary = *trimmed_mean(ratios, shared), np.sum(ratios > 0), len(ratios), shared
                yield p, p / fit_days, measure, method, versus, np.median(own), *summary


def summarise(draws: pd.DataFrame, fit_days: int) -> pd.DataFrame:
    return pd.DataFrame(contrasts(draws, fit_days), columns=COLUMNS)


if __name__ == "__main__":
    with running(globals()) as job:
        shards = [*map(read_table, job.input.draws)]
        draws = pd.concat([shard for shard in shards if len(shard)] or shards)
        write_table(summarise(draws, job.params.fit_days), job.output("table"))
