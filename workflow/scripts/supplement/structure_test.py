"""How often the structure test rejects at 5%: with the right groups, and with one column moved."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.models import Gaussian, Structure
from blocktau.simulation import Design, summarise
from blocktau.structure import structure_test
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated

RESAMPLES = 199


def normal(sizes: list[int], within: float, between: float) -> Gaussian:
    return Gaussian(Structure(sizes, np.where(np.eye(len(sizes)), within, between)))


def tested(X: Floats, groups: Indices, rng: np.random.Generator, moved: int) -> dict[str, float]:
    """`blamed` is 1 if the first column fits its group worst."""
    groups[0] = moved
    test = structure_test(X, groups, n_resamples=RESAMPLES, rng=rng, n_jobs=1)
    return {"pvalue": test.pvalue, "blamed": test.columns["column"][0] == 0}


def experiment(name: str, seed: int, between: list[float], **settings: Any) -> Design:
    cases = [{"between": between[0], "moved": 0}, *({"between": t, "moved": 1} for t in between)]
    return Design(name, seed, normal, settings, cases, estimators=[tested])


def tabulate(design: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    named = (values_of(shards, "pvalue") <= 0.05) * values_of(shards, "blamed")
    for place, row in enumerate(summarise(design, shards)[0].to_dict("records")):
        yield {
            "n": row["n"],
            "p": sum(row["sizes"]),
            **{key: row[key] for key in ("within", "between", "moved", "replications")},
            "rejected": row["rejection"],
            "rejected_se": row["rejection_se"],
            "named": named[place].mean() if row["moved"] else np.nan,
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
