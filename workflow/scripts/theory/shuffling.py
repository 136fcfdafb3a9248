"""The estimators before and after shuffling each group, in models that are not exchangeable.

The variances come from the covariances of the pairs' sample taus, and a simulation confirms them.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.models import LinkedGroups, UnevenGaussian, with_clique
from blocktau.schemes import Block, Pairs, scheme
from blocktau.simulation import Design, summarise
from scripts.job import running
from scripts.simulation.stored import write_tabulated
from scripts.theory.scores import relative_gap

N_ROWS, NOISE = 60, 0.05


@dataclass(frozen=True)
class Example:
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


@scheme
def shuffled_pair(block: Block) -> Pairs:
    return block.sample(1, block.smaller), block.sample(1, block.larger)


@scheme
def shuffled_row(block: Block) -> Pairs:
    others = block.sample(block.smaller, block.larger)
    return np.broadcast_to(block.sample(1, block.smaller), others.shape), others


def example(model: str) -> Example:
    return examples()[model]


def experiment(name: str, seed: int) -> Design:
    """Only the variances are used, so the target is arbitrary."""
    cases = [{"model": key, "b1": one.b1, "b2": one.b2} for key, one in examples().items()]
    estimators: dict[str, Any] = {key: key for key in ("block", "row", "diag", "random")}
    estimators["shuffled diag"] = "shuffled_diag"
    estimators |= {"naive": shuffled_pair, "shuffled row": shuffled_row}
    return Design(name, seed, example, {"n": N_ROWS}, cases, estimators=estimators, target=0)


def exact_variances(example: Example, batches: int, rng: np.random.Generator) -> pd.DataFrame:
    """Return a row for each batch of the theory's probabilities."""
    b1, b2 = example.b1, example.b2
    listed = theory.quadruples(np.argwhere(np.ones((b1, b2))) + np.array([0, b1]))
    if example.correlation is None:
        P, Q, S = theory.sampled_concordances(example.sample, listed, batches=batches, rng=rng)
    else:
        P, Q, S = theory.gaussian_concordances(example.correlation, listed)
    covariances = 8 / (N_ROWS - 1) * (2 * (N_ROWS - 2) * (Q - S) + P - S)
    return pd.DataFrame(variances(c.reshape(b1 * b2, -1), b1, b2) for c in covariances)


def tabulate(design: Design, shards: list[Any], batches: int) -> Iterator[dict[str, Any]]:
    """Each variance is multiplied by n."""
    summary = summarise(design, shards)[0]
    for cell in design.cells:
        exact = exact_variances(cell.sampler, batches, design.stream(cell, 0, "concordances"))
        for row in summary[summary["model"] == cell["model"]].to_dict("records"):
            value, se = theory.Estimate.from_batches(exact[row["estimator"]].to_numpy())
            variance, variance_se = N_ROWS * row["variance"], N_ROWS * row["variance_se"]
            gap, gap_se = relative_gap(variance, variance_se, value, se)
            yield {key: row[key] for key in ("model", "n", "b1", "b2", "estimator")} | {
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
        write_tabulated(job, tabulate)
