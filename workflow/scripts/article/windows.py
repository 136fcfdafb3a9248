"""The paper's real-data design on disjoint windows of days, at fixed ratios of assets to days."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats, Indices
from blocktau.estimators import average_blocks, kendall_matrix
from blocktau.risk import EllipticalModel, UnusableMatrix, fit_elliptical, quantile_loss
from blocktau.simulation import stream
from blocktau.storage import read_facts, write_table
from blocktau.structure import groups_from_matrix
from scripts.article.sample import as_tau, tau_error, tau_of_traded, well_traded
from scripts.job import running
from scripts.progress import with_progress

# The paper's levels, and its bandwidths per stock, since a squared distance grows with p.
LEVELS, BANDWIDTHS = (0.05, 0.1), np.array([20, 40, 100]) / 240
PLACEBO, RESPECTRUM = "shuffled groups", "naive, Pearson's spectrum"
METHODS = ["block", "row", "diag", "naive", PLACEBO, "Pearson", RESPECTRUM]
LEAST_ASSETS = 4
KEYS = ["p_over_n", "window", "method"]
MEASURES = [
    *("quantile", "silverman", "bandwidth_range", "smallest_eigenvalue", "tau_error"),
    *("in_sample_5", "in_sample_10", "later_loss"),
]


def with_spectrum_of(correlation: Floats, tau: Floats) -> Floats:
    """Give the sine of a tau matrix the eigenvalues of a correlation matrix."""
    vectors = np.linalg.eigh(np.sin(np.pi / 2 * tau))[1]
    return as_tau(vectors * np.linalg.eigvalsh(correlation) @ vectors.T)


def matrices(
    window: Floats, groups: Indices, rng: np.random.Generator, methods: list[str] = METHODS
) -> dict[str, Floats]:
    """Return each method's matrix, as a tau matrix."""
    plain, pearson = kendall_matrix(window), np.asarray(np.corrcoef(np.nan_to_num(window).T))
    others = {
        "naive": lambda: plain,
        PLACEBO: lambda: average_blocks(plain, rng.permutation(groups)),
        "Pearson": lambda: as_tau(pearson),
        RESPECTRUM: lambda: with_spectrum_of(pearson, plain),
    }
    return {
        m: others[m]() if m in others else average_blocks(plain, groups, averaging=m)
        for m in methods
    }


def losses(returns: Floats) -> Floats:
    return -np.nan_to_num(returns).mean(axis=1)


def measures(model: EllipticalModel, window: Floats, later: Floats) -> dict[str, float]:
    """`in_sample` is a VaR over the window's own empirical one, and NaN if that is no loss."""
    risks = [model.value_at_risk(None, alpha) for alpha in LEVELS]
    laws = map(model.radial_law, BANDWIDTHS * window.shape[1])
    quantiles = [risks[0].quantile, *(law.quantile(LEVELS[0]) for law in laws)]
    empirical = np.quantile(losses(window), 1 - np.array(LEVELS))
    in_sample = [risk.var for risk in risks] / np.where(empirical > 0, empirical, np.nan)
    return {
        "quantile": risks[0].quantile,
        "silverman": risks[0].bandwidth,
        "bandwidth_range": max(quantiles) / min(quantiles),
        "smallest_eigenvalue": model.smallest_eigenvalue,
        "in_sample_5": in_sample[0],
        "in_sample_10": in_sample[1],
        "later_loss": quantile_loss(losses(later), risks[0].var, LEVELS[0])
        if len(later)
        else np.nan,
    }


@dataclass(frozen=True)
class WindowDesign:
    """The settings are described under `comparisons` in config.yaml."""

    assets: int
    ratios: list[float]
    n_groups: int
    seed: int

    def panels(self, returns: Floats, ratio: float) -> Iterator[tuple[int, Indices, list[Floats]]]:
        """Yield a window's number, a panel of assets, and its days before, within and after.

        The traded assets are dealt into as many disjoint panels as they fill.
        """
        p = min(self.assets, len(well_traded(returns[-round(self.assets / ratio) :])))
        n = round(p / ratio)
        for number in range(1, len(returns) // n if p >= LEAST_ASSETS else 0):
            days = [returns[k * n : (k + 1) * n] for k in (number - 1, number, number + 1)]
            days[2] = days[2][: n * (len(days[2]) == n)]
            traded = well_traded(days[1])
            count, traded = len(traded) // p, np.roll(traded, number * p)
            for panel in traded[: count * p].reshape(p, count).T:
                yield number, (panel := np.sort(panel)), [part[:, panel] for part in days]

    def groups(self, before: Floats, panel: Indices, given: Indices | None) -> Indices:
        """Groups found in a window's own days would follow its noise, so the days before serve."""
        if given is not None:
            return given[panel]
        return groups_from_matrix(tau_of_traded(before), min(self.n_groups, len(panel)))

    def fits(self, returns: Floats, given: Indices | None) -> Iterator[dict[str, Any]]:
        for ratio in with_progress(self.ratios, "windows"):
            rng = stream(self.seed, "windows", ratio)
            for number, panel, (before, window, later) in self.panels(returns, ratio):
                target = tau_of_traded(later) if len(later) else np.full((len(panel),) * 2, np.nan)
                for method, tau in matrices(window, self.groups(before, panel, given), rng).items():
                    try:
                        found = measures(fit_elliptical(window, tau, repair=False), window, later)
                    except UnusableMatrix:
                        continue
                    labels = dict(zip(KEYS, (ratio, number, method), strict=True))
                    yield labels | found | {"p": len(panel), "tau_error": tau_error(tau, target)}

    def run(self, returns: Floats, given: Indices | None = None) -> pd.DataFrame:
        """Return a row for each ratio, window and method, with the medians over the panels."""
        table = pd.DataFrame(self.fits(returns, given), columns=[*KEYS, "p", *MEASURES])
        return table.groupby(KEYS, as_index=False).median()


if __name__ == "__main__":
    with running(globals()) as job:
        returns, given = pd.read_parquet(job.input.returns), read_facts(job.input.groups)["given"]
        codes = pd.factorize(returns.columns.map(given))[0] if given else None
        write_table(
            WindowDesign(**job.params.design).run(returns.to_numpy(), codes), job.output("table")
        )
