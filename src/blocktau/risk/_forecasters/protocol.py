"""What every method is: it sees the past, and gives a distribution of the coming loss."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from blocktau._types import Floats
from blocktau.risk._book.history import History
from blocktau.risk._elliptical.scale import scale_of
from blocktau.risk._forecasters.tails import Tail


class LossDistribution(NamedTuple):
    """The loss is `centre + scale * Z`, where Z has the given tail."""

    scale: float
    tail: Tail
    centre: float = 0.0

    def var_and_es(self, alpha: float) -> tuple[float, float]:
        q, shortfall = self.tail(alpha)
        return self.centre + self.scale * q, self.centre + self.scale * shortfall


@dataclass(frozen=True)
class RiskDecomposition:
    """What lies behind an outlook, asset by asset.

    Attributes:
        exposures: Amounts times one day's volatilities.
        drifts: Each asset's expected loss in one day.
        left_out: The assets that this method could not fit, with the reasons.
        fitted_day: How many days the last fit had seen, where it is not renewed daily.
    """

    exposures: Floats
    correlation: Floats
    drifts: Floats | float = 0.0
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    fitted_day: int | None = None

    @property
    def scale(self) -> float:
        return scale_of(self.exposures, self.correlation)

    def contributions(self, var: float, horizon: int) -> Floats:
        """Euler's: each amount times the slope of the VaR in it. They sum to the VaR."""
        drifts, shares = horizon * self.drifts, self.exposures * (self.correlation @ self.exposures)
        if not shares.sum() > 1e-12 * (self.exposures @ self.exposures):  # a perfect hedge
            shares = np.abs(self.exposures) if self.exposures.any() else np.ones(len(shares))
        return drifts + (var - np.sum(drifts)) * shares / shares.sum()


class Forecaster(Protocol):
    """It is shown ever longer pasts of one book, and may keep what it has worked out.

    Its answer for a day must not depend on which earlier days it was asked about.
    """

    @property
    def refit(self) -> str: ...

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution: ...

    def risk_decomposition(self, past: History) -> RiskDecomposition: ...
