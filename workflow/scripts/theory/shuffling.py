"""The estimators before and after shuffling each group, in models that are not exchangeable.

The variances come from the covariances of the pairs' sample taus, and a simulation confirms them.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.estimators import estimate_batch
from blocktau.models import LinkedGroups, UnevenGaussian, with_clique
from blocktau.simulation import stream
from scripts.batches import write_batches
from scripts.job import running
from scripts.theory.scores import relative_gap, variance_with_error

N_ROWS, NOISE = 60, 0.05


class Example(NamedTuple):
    b1: int
    b2: int
    sample: Callable[[np.random.Generator, tuple[int, int]], Floats]
    correlation: Floats | None = None


def absolute_values(rng: np.random.Generator, shape: tuple[int, int], size: int = 6) -> Floats:
    """Independent uniforms, and noisy copies of the first one's absolute value. All taus between
    the two groups are zero, by symmetry."""
    first, noise = rng.uniform(-1, 1, (2, shape[0], size, shape[1]))
    return np.concatenate([first, np.abs(first[:, :1]) + NOISE * noise], axis=1)


def gaussian(first: Floats, second: Floats, tau12: float) -> Example:
    model = UnevenGaussian(first, second, tau12)
    return Example(len(first), len(second), model.sample, model.correlation())


def linked() -> LinkedGroups:
    signs = np.array([1, 1, 1, -1])
    first = with_clique(4, 0.7) * np.outer(signs, signs)
    return LinkedGroups(first, with_clique(6, 0, 3, 0.7), link=0.5, between=0.5)


def examples() -> dict[str, Example]:
    first, second = with_clique(4, 0.8), with_clique(12, 0.2, 9, 0.8)
    return {
        "clique last": gaussian(first, second, 0.1),
        "clique first": gaussian(first, second[::-1, ::-1], 0.1),
        "negative taus": gaussian(with_clique(4, 0.3), with_clique(4, -0.15), 0),
        "absolute values": Example(6, 6, absolute_values),
        "Clayton links": Example(*linked().sizes, linked().sample),
    }


def variances(covariance: Floats, b1: int, b2: int) -> dict[str, float]:
    """With N = b1 pairs. For naive it is the mean over all the pairs of the block."""
    first, second = np.divmod(np.arange(b1 * b2), b2)
    row, column = first[:, None] == first, second[:, None] == second
    kinds = row & column, row & ~column, ~row & column, ~row & ~column
    c2, c_r, c_c, c0 = (covariance[kind].mean() for kind in kinds)

    def mean_of(pairs: Any) -> float:
        return covariance[np.ix_(pairs, pairs)].mean()

    return {
        "naive": c2,
        "block": covariance.mean(),
        "row": mean_of(np.arange(b1)),
        "diag": mean_of(np.arange(b1) * (b2 + 1)),
        "random": (c2 + (b1 - 1) * covariance[~kinds[0]].mean()) / b1,
        "shuffled row": (c2 + (b1 - 1) * c_r) / b1,
        "shuffled diag": (c2 + (b1 - 1) * c0) / b1,
        "bound": (b1 - 1) * (c2 - c_c) / (b1 * (b2 - 1)),
    }


def simulated(example: Example, replications: int, rng: np.random.Generator) -> dict[str, Floats]:
    b1, X = example.b1, example.sample(rng, (replications, N_ROWS))
    schemes = ["block", "row", "diag", "random", "shuffled_diag"]
    found = dict(zip(schemes, estimate_batch(X, b1, dict.fromkeys(schemes, rng)), strict=True))
    places = np.tile(np.arange(X.shape[1]), (replications, 1))
    order = np.hstack([rng.permuted(part, axis=1) for part in np.hsplit(places, [b1])])
    shuffled = np.take_along_axis(X, order[..., None], axis=1)
    found["naive"], found["shuffled_row"] = estimate_batch(shuffled, b1, {"naive": rng, "row": rng})
    return {name.replace("_", " "): values[:, 0] for name, values in found.items()}


def compare(replications: int, batches: int, seed: int) -> Iterator[dict[str, Any]]:
    """Each variance is multiplied by n."""
    for name, example in examples().items():
        rng, (b1, b2) = stream(seed, "shuffling", name), example[:2]
        listed = theory.quadruples(np.argwhere(np.ones((b1, b2))) + np.array([0, b1]))
        if example.correlation is None:
            P, Q, S = theory.sampled_concordances(example.sample, listed, batches=batches, rng=rng)
        else:
            P, Q, S = theory.gaussian_concordances(example.correlation, listed)
        covariances = 8 / (N_ROWS - 1) * (2 * (N_ROWS - 2) * (Q - S) + P - S)
        exact = pd.DataFrame(variances(c.reshape(b1 * b2, -1), b1, b2) for c in covariances)
        for estimator, values in simulated(example, replications, rng).items():
            value, se = theory.Estimate.from_batches(exact[estimator].to_numpy())
            variance, variance_se = variance_with_error(values * N_ROWS**0.5)
            gap, gap_se = relative_gap(variance, variance_se, value, se)
            yield {"model": name, "n": N_ROWS, "b1": b1, "b2": b2, "estimator": estimator} | {
                "exact": value,
                "exact_se": se,
                "variance": variance,
                "variance_se": variance_se,
                "gap": gap,
                "gap_se": gap_se,
                "bound": exact["bound"].mean(),
            }


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", compare, **job.params.settings)
