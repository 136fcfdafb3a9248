"""Losses whose true VaR is known, and one trial of each test of a backtest."""

from dataclasses import dataclass
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.random import Generator

from blocktau._types import Floats
from blocktau.risk import score_forecasts
from scripts.calibration.trials import rejects, size_and_power

# The true VaR and shortfall are those of so many losses that their error is negligible.
LOSSES_OF_TRUTH = 2 * 10**6
# A calm or stormy spell lasts this many days on average, and a storm is this much more volatile.
SPELL_DAYS, STORM = 100, 3


class Forecasts(NamedTuple):
    loss: Floats
    var: Floats | float
    es: float


@dataclass(frozen=True)
class Losses:
    """The settings are described under `calibration` in config.yaml."""

    days: int = 1000
    alpha: float = 0.01
    horizon: int = 1
    df: float | None = None

    def draw(self, rng: Generator, days: int, stormy: bool = False) -> Floats:
        """Draw the overlapping sums of `horizon` daily losses."""
        size = days + self.horizon - 1
        daily = rng.standard_t(self.df, size) if self.df else rng.standard_normal(size)
        if stormy:
            spells = rng.integers(2) + np.cumsum(rng.random(size) < 1 / SPELL_DAYS)
            daily *= STORM ** (spells % 2)
        return sliding_window_view(daily, self.horizon).sum(axis=1)


@cache
def true_risk(case: Losses, alpha: float, stormy: bool = False) -> tuple[float, float]:
    losses = case.draw(np.random.default_rng(0), LOSSES_OF_TRUTH, stormy)
    var = float(np.quantile(losses, 1 - alpha))
    return var, float(losses[losses > var].mean())


def right(case: Losses, rng: Generator) -> Forecasts:
    return Forecasts(case.draw(rng, case.days), *true_risk(case, case.alpha))


def too_low(case: Losses, rng: Generator) -> Forecasts:
    """The VaR is exceeded twice as often as it should be."""
    return Forecasts(case.draw(rng, case.days), *true_risk(case, 2 * case.alpha))


def blind_to_storms(case: Losses, rng: Generator) -> Forecasts:
    """The VaR is right on average, but stays the same in calm and stormy spells."""
    return Forecasts(case.draw(rng, case.days, True), *true_risk(case, case.alpha, True))


def thin_tail(case: Losses, rng: Generator) -> Forecasts:
    """The shortfall lies only half as far beyond the VaR as it should."""
    loss, var, es = right(case, rng)
    return Forecasts(loss, var, float(var + es) / 2)


def scored(case: Losses, **methods: Any) -> Any:
    daily = pd.concat(
        pd.DataFrame(forecasts._asdict() | {"method": name, "alpha": case.alpha})
        for name, forecasts in methods.items()
    )
    return score_forecasts(daily, case.horizon).iloc[-1]


def one_test(case: Losses, forecasts: Forecasts, rng: Generator, column: str) -> bool | None:
    row = scored(case, only=forecasts)
    return row[column].startswith("failed") if column == "verdict" else rejects(row[column])


def both_noisy(case: Losses, rng: Generator) -> list[Forecasts]:
    """Two VaRs are wrong by independent daily errors."""
    true = right(case, rng)
    return [true._replace(var=true.var * rng.lognormal(0, 0.2, case.days)) for _ in range(2)]


def one_noisy(case: Losses, rng: Generator) -> list[Forecasts]:
    first, second = both_noisy(case, rng)
    return [first._replace(var=true_risk(case, case.alpha)[0]), second]


def comparison(case: Losses, two: list[Forecasts], rng: Generator) -> bool | None:
    return rejects(scored(case, first=two[0], second=two[1])["loss_p"])


TESTS = {
    "binomial_test": ("count_p", too_low),
    "runs_test": ("runs_p", blind_to_storms),
    "shortfall_test": ("shortfall_p", thin_tail),
    "verdict": ("verdict", too_low),
    "kupiec": ("kupiec_p", too_low),
    "christoffersen": ("independence_p", blind_to_storms),
}
BACKTEST_TRIALS = [
    *(
        trial
        for method, (column, wrong) in TESTS.items()
        for trial in size_and_power(method, partial(one_test, column=column), right, wrong)
    ),
    *size_and_power("diebold_mariano", comparison, both_noisy, one_noisy),
]
