"""P, Q and S for a cell of an experiment: exact if it is Gaussian, and by Monte Carlo if not."""

from dataclasses import replace

import numpy as np

import blocktau.theory as theory
from blocktau._types import Floats, Indices
from blocktau.schemes import Averaging, pairs_between
from blocktau.simulation import Cell, Design


def kinds_of(design: Design, cell: Cell, batches: int) -> theory.Concordances:
    """The four kinds of an exchangeable cell."""
    if cell.traits.gaussian and {"tau11", "tau22", "tau12"} <= cell.values.keys():
        within = [
            cell[key] if b > 1 else 1 for key, b in zip(("tau11", "tau22"), cell.sizes, strict=True)
        ]
        return theory.gaussian_kinds(within[0], within[1], cell["tau12"])
    if cell.traits.keeps_margins:
        sizes = dict(zip(("b1", "b2"), cell.sizes, strict=True))
        if "block_size" in cell.values and not cell.takes_both_sizes:
            sizes = {"block_size": cell["block_size"]}
        cell = replace(cell, values=cell.values | {key: min(2, b) for key, b in sizes.items()})
    b1, b2 = cell.sizes
    columns = np.array([0, min(1, b1 - 1), b1, b1 + min(1, b2 - 1)])
    return theory.sampled_concordances(
        lambda rng, shape: cell.sampler.sample(rng, shape)[:, columns],
        theory.KINDS,
        batches=batches,
        rng=design.stream(cell, 0, "concordances"),
    )


def block_quadruples(cell: Cell) -> Indices:
    b1, b2 = cell.sizes
    return theory.quadruples(np.argwhere(np.ones((b1, b2))) + np.array([0, b1]))


def shared_columns(quadruples: Indices) -> Indices:
    """For each quadruple: whether its pairs share their first column, and their second."""
    return (quadruples[:, :2] == quadruples[:, 2:]).astype(np.intp)


def block_concordances(design: Design, cell: Cell, batches: int) -> theory.Concordances:
    """P, Q and S of every pair of pairs in the block."""
    listed = block_quadruples(cell)
    if cell.traits.theory == "general" and cell.traits.gaussian:
        return theory.gaussian_concordances(cell.sampler.correlation(), listed)
    if cell.traits.theory == "general":
        rng = design.stream(cell, 0, "concordances")
        return theory.sampled_concordances(cell.sampler.sample, listed, batches=batches, rng=rng)
    first, second = shared_columns(listed).T
    kind = 3 - 2 * first - second
    return theory.Concordances(*(values[:, kind] for values in kinds_of(design, cell, batches)))


def inclusion(cell: Cell, estimator: Averaging) -> Floats:
    """For each two pairs of the block, the chance that the estimator takes both."""
    b1, b2 = cell.sizes
    draws = 2000
    first, second = pairs_between(estimator, b1, b2, cell.n_pairs, np.random.default_rng(0), draws)
    size, count = b1 * b2, first.shape[1]
    if estimator == "random":
        return count / size * np.where(np.eye(size), 1, (count - 1) / max(1, size - 1))
    taken = np.zeros((draws, size))
    np.put_along_axis(taken, first * b2 + second - b1, 1, axis=1)
    return taken.T @ taken / draws


def pair_taus(concordances: theory.Concordances) -> Floats:
    size = round(concordances.P.shape[1] ** 0.5)
    return 2 * concordances.P.mean(axis=0).reshape(size, size).diagonal() - 1


def right_variance(
    concordances: theory.Concordances, cell: Cell, estimator: Averaging
) -> theory.Estimate:
    """The mean variance given the pairs, plus the variance of their mean tau."""
    both = inclusion(cell, estimator)
    given_pairs = theory.variance(concordances, cell["n"], both.ravel())
    shares = both / both.sum()
    taus = pair_taus(concordances)
    of_mean_tau = taus @ shares @ taus - (shares.sum(axis=0) @ taus) ** 2
    return theory.Estimate(given_pairs.value + float(of_mean_tau), given_pairs.se)
