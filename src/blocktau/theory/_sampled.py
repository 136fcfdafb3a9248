"""P, Q and S of any continuous model, by Monte Carlo. Uses none of the compiled kernels."""

from collections.abc import Callable

import numpy as np

from blocktau._types import Floats, Indices, Seed
from blocktau.theory._concordances import Concordances

Sampler = Callable[[np.random.Generator, tuple[int, int]], Floats]
# Each small sample is used for all its pairs, triples and quadruples of observations.
SAMPLE_SIZE, SAMPLES_A_BATCH = 24, 100


def sampled_concordances(
    sampler: Sampler, quadruples: Indices, *, batches: int = 100, rng: Seed = None
) -> Concordances:
    """Estimate P, Q and S without bias by simulation, for any continuous distribution.

    Args:
        sampler: A function such that `sampler(rng, (samples, n))` draws an array of shape (samples,
            p, n). The `sample` method of a model is one.
        quadruples: An integer array with a row (a, b, c, d) for each two pairs of columns, as
            `quadruples` makes it.
        batches: The number of independent batches, each of 100 samples of 24 rows.
        rng: A seed or a NumPy Generator.

    Returns:
        The `Concordances`, with an estimate from each batch. Their spread gives the Monte Carlo
        error.

    Raises:
        ValueError: If there are fewer than 2 batches.

    Examples:
        >>> import blocktau as bt
        >>> model = bt.models.Student([[1, 0.5], [0.5, 1]], df=3)
        >>> pairs = bt.theory.quadruples([(0, 1)])
        >>> found = bt.theory.sampled_concordances(model.sample, pairs, rng=0)
        >>> round(bt.theory.asymptotic_variance(found).value, 2)
        0.33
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
