"""How often the structure test rejects at 5%: with the right groups, and with one column moved."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from blocktau.models import Gaussian, Structure
from blocktau.simulation import stream
from blocktau.structure import structure_test
from scripts.batches import write_batches
from scripts.job import running

LEVEL, RESAMPLES = 0.05, 199


def rejections(
    seed: int, n: int, sizes: list[int], within: float, between: list[float], replications: int
) -> Iterator[dict[str, Any]]:
    for tau, moved in [(between[0], False), *((tau, True) for tau in between)]:
        structure = Structure(sizes, np.where(np.eye(len(sizes)), within, tau))
        model, groups = Gaussian(structure), structure.groups.copy()
        groups[0] = int(moved)
        rng, count = stream(seed, "structure test", tau, moved), replications // (5 if moved else 1)
        tests = [
            structure_test(X.T, groups, n_resamples=RESAMPLES, rng=rng, n_jobs=1)
            for X in model.sample(rng, (count, n))
        ]
        rejected = np.array([test.pvalue <= LEVEL for test in tests])
        named = np.array([test.columns["column"][0] == 0 for test in tests])
        yield {
            "n": n,
            "p": sum(sizes),
            "within": within,
            "between": tau,
            "moved": int(moved),
            "replications": count,
            "rejected": rejected.mean(),
            "rejected_se": rejected.std() / count**0.5,
            "named": np.mean(rejected & named) if moved else np.nan,
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", rejections, **job.params.settings)
