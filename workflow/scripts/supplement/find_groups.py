"""How often find_groups recovers shuffled groups, without being told their number."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from blocktau.models import Gaussian, Structure
from blocktau.simulation import stream
from blocktau.structure import find_groups
from scripts.batches import write_batches
from scripts.job import running


def recovery(seed: int, n: int, cases: list[Any], replications: int) -> Iterator[dict[str, Any]]:
    for sizes, within, between in cases:
        structure = Structure(sizes, np.where(np.eye(len(sizes)), within, between))
        model, rng = Gaussian(structure), stream(seed, "find groups", sizes, within, between)
        right_number = exact = 0
        for _ in range(replications):
            order = rng.permutation(sum(sizes))
            found = find_groups(model.sample(rng, (1, n))[0, order].T, warn=False, n_jobs=1)
            right_number += found.max() + 1 == len(sizes)
            exact += np.array_equal(found, pd.factorize(structure.groups[order])[0])
        yield {
            "n": n,
            "sizes": ", ".join(map(str, sizes)),
            "within": within,
            "between": between if len(sizes) > 1 else np.nan,
            "replications": replications,
            "right_number": right_number,
            "exact": exact,
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", recovery, **job.params.settings)
