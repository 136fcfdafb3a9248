"""P, Q and S of any continuous model, by Monte Carlo. Uses none of the compiled kernels."""

from collections.abc import Callable

import numpy as np

from blocktau._types import Floats, Indices, Seed
from blocktau.theory._concordances import Concordances

Sampler = Callable[[np.random.Generator, tuple[int, int]], Floats]
# Each small sample serves all its pairs, triples and quadruples of observations.
SAMPLE_SIZE, SAMPLES_A_BATCH = 24, 100


def sampled_concordances(
    sampler: Sampler, quadruples: Indices, *, batches: int = 100, rng: Seed = None
) -> Concordances:
    """Unbiased P, Q and S from each of `batches` independent batches, whose spread is the error.

    `sampler(rng, (samples, n))` gives (samples, columns, n), as the `sample` of a model does.
    """
    if batches < 2:
        raise ValueError("An error needs at least 2 batches.")
    generator, m = np.random.default_rng(rng), SAMPLE_SIZE
    pairs, places = np.unique(quadruples.reshape(-1, 2), axis=0, return_inverse=True)
    left, right = places.reshape(-1, 2).T
    means = np.empty((4, batches, len(quadruples)))
    for batch in range(batches):
        columns = sampler(generator, (SAMPLES_A_BATCH, m)).swapaxes(0, 1)
        greater = (columns[..., None] > columns[..., None, :]).view(np.int8)
        signs = greater - greater.swapaxes(2, 3)
        kernel = (signs[pairs[:, 0]] * signs[pairs[:, 1]]).astype(np.float64)
        by_row = kernel @ np.ones(m)
        totals = by_row.sum(axis=2)
        # Sums over ordered observations (i, j) and (k, l), by how many the two have in common.
        two = products(kernel)[left, right]
        one = products(by_row)[left, right] - two
        none = products(totals)[left, right] - 4 * one - 2 * two
        taus = totals.sum(axis=1)
        counts = SAMPLES_A_BATCH * m * (m - 1) * np.array([1, 1, m - 2, (m - 2) * (m - 3)])
        means[:, batch] = np.stack([taus[left] + taus[right], two, one, none]) / counts[:, None]
    return Concordances.from_signs(*means)


def products(values: Floats) -> Floats:
    flat = values.reshape(len(values), -1)
    return flat @ flat.T
