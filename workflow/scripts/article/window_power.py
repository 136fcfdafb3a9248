"""How often the design of disjoint windows finds a planted effect, and one that is not there."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal

from blocktau._types import Floats
from blocktau.models import Structure, Student
from blocktau.risk import fit_elliptical
from blocktau.simulation import stream
from scripts.article.sample import tau_error, tau_of_traded
from scripts.article.window_contrasts import PAPERS_RATIO, median_interval
from scripts.article.windows import PLACEBO, WindowDesign, matrices
from scripts.batches import write_batches
from scripts.job import running
from scripts.progress import with_progress

# As few windows and panels as the shortest market has. The volatility persists between windows.
WINDOWS, PANELS, DF, PERSISTENCE, SPREAD = 10, 4, 10, 0.99, 0.3
BETWEEN, WITHIN = 0.2, {"groups": 0.35, "no groups": 0.2}
METHODS = ["block", "naive", PLACEBO]
# Without groups, the placebo and block averaging are alike by symmetry.
EFFECTS = {
    "groups": [("quantile", "naive", "planted"), ("tau_error", PLACEBO, "planted")],
    "no groups": [("quantile", PLACEBO, "null"), ("tau_error", PLACEBO, "null")],
}


def market(design: WindowDesign, within: float, rng: np.random.Generator) -> Floats:
    days, count = round((WINDOWS + 0.5) * design.assets / PAPERS_RATIO), design.n_groups
    sizes = np.bincount(np.arange(PANELS * design.assets) % count)
    structure = Structure(sizes.tolist(), np.where(np.eye(count), within, BETWEEN))
    shocks = rng.standard_normal(2 * days) * SPREAD * np.sqrt(1 - PERSISTENCE**2)
    volatility = 0.01 * np.exp(signal.lfilter([1], [1, -PERSISTENCE], shocks)[days:, None])
    return volatility * Student(structure, DF).sample(rng, n=days)


def detections(design: WindowDesign, name: str, rng: np.random.Generator) -> list[bool]:
    """For each effect: whether the interval of its median ratio to block averaging excludes 1."""
    returns, rows = market(design, WITHIN[name], rng), []
    for number, panel, (before, window, later) in design.panels(returns, PAPERS_RATIO):
        target = tau_of_traded(later) if len(later) else np.full((len(panel),) * 2, np.nan)
        taus = matrices(window, design.groups(before, panel, None), rng, METHODS)
        for measure, method in {
            (m, own) for m, other, _ in EFFECTS[name] for own in (other, "block")
        }:
            value = (
                fit_elliptical(window, taus[method], repair=False).radial_law().quantile(0.05)
                if measure == "quantile"
                else tau_error(taus[method], target)
            )
            rows.append((measure, method, number, value))
    table = pd.DataFrame(rows, columns=["measure", "method", "window", "value"])
    medians = table.pivot_table("value", "window", ["measure", "method"], "median")
    ratios = (medians[m, method] / medians[m, "block"] for m, method, _ in EFFECTS[name])
    intervals = (median_interval(ratio.dropna().to_numpy()) for ratio in ratios)
    return [low > 1 or high < 1 for low, high in intervals]


def power(design: WindowDesign, runs: int) -> Iterator[dict[str, Any]]:
    for name, effects in EFFECTS.items():
        rng = stream(design.seed, "window power", name)
        found = np.mean(
            [detections(design, name, rng) for _ in with_progress(range(runs), name)], 0
        )
        for (measure, method, effect), share in zip(effects, found, strict=True):
            labels = {"market": name, "measure": measure, "method": method, "effect": effect}
            yield labels | {"windows": WINDOWS - 1, "panels": PANELS, "runs": runs, "found": share}


if __name__ == "__main__":
    with running(globals()) as job:
        runs = job.params.runs
        write_batches(
            job, "table", lambda **own: power(WindowDesign(**own), runs), **job.params.design
        )
