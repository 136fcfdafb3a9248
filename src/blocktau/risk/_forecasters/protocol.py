"""What a VaR method is: it sees the past, and returns a distribution of the coming loss."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from blocktau._types import Floats
from blocktau.risk._book.history import History
from blocktau.risk._elliptical.scale import scale_of
from blocktau.risk._forecasters.tails import Tail, as_observed, normal


class LossDistribution(NamedTuple):
    """The distribution of a loss L = centre + scale * Z, where Z is a standardised loss.

    A loss is positive when the portfolio loses money, and is in the units of the weights.

    Attributes:
        scale: The factor on Z.
        tail: A function from a probability alpha to two numbers: the quantile that Z exceeds with
            that probability, and the mean of Z beyond that quantile.
        centre: The shift of the loss, such as minus the expected profit.

    Examples:
        >>> import blocktau as bt
        >>> uniform = bt.risk.LossDistribution(200, lambda alpha: (1 - alpha, 1 - alpha / 2))
        >>> uniform.var_and_es(0.25)
        (150.0, 175.0)
    """

    scale: float
    tail: Tail
    centre: float = 0.0

    @classmethod
    def normal(cls, sd: float, mean: float = 0.0) -> "LossDistribution":
        """Make the distribution of a normal loss.

        Args:
            sd: Its standard deviation.
            mean: Its mean.

        Returns:
            The distribution.
        """
        return cls(sd, normal, mean)

    @classmethod
    def empirical(cls, losses: ArrayLike, scale: float = 1.0) -> "LossDistribution":
        """Make the empirical distribution of a sample of losses.

        Args:
            losses: At least two losses, past or simulated.
            scale: A factor on each, such as the square root of the horizon.

        Returns:
            The distribution. Its VaR is the sample quantile, interpolated linearly.
        """
        return cls(scale, as_observed(np.asarray(losses, np.float64)))

    def var_and_es(self, alpha: float) -> tuple[float, float]:
        """Compute the Value at Risk and the expected shortfall.

        Args:
            alpha: The probability that the loss exceeds the VaR.

        Returns:
            The VaR, and the mean loss beyond it.
        """
        q, shortfall = self.tail(alpha)
        return self.centre + self.scale * q, self.centre + self.scale * shortfall


@dataclass(frozen=True)
class RiskDecomposition:
    """Each asset's part in a forecast, from which the contributions and stress tests follow.

    Attributes:
        exposures: For each asset, the amount held times the standard deviation of a day's return.
        correlation: The p x p correlation matrix of the returns.
        drifts: Each asset's expected loss in one day.
        left_out: The assets that the method could not fit, each with the reason.
        warnings: Sentences to add to the warnings of the forecast.
        fitted_day: How many days the last fit had seen, for the static methods.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> parts = bt.risk.RiskDecomposition(np.array([3.0, 4.0]), np.eye(2))
        >>> parts.scale, parts.contributions(var=10, horizon=1)
        (5.0, array([3.6, 6.4]))
    """

    exposures: Floats
    correlation: Floats
    drifts: Floats | float = 0.0
    left_out: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    fitted_day: int | None = None
    # Gives the correlation matrix for other exposures, if it depends on them.
    _correlation_for: Callable[[Floats], Floats] | None = field(default=None, repr=False)

    @property
    def scale(self) -> float:
        """The standard deviation of one day's loss, sqrt(e' C e), for exposures e."""
        return scale_of(self.exposures, self.correlation)

    def contributions(self, var: float, horizon: int) -> Floats:
        """Allocate a VaR to the assets by Euler's rule: amount times the VaR's derivative in it.

        Args:
            var: The VaR to allocate.
            horizon: The number of days that it covers.

        Returns:
            A contribution for each asset. They sum to `var`.
        """
        drifts, shares = horizon * self.drifts, self.exposures * (self.correlation @ self.exposures)
        if not shares.sum() > 1e-12 * (self.exposures @ self.exposures):  # a perfect hedge
            shares = np.abs(self.exposures) if self.exposures.any() else np.ones(len(shares))
        return drifts + (var - np.sum(drifts)) * shares / shares.sum()


class Forecaster(Protocol):
    """A VaR method. Pass a class of this form, or any function that makes one, as `method=`.

    Only `loss_distribution` is required, and a class need not inherit from this one. Each forecast
    or backtest makes a new object, by calling the class without arguments, and shows it ever longer
    histories of one portfolio. If the amounts change, a new object sees the history of the new
    amounts. So it may keep what it has computed, but its answer for a day must not depend on which
    earlier days it was asked about.

    Attributes:
        name: The label of the method in tables and reports. By default it is the class's name.
        refit: How often the method is fitted again. A report ranks only methods that are alike in
            this.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> class LastMonth:
        ...     def loss_distribution(self, past, horizon):
        ...         return bt.risk.LossDistribution.normal(past.losses[-21:].std() * horizon**0.5)
        >>> prices = np.exp(np.random.default_rng(0).normal(0, 0.01, (300, 2)).cumsum(axis=0))
        >>> bt.risk.forecast(prices, method=LastMonth).method
        'LastMonth'
    """

    refit: str = "daily"

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        """Forecast the loss of the amounts that are held at the end of the history.

        Args:
            past: All that is known at that time.
            horizon: The number of days for which the amounts are held without trading.

        Returns:
            The distribution of the loss over those days.
        """

    def risk_decomposition(self, past: History) -> RiskDecomposition | None:
        """Give each asset's part in the forecast. This method is optional.

        Args:
            past: All that is known at the time of the forecast.

        Returns:
            The decomposition. Without one, the contributions and stress tests use the sample
            covariance of the last 504 days, and a warning says so.
        """
        return None
