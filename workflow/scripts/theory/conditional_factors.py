"""Theorem 8's factor 1 / (n h^d f(z)), for a covariate that is not uniform, in d = 1 and 2."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.estimators import estimate_batch
from blocktau.models import Gaussian, Structure
from blocktau.simulation import Design, summarise
from blocktau.smoothing import kernel_weights
from scripts.job import running
from scripts.simulation.stored import write_tabulated

TAUS, SIZE, ESTIMATORS = (0.5, 0.5, 0.3), 2, ["naive", "block"]
# The dimension d, the sample size n, the bandwidth h, and each coordinate of the point z.
CELLS = [(1, 1200, 0.1, 0.25), (1, 250, 0.25, 0.75), (2, 5000, 0.15, 0.25), (2, 600, 0.2, 0.75)]
MODEL = Gaussian(Structure.of_two(SIZE, SIZE, *TAUS))
UNUSED_STREAM = np.random.default_rng(0)  # neither estimator draws its pairs


def density(z: float) -> float:
    """The density of each coordinate of the covariate, on [0, 1]."""
    return 0.25 + 1.5 * z


def draw_covariate(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    return (np.sqrt(1 + 48 * rng.random(shape)) - 1) / 6


def window(
    rng: np.random.Generator, d: int, n: int, bandwidth: float, z: float
) -> tuple[Floats, Floats]:
    """Return the rows that have a weight at z, and their weights. Tau is the same at every z."""
    covariate = draw_covariate(rng, (n, d))
    weights = kernel_weights(covariate, np.full((1, d), z), bandwidth, "epanechnikov").ravel()
    # The variables do not depend on the covariate, so the other rows need not be drawn.
    weights = weights[weights > 0]
    return MODEL.sample(rng, n=len(weights)), weights


def weighted(sample: tuple[Floats, Floats], scheme: str) -> float:
    X, weights = sample
    rngs = {scheme: UNUSED_STREAM}
    return estimate_batch(
        X.T[None], SIZE, rngs, weights=weights[None, None], cut_windows=False
    ).item()


def experiment(name: str, seed: int) -> Design:
    cases = [dict(zip(("d", "n", "bandwidth", "z"), cell, strict=True)) for cell in CELLS]
    estimators = {scheme: partial(weighted, scheme=scheme) for scheme in ESTIMATORS}
    return Design(name, seed, window, {}, cases, estimators=estimators, target=TAUS[2])


def tabulate(design: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    kinds = theory.gaussian_kinds(*TAUS)
    for row in summarise(design, shards)[0].to_dict("records"):
        d, shares = row["d"], theory.kind_shares(row["estimator"], SIZE, SIZE)
        f, roughness = density(row["z"]) ** d, theory.kernel_roughness("epanechnikov") ** d
        V = theory.asymptotic_variance(kinds, shares).value
        yield {key: row[key] for key in ("d", "n", "bandwidth", "z", "estimator")} | {
            "density": f,
            "theorem": V * roughness / (row["n"] * row["bandwidth"] ** d * f),
            "variance": row["variance"],
            "variance_se": row["variance_se"],
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
