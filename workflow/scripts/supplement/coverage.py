"""How often the library's 95% intervals cover the true intergroup tau."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

from blocktau._types import Floats
from blocktau.estimators import intergroup_tau
from blocktau.models import Gaussian, Structure, Student
from blocktau.simulation import stream
from scripts.batches import write_batches
from scripts.job import running

# Several samples side by side make one call, each with its own two groups.
SIDE_BY_SIDE = 10
KINDS = ("clean", "ties", "listed halfway")
# Rounding to these steps ties about one pair of observations in seven.
EDGES = np.arange(-2.25, 2.5, 0.5)


def rounded_tau(rho: float, df: float | None) -> float:
    """The true tau-b of two rounded columns, from the chance of each cell of the grid."""
    # A Student pair is a mixture of Gaussian ones; the second column is normal given the first.
    scales = np.sqrt(stats.chi2(df).ppf((np.arange(200) + 0.5) / 200) / df) if df else np.ones(1)
    nodes, weights = np.polynomial.legendre.leggauss(24)
    cells = np.zeros((len(EDGES) + 1,) * 2)
    for scale in scales:
        edges = np.clip(np.r_[-np.inf, EDGES * scale, np.inf], -8, 8)
        x = edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2
        mass = stats.norm.pdf(x) * np.diff(edges)[:, None] * weights / 2
        given = np.diff(stats.norm.cdf((edges - rho * x[..., None]) / np.sqrt(1 - rho**2)))
        cells += np.einsum("in,inj->ij", mass, given) / len(scales)
    signs = np.sign(np.subtract.outer(range(len(cells)), range(len(cells))))
    return float(np.sum(cells * (signs @ cells @ signs.T)) / (1 - np.sum(cells.sum(axis=0) ** 2)))


def roughen(samples: Floats, kind: str) -> Floats:
    if kind == "ties":
        return np.digitize(samples, EDGES).astype(np.float64)
    if kind == "listed halfway":  # every other stock
        samples[:, ::2, : samples.shape[2] // 2] = np.nan
    return samples


def covered(samples: Floats, truth: float, averaging: str, rng: np.random.Generator) -> int:
    count, p, n = samples.shape
    groups = np.arange(2 * count).repeat(p // 2)
    blocks = groups[:: p // 2].reshape(-1, 2)
    result = intergroup_tau(
        samples.reshape(-1, n).T, groups, averaging=averaging, blocks=blocks, rng=rng, n_jobs=1
    )
    low, high = (end[blocks[:, 0], blocks[:, 1]] for end in result.confint(within=False))
    return int(np.sum((low <= truth) & (truth <= high)))


def coverage(
    seed: int,
    estimators: list[str],
    n: list[int],
    block_size: int,
    taus: list[float],
    df: float,
    replications: int,
) -> Iterator[dict[str, Any]]:
    structure = Structure.of_two(block_size, block_size, taus[0], taus[0], taus[1])
    models = {"Gaussian": (Gaussian(structure), None), "Student": (Student(structure, df), df)}
    calls = -(-replications // SIDE_BY_SIDE)
    count = calls * SIDE_BY_SIDE
    for size, (name, (model, freedom)), kind in product(n, models.items(), KINDS):
        truth = rounded_tau(np.sin(np.pi / 2 * taus[1]), freedom) if kind == "ties" else taus[1]
        rngs = {e: stream(seed, "coverage", size, name, kind, e) for e in ["sample", *estimators]}
        hits = np.zeros(len(estimators))
        for _ in range(calls):
            samples = roughen(model.sample(rngs["sample"], (SIDE_BY_SIDE, size)), kind)
            hits += [covered(samples, truth, e, rngs[e]) for e in estimators]
        for estimator, share in zip(estimators, hits / count, strict=True):
            yield {
                "n": size,
                "model": name,
                "data": kind,
                "estimator": estimator,
                "truth": truth,
                "replications": count,
                "coverage": share,
                "coverage_se": np.sqrt(share * (1 - share) / count),
            }


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", coverage, **job.params.settings)
