"""The paper's design on returns whose true quantile is known, and the sine matrix's spectrum."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

from blocktau.estimators import kendall_matrix
from blocktau.models import Gaussian, Structure, Student
from blocktau.risk import fit_elliptical
from blocktau.simulation import stream
from scripts.article.windows import PLACEBO, RESPECTRUM, matrices
from scripts.batches import write_batches
from scripts.job import running

SIZES, DAYS, GENERATOR_DAYS, ALPHA = [46, 46, 84, 64], 483, 274, 0.05
BETWEEN = 0.2
# The degrees of freedom, and the tau within the groups.
MODELS = [(np.inf, 0.2), (np.inf, 0.3), (10, 0.3), (5, 0.3)]
METHODS = ["naive", "block", PLACEBO, "Pearson", RESPECTRUM]
COLUMNS = [60, 120, 240, 300, 360]


def quantiles(replications: int, seed: int) -> Iterator[dict[str, Any]]:
    groups = np.repeat(np.arange(len(SIZES)), SIZES)
    for df, within in MODELS:
        rng, found = stream(seed, "known quantile", str(df), within), []
        structure = Structure(SIZES, np.where(np.eye(len(SIZES)), within, BETWEEN))
        model = Student(structure, df) if np.isfinite(df) else Gaussian(structure)
        for _ in range(replications):
            returns = 0.01 * model.sample(rng, n=DAYS)
            taus, last = matrices(returns, groups, rng, METHODS), returns[-GENERATOR_DAYS:]
            fits = (
                fit_elliptical(returns, taus[m], repair=False, generator_returns=last)
                for m in METHODS
            )
            found.append([fit.radial_law().quantile(ALPHA) for fit in fits])
        true = stats.t.isf(ALPHA, df) * np.sqrt(1 - 2 / df)
        labels = {"df": df, "within": within, "between": BETWEEN, "replications": replications}
        yield labels | {"true": true} | dict(zip(METHODS, np.median(found, axis=0), strict=True))


def smallest_eigenvalues(replications: int, seed: int) -> Iterator[dict[str, Any]]:
    """For independent columns, beside the lower end of the limit law of Bandeira and others."""
    for p in COLUMNS:
        rng, edge = stream(seed, "spectrum", p), (1 - np.sqrt(p / DAYS)) ** 2
        taus = (kendall_matrix(rng.standard_normal((DAYS, p))) for _ in range(replications))
        found = [np.linalg.eigvalsh(np.sin(np.pi / 2 * tau))[0] for tau in taus]
        yield {"p": p, "n": DAYS, "pearson": edge} | {
            "predicted": np.pi / 3 * edge + 1 - np.pi / 3,
            "simulated": np.mean(found),
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "quantiles", quantiles, **job.params.settings)
        write_batches(job, "spectrum", smallest_eigenvalues, **job.params.settings)
