"""Do the median and the trimmed mean of a block's taus resist what spoils their mean?"""

import numpy as np
from scipy.stats import trim_mean

import blocktau as bt


def normal(rng, n, block_size):
    structure = bt.models.Structure.of_two(block_size, block_size, 0.5, 0.5, 0.3)
    return bt.models.Gaussian(structure).sample(n=n, rng=rng)


def outliers(rng, n, block_size, share):
    """Normal groups with a tau of 0.3. In a share of the rows, the groups lie far apart."""
    X = normal(rng, n, block_size)
    X[rng.random(n) < share] += np.repeat([5, -5], block_size)
    return X


def stray_columns(rng, n, block_size, strays):
    """Normal groups with a tau of 0.3. The last columns of the second are independent noise."""
    X = normal(rng, n, block_size)
    X[:, 2 * block_size - strays :] = rng.standard_normal((n, strays))
    return X


def median(first, second):
    """The median of the block's taus."""
    return np.median(bt.cross_kendall(first, second))


def trimmed(first, second, trim=0.25):
    """The mean of the block's taus, without the lowest and the highest quarter."""
    return trim_mean(bt.cross_kendall(first, second), trim, axis=None)
