"""Claims about computing time. The paper timed wdm, so wdm is what tests them."""

import numpy as np

from scripts.claims.results import Results, slopes
from scripts.claims.verdicts import CLOSE_TIME, TIME_SLOPE, Area, Finding, Untestable, between, span

AREA = Area("timings", "Computing time", rests_on=["timings.sample_size"])
FIGURE = "Figure 3 (fig:meanRealtime_n)"
LAST_SIZES = 5

AREA.identity(
    "Pair by pair, the block matrix costs what the naive one does, and row what diag does",
    "Section 2.3; Figure 3",
    "They compute the same number of taus.",
)
AREA.identity(
    "Conditional time grows as the square of n",
    "Figure 8",
    "The paper's code is a double sum. We could time only a double sum of our own.",
)
AREA.identity(
    "Conditional time is quadratic in the block size for block, and linear for diag",
    "Figure 12",
    "Those are their numbers of pairs.",
)


def require_wdm(results: Results) -> None:
    if "wdm" not in set(results.table("timings/sample_size")["code"]):
        raise Untestable("timings of wdm, which comes with the package pyvinecopulib")


@AREA.claim("Time comes to grow almost linearly in n", FIGURE, of_a_figure=True)
def linear_in_n(results: Results) -> Finding:
    """With wdm, over the five largest n, the log-log slope rounds to 1."""
    require_wdm(results)
    rows = results.rows("timings/sample_size", code="wdm", estimator=["block", "diag"])
    found, se = slopes(rows[rows["n"].isin(np.unique(rows["n"])[-LAST_SIZES:])], "n", "seconds")
    return Finding(
        between(found, se, 1 - TIME_SLOPE, 1 + TIME_SLOPE),
        f"For the larger samples, its time grows with a slope of {span(found, '.1f')}.",
    )


@AREA.claim("Row and diag are much faster than block, at any n", f"Abstract; {FIGURE}")
def cheap_estimators(results: Results) -> Finding:
    """With wdm, each takes under half of block's time, at each n."""
    require_wdm(results)
    seconds, se = (
        results.grid("timings/sample_size", v, "n", code="wdm", estimator=["block", "row", "diag"])
        for v in ("seconds", "seconds_se")
    )
    ratio, errors = seconds[["row", "diag"]].div(seconds["block"], axis=0), se / seconds
    ratio_se = np.hypot(errors[["row", "diag"]].to_numpy(), errors[["block"]].to_numpy())
    return Finding(
        between(np.log(ratio), ratio_se, high=-np.log(CLOSE_TIME)),
        f"Row and diag take {span(ratio.to_numpy(), '.0%')} of the time of block.",
    )
