"""The limit law of the random estimator if its pairs are drawn anew in each sample.

Two pairs of a 2 x 2 block share their first column, their second or none, each with probability
1/3. Each kind of draw has its own asymptotic variance, so the limit is a mixture of normal laws.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

import blocktau.theory as theory
from blocktau.simulation import Design
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated

TAUS, N_ROWS = {"tau11": 0.9, "tau22": -0.9, "tau12": 0}, 400
POINTS = np.array([0.25, 0.5, 1, 2])


def experiment(name: str, seed: int) -> Design:
    settings = {"n": N_ROWS, "block_size": 2, **TAUS}
    return Design(name, seed, "gaussian", settings, estimators=["random"])


def tabulate(design: Design, shards: list[Any]) -> pd.DataFrame:
    """Return the distribution function of the standardised error, at a few points."""
    _, Q, S = theory.gaussian_kinds(*TAUS.values())
    variances = 8 * ((Q - S)[0, 0] + (Q - S)[0, 1:])
    scores = values_of(shards).ravel() * np.sqrt(N_ROWS / variances.mean())
    mixture = ndtr(POINTS[:, None] * np.sqrt(variances.mean() / variances)).mean(axis=1)
    return pd.DataFrame(
        TAUS
        | {"n": N_ROWS, "least_variance": variances.min(), "largest_variance": variances.max()}
        | {"point": POINTS, "normal": ndtr(POINTS), "mixture": mixture}
        | {"simulated": np.mean(scores <= POINTS[:, None], axis=1)}
        | {"simulated_se": np.sqrt(mixture * (1 - mixture) / len(scores))}
    )


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
