"""Whether any data could give both of two quantiles that the paper's Table 1 prints for one matrix.

The estimated tail G is a mean of one term for each day, which depends only on that day's distance.
If every distance has a larger term for G(s) at bandwidth h than for G(q) at another bandwidth, and
q is the quantile there, then the quantile at h exceeds s.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special

from blocktau._types import Floats
from blocktau.risk import RadialLaw
from blocktau.storage import read_table, write_table
from scripts.job import running

STOCKS, ROUNDING = 240, 0.005
# The distances on the scale on which they are smoothed. Beyond these, G tends to 1/2 from below, at
# a rate that is slower for the larger argument whatever the bandwidth.
CENTRES = np.concatenate([np.arange(0, 400, 2.0), np.geomspace(400, 1e7, 120)])
NODES, WEIGHTS = special.roots_legendre(48)


def terms(s: float, h: float) -> Floats:
    """Each distance's term of G(s), by a quadrature that shares no code with the library."""
    log_shifted = STOCKS / 2 * np.log1p(np.abs(CENTRES[:, None] + h * NODES))
    squared_radii = np.exp(2 / STOCKS * (log_shifted + np.log(-np.expm1(-log_shifted))))
    beyond = special.betainc((STOCKS - 1) / 2, 0.5, np.maximum(0, 1 - s**2 / squared_radii)) / 2
    return beyond @ (0.75 * (1 - NODES**2) * WEIGHTS)


def least_quantile(given: float, given_h: float, h: float) -> float:
    """A lower bound on the quantile at bandwidth h, if that at `given_h` is at least `given`."""
    others = terms(given, given_h)

    def margin(s: float) -> float:
        return float(np.min(terms(s, h) / others) - 1)

    return float(optimize.brentq(margin, 1e-3, given + 0.01, xtol=1e-4))


def least_found(given: float, given_h: float, h: float, alpha: float) -> float:
    """The library's least quantile at h, over data sets that have `given` at `given_h`.

    Each data set has one distance on a share of the days, and another on the rest.
    """

    def quantile(far: float, near: float, days: int, bandwidth: float) -> float:
        xi = np.repeat([far, near], [days, 4 - days])
        return RadialLaw.estimate(xi, STOCKS, bandwidth).quantile(alpha)

    found = []
    for near, days in ((1, 4), (20, 3), (20, 1), (100, 2), (100, 1)):
        far = optimize.brentq(lambda *own: quantile(*own) - given, 1, 1e6, (near, days, given_h))
        found.append(quantile(far, near, days, h))
    return min(found)


def compare(paper: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """A row for each two cells of one line of Table 1 that differ by more than rounding."""
    for (alpha, estimator), line in paper.query("quantity == 'quantile'").groupby(
        ["alpha", "estimator"]
    ):
        for (given_h, given), (h, printed) in permutations(line[["h", "value"]].to_numpy(), 2):
            if printed + ROUNDING < (given := given - ROUNDING) - 1e-9:
                yield {"alpha": alpha, "estimator": estimator} | {
                    "given_h": given_h,
                    "given": given + ROUNDING,
                    "h": h,
                    "printed": printed,
                    "least": (least := least_quantile(given, given_h, h)),
                    "feasible": printed + ROUNDING >= least,
                    "least_found": least_found(given, given_h, h, line["alpha"].iloc[0]),
                }


if __name__ == "__main__":
    with running(globals()) as job:
        write_table(pd.DataFrame(compare(read_table(job.input.paper))), job.output("table"))
