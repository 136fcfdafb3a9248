"""The paper's design on random stocks and dates, with other matrices beside its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats, Indices
from blocktau.correlation import clip_spectrum
from blocktau.estimators import average_blocks, kendall_matrix, shrunk_kendall
from blocktau.risk import UnusableMatrix, fit_elliptical, quantile_loss
from blocktau.simulation import stream
from blocktau.storage import write_table
from blocktau.structure import groups_from_matrix
from scripts.article.sample import as_tau, tau_error, tau_of_traded, well_traded
from scripts.job import running
from scripts.progress import with_progress
from scripts.supplement.draw_contrasts import MEASURES

AVERAGINGS = ("block", "row", "diag", "row_transposed")
FLOORS = (0.01, 0.05, 0.2)
LEAST_OTHER_DAYS = 60
COLUMNS = ["draw", "p", "first", "method", *MEASURES, "exceedances"]


def matrices(
    window: Floats, groups: Indices, rng: np.random.Generator
) -> Iterator[tuple[str, Floats]]:
    """Each as a tau matrix."""
    yield "naive", (plain := kendall_matrix(window))
    for averaging in AVERAGINGS:
        yield averaging, average_blocks(plain, groups, averaging=averaging)
    yield "shuffled groups", average_blocks(plain, rng.permutation(groups))
    diagonal = np.eye(len(plain), dtype=bool)
    yield "one group", np.where(diagonal, 1, plain[~diagonal].mean())
    yield "shrunk", shrunk_kendall(window, groups).tau
    yield "Pearson", as_tau(np.cov(np.nan_to_num(window).T))
    eigenvalues, vectors = np.linalg.eigh(sine := np.sin(np.pi / 2 * plain))
    for floor in FLOORS:
        yield f"naive, floored at {floor}", as_tau(vectors * eigenvalues.clip(floor) @ vectors.T)
    yield "naive, clipped", as_tau(clip_spectrum(sine, len(window)))


@dataclass(frozen=True)
class DrawDesign:
    sizes: list[int]
    fit_days: int
    generator_days: int
    test_days: int
    n_groups: int
    alpha: float
    seed: int

    def run(self, returns: Floats, draws: range) -> pd.DataFrame:
        cells = [(draw, p) for draw in draws for p in self.sizes]
        rows = [row for cell in with_progress(cells, "draws") for row in self.draw(returns, *cell)]
        return pd.DataFrame(rows, columns=COLUMNS)

    def groups(self, returns: Floats, first: int) -> Indices:
        """Ward's, from the nearest days outside the draw. Groups from its own days would follow
        their noise, and so differ from shuffled ones even in a market that has none."""
        days = np.arange(len(returns))
        distance = np.maximum(first - days, days - (first + self.fit_days + self.test_days - 1))
        nearest = days[distance > 0][np.argsort(distance[distance > 0], kind="stable")]
        tau = tau_of_traded(returns[nearest[: self.fit_days]])
        return groups_from_matrix(tau, min(self.n_groups, len(tau)))

    def draw(self, returns: Floats, draw: int, p: int) -> Iterator[tuple[Any, ...]]:
        """Nothing, if the market lacks the days or the stocks."""
        rng = stream(self.seed, "draws", returns.shape, draw, p)
        if (spare := len(returns) - self.fit_days - self.test_days) < LEAST_OTHER_DAYS:
            return
        first = int(rng.integers(spare + 1))
        window, later = np.split(returns[first:][: self.fit_days + self.test_days], [self.fit_days])
        if len(traded := well_traded(window)) < p:
            return
        stocks = rng.choice(traded, p, replace=False)
        window, later = window[:, stocks], later[:, stocks]
        losses, target = -np.nan_to_num(later).mean(axis=1), tau_of_traded(later)
        for method, tau in matrices(window, self.groups(returns[:, stocks], first), rng):
            try:
                risk = fit_elliptical(
                    window, tau, repair=False, generator_returns=window[-self.generator_days :]
                ).value_at_risk(None, self.alpha)
            except UnusableMatrix:
                continue
            scores = quantile_loss(losses, risk.var, self.alpha), tau_error(tau, target)
            yield draw, p, first, method, risk.quantile, *scores, np.sum(losses > risk.var)


if __name__ == "__main__":
    with running(globals()) as job:
        draws = range(*map(int, job.wildcards.draws.split("-")))
        table = DrawDesign(**job.params.design).run(
            pd.read_parquet(job.input.returns).to_numpy(), draws
        )
        write_table(table, job.output("draws"))
