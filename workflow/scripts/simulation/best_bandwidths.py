"""The bandwidth with the least MISE, with an error from resampling the replications."""

from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.simulation import Design, stream
from scripts.job import running
from scripts.simulation.stored import errors_of, write_tabulated

# More replications than MOST_UNITS are resampled in consecutive groups.
RESAMPLES, MOST_UNITS = 400, 20_000


def lowest_point(x: Floats, y: Floats) -> float:
    """Return the x that minimises y, by a parabola through the lowest point and its neighbours.

    If the lowest point is an end of the grid, return that end.
    """
    place = int(np.nanargmin(y))
    if place in (0, len(x) - 1):
        return float(x[place])
    a, b, _ = np.polyfit(x[place - 1 : place + 2], y[place - 1 : place + 2], 2)
    return float(-b / (2 * a))


def mise_with_shares(errors: Floats) -> tuple[Floats, Floats]:
    """Return each estimator's MISE, and the share of each resampled unit in its error."""
    count, replications = np.sum(~np.isnan(errors), axis=-1, keepdims=True), errors.shape[-1]
    count = np.where(count < 2, np.nan, count)
    mse = np.nansum(errors**2, axis=-1, keepdims=True) / count
    shares = np.nan_to_num(errors**2 - mse) / np.sqrt(count * (count - 1))
    starts = range(0, replications, -(-replications // MOST_UNITS))
    return mse.mean(axis=(1, 2)), np.add.reduceat(shares.mean(axis=1), starts, axis=-1)


def best_bandwidths(design: Design, shards: list[Floats], by: list[str]) -> pd.DataFrame:
    """Tabulate the best bandwidth for each estimator and each combination of the settings `by`."""
    curves: dict[tuple[Any, str], dict[float, tuple[Floats, Floats]]] = {}
    for place, cell in enumerate(design.cells):
        mise, units = mise_with_shares(errors_of(design, shards, place))
        for name, value, shares in zip(design.labels, mise, units, strict=True):
            curves.setdefault((tuple(cell[key] for key in by), name), {})[cell["bandwidth"]] = (
                value,
                shares,
            )

    rows = []
    for (case, name), curve in curves.items():
        log_h = np.log(sorted(curve))
        values, shares = (np.array([curve[h][k] for h in sorted(curve)]) for k in (0, 1))
        # The bandwidths share their samples, so a replication is resampled along the whole curve.
        extra = stream(design.seed, "resample", *case).poisson(1, (RESAMPLES, shares.shape[1])) - 1
        resampled = [lowest_point(log_h, np.log(np.abs(v))) for v in values + extra @ shares.T]
        best = lowest_point(log_h, np.log(values))
        rows.append(
            dict(zip(by, case, strict=True))
            | {
                "estimator": name,
                "bandwidth": np.exp(best),
                "mise": values.min(),
                "log_se": np.std(resampled),
                "at_grid_end": best in (log_h[0], log_h[-1]),
            }
        )
    return pd.DataFrame(rows)


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, best_bandwidths)
