"""The limit law of the random estimator if its pairs are drawn anew in each sample.

Two pairs of a 2 x 2 block share their first column, their second or none, each with probability
1/3. Each kind of draw has its own asymptotic variance, so the limit is a mixture of normal laws.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtr

import blocktau.theory as theory
from blocktau.estimators import estimate_batch
from blocktau.models import Gaussian, Structure
from blocktau.simulation import stream
from scripts.batches import write_batches
from scripts.job import running

TAUS, N_ROWS, AT_A_TIME = {"tau11": 0.9, "tau22": -0.9, "tau12": 0}, 400, 1000
POINTS = np.array([0.25, 0.5, 1, 2])


def compare(replications: int, seed: int) -> pd.DataFrame:
    """Return the distribution function of the standardised error, at a few points."""
    _, Q, S = theory.gaussian_kinds(*TAUS.values())
    variances = 8 * ((Q - S)[0, 0] + (Q - S)[0, 1:])
    model, rng = Gaussian(Structure.of_two(2, 2, *TAUS.values())), stream(seed, "drawn pairs")
    counts = np.diff([*range(0, replications, AT_A_TIME), replications])
    samples = (model.sample(rng, (count, N_ROWS)) for count in counts)
    estimates = np.concatenate([estimate_batch(X, 2, {"random": rng}).ravel() for X in samples])
    scores = estimates * np.sqrt(N_ROWS / variances.mean())
    mixture = ndtr(POINTS[:, None] * np.sqrt(variances.mean() / variances)).mean(axis=1)
    return pd.DataFrame(
        TAUS
        | {"n": N_ROWS, "least_variance": variances.min(), "largest_variance": variances.max()}
        | {"point": POINTS, "normal": ndtr(POINTS), "mixture": mixture}
        | {"simulated": np.mean(scores <= POINTS[:, None], axis=1)}
        | {"simulated_se": np.sqrt(mixture * (1 - mixture) / replications)}
    )


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", compare, **job.params.settings)
