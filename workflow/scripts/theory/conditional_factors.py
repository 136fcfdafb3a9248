"""Theorem 8's factor 1 / (n h^d f(z)), for a covariate that is not uniform, in d = 1 and 2."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.estimators import estimate_batch
from blocktau.models import Gaussian, Structure
from blocktau.simulation import stream
from blocktau.smoothing import kernel_weights
from scripts.batches import write_batches
from scripts.job import running
from scripts.theory.scores import variance_with_error

TAUS, SIZE, ESTIMATORS = (0.5, 0.5, 0.3), 2, ["naive", "block"]
# The dimension d, the sample size n, the bandwidth h, and each coordinate of the point z.
CELLS = [(1, 1200, 0.1, 0.25), (1, 250, 0.25, 0.75), (2, 5000, 0.15, 0.25), (2, 600, 0.2, 0.75)]
AT_A_TIME = 100


def density(z: float) -> float:
    """The density of each coordinate of the covariate, on [0, 1]."""
    return 0.25 + 1.5 * z


def draw_covariate(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    return (np.sqrt(1 + 48 * rng.random(shape)) - 1) / 6


def estimates(d: int, n: int, h: float, z: float, count: int, rng: np.random.Generator) -> Floats:
    """Return an array of shape (estimators, count). The true tau is the same at every z."""
    covariate = draw_covariate(rng, (count * n, d))
    weights = kernel_weights(covariate, np.full((1, d), z), h, "epanechnikov").reshape(count, 1, n)
    # The variables do not depend on the covariate, so only rows with a weight need to be drawn.
    rows = np.count_nonzero(weights, axis=-1).max()
    weights = np.sort(weights)[..., -rows:].copy()
    X = Gaussian(Structure.of_two(SIZE, SIZE, *TAUS)).sample(rng, (count, rows))
    return estimate_batch(X, SIZE, dict.fromkeys(ESTIMATORS, rng), weights=weights)[..., 0]


def compare(replications: int, seed: int) -> Iterator[dict[str, Any]]:
    kinds = theory.gaussian_kinds(*TAUS)
    counts = np.diff([*range(0, replications, AT_A_TIME), replications])
    for d, n, h, z in CELLS:
        rng = stream(seed, "conditional factors", d, n)
        found = np.hstack([estimates(d, n, h, z, count, rng) for count in counts])
        f, roughness = density(z) ** d, theory.kernel_roughness("epanechnikov") ** d
        for estimator, values in zip(ESTIMATORS, found, strict=True):
            V = theory.asymptotic_variance(kinds, theory.kind_shares(estimator, SIZE, SIZE)).value
            variance, se = variance_with_error(values)
            yield {"d": d, "n": n, "bandwidth": h, "z": z, "estimator": estimator} | {
                "density": f,
                "theorem": V * roughness / (n * h**d * f),
                "variance": variance,
                "variance_se": se,
            }


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", compare, **job.params.settings)
