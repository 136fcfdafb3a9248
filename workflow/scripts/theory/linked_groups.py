"""The taus and the tails of the model that is neither elliptical nor exchangeable."""

from typing import Any

import numpy as np

from blocktau.estimators import kendall_matrix
from blocktau.simulation import stream
from blocktau.storage import write_facts
from scripts.job import running
from scripts.theory.shuffling import NOISE, linked

TAIL = 0.1


def describe_linked(rng: np.random.Generator, n: int = 200_000) -> dict[str, Any]:
    """An elliptical copula would have the same probability in both tails."""
    X, (b1, b2) = linked().sample(rng, n=n), linked().sizes
    tau, within = kendall_matrix(X), np.triu_indices(b1, 1)
    inside = np.append(tau[within], tau[b1:, b1:][np.triu_indices(b2, 1)])
    return {
        "n": n,
        "between": [tau[:b1, b1:].min(), tau[:b1, b1:].max()],
        "within": [inside.min(), inside.max()],
        "tail": TAIL,
        "lower": np.mean(X[:, [0, -1]].max(axis=1) < TAIL),
        "upper": np.mean(X[:, [0, -1]].min(axis=1) > 1 - TAIL),
    }


if __name__ == "__main__":
    with running(globals()) as job:
        rng = stream(job.params.seed, "linked groups")
        write_facts(describe_linked(rng) | {"noise": NOISE}, job.output("facts"))
