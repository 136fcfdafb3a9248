"""How often the design of disjoint windows finds a planted effect, and one that is not there."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.models import Structure, Student
from blocktau.risk import fit_elliptical
from blocktau.simulation import Design
from scripts.article.sample import tau_error, tau_of_traded
from scripts.article.window_contrasts import PAPERS_RATIO, median_interval
from scripts.article.windows import PLACEBO, WindowDesign, matrices
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated

# As few windows and panels as the shortest market has. The volatility persists between windows.
WINDOWS, PANELS, DF, PERSISTENCE, SPREAD = 10, 4, 10, 0.99, 0.3
BETWEEN, WITHIN = 0.2, {"groups": 0.35, "no groups": 0.2}
METHODS = ["block", "naive", PLACEBO]
# Without groups, the placebo and block averaging are alike by symmetry.
EFFECTS = {
    "groups": [("quantile", "naive", "planted"), ("tau_error", PLACEBO, "planted")],
    "no groups": [("quantile", PLACEBO, "null"), ("tau_error", PLACEBO, "null")],
}


def simulated_returns(rng: np.random.Generator, market: str, design: WindowDesign) -> Floats:
    days, count = round((WINDOWS + 0.5) * design.assets / PAPERS_RATIO), design.n_groups
    sizes = np.bincount(np.arange(PANELS * design.assets) % count)
    structure = Structure(sizes.tolist(), np.where(np.eye(count), WITHIN[market], BETWEEN))
    shocks = rng.standard_normal(2 * days) * SPREAD * np.sqrt(1 - PERSISTENCE**2)
    levels = accumulate(shocks.tolist(), lambda level, shock: PERSISTENCE * level + shock)
    volatility = 0.01 * np.exp(np.array(list(levels))[days:, None])
    return volatility * Student(structure, DF).sample(rng, n=days)


def detections(
    returns: Floats, rng: np.random.Generator, market: str, design: WindowDesign
) -> dict[str, bool]:
    """For each effect: whether the interval of its median ratio to block averaging excludes 1."""
    rows = []
    for number, panel, (before, window, later) in design.panels(returns, PAPERS_RATIO):
        target = tau_of_traded(later) if len(later) else np.full((len(panel),) * 2, np.nan)
        taus = matrices(window, design.groups(before, panel, None), rng, METHODS)
        for measure, method in {
            (m, own) for m, other, _ in EFFECTS[market] for own in (other, "block")
        }:
            value = (
                fit_elliptical(window, taus[method], repair=False).radial_law().quantile(0.05)
                if measure == "quantile"
                else tau_error(taus[method], target)
            )
            rows.append((measure, method, number, value))
    table = pd.DataFrame(rows, columns=["measure", "method", "window", "value"])
    medians = table.pivot_table("value", "window", ["measure", "method"], "median")
    found = {}
    for measure, method, _ in EFFECTS[market]:
        ratio = medians[measure, method] / medians[measure, "block"]
        low, high = median_interval(ratio.dropna().to_numpy())
        found[measure] = low > 1 or high < 1
    return found


def experiment(name: str, seed: int, **windows: Any) -> Design:
    design = WindowDesign(seed=seed, **windows)
    model, test = (partial(function, design=design) for function in (simulated_returns, detections))
    return Design(name, seed, model, {}, grid={"market": list(EFFECTS)}, estimators=[test])


def tabulate(design: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    for place, (market, effects) in enumerate(EFFECTS.items()):
        for measure, method, effect in effects:
            found = values_of(shards, measure)[place, 0]
            labels = {"market": market, "measure": measure, "method": method, "effect": effect}
            sizes = {"windows": WINDOWS - 1, "panels": PANELS, "runs": len(found)}
            yield labels | sizes | {"found": found.mean()}


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
