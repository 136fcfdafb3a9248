"""A GJR-GARCH model of the portfolio's losses, fitted each quarter by the `arch` package."""

import warnings
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from blocktau._types import Floats
from blocktau.risk._book.history import History
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.rivals import Ewma
from blocktau.risk._forecasters.schedule import QUARTER, last_fit
from blocktau.risk._forecasters.tails import TAIL_DAYS, Tail, from_past

LEAST_MOVES = 100
# A fit is too slow to repeat for each book of a quarter. It serves a later book if the two books'
# past losses are correlated at ALIKE or more, or once the quarter has had MOST_FITS.
ALIKE, MOST_FITS = 0.9, 2


class Fit(NamedTuple):
    """A fitted GJR-GARCH(1, 1) model. `variance` is the forecast for the day after the sample."""

    omega: float
    alpha: float
    gamma: float
    beta: float
    variance: float
    tail: Tail

    def after(self, variance: float, loss: float) -> float:
        return self.omega + (self.alpha + self.gamma * (loss > 0)) * loss**2 + self.beta * variance

    def carried_over(self, fitted: Floats, losses: Floats) -> "Fit":
        """Apply the coefficients that were fitted to one book's losses to those of another."""
        start = float(losses.var())
        fit = self._replace(omega=self.omega * start / fitted.var())
        news = fit.omega + (fit.alpha + fit.gamma * (losses > 0)) * losses**2
        variances = scipy.signal.lfilter([1], [1, -fit.beta], np.r_[start, news])
        return fit._replace(variance=variances[-1], tail=from_past(losses / variances[:-1] ** 0.5))

    def variance_over(self, horizon: int, variance: float) -> float:
        total = 0.0
        for _ in range(horizon):
            total += variance
            variance = self.omega + (self.alpha + self.gamma / 2 + self.beta) * variance
        return total


def fit_garch(losses: Floats) -> Fit | None:
    """Fit the model by Student's t likelihood, with the standardised residuals as the tail.

    Return None if there are too few nonzero losses, or if the fit does not converge.
    """
    from arch import arch_model

    if np.count_nonzero(losses) < LEAST_MOVES or not (unit := float(losses.std())):
        return None
    model = arch_model(-losses / unit, mean="zero", p=1, o=1, q=1, dist="t", rescale=False)
    with warnings.catch_warnings(), np.errstate(all="ignore"):  # arch changes the filters
        result = model.fit(disp="off", show_warning=False)
    if result.convergence_flag:
        return None
    omega, alpha, gamma, beta = result.params.iloc[:4].tolist()
    sd = unit * np.asarray(result.conditional_volatility)
    fit = Fit(omega * unit**2, alpha, max(gamma, -alpha), beta, 0, from_past(losses / sd))
    return fit._replace(variance=fit.after(sd[-1] ** 2, losses[-1]))


class Garch:
    """The GJR-GARCH method. If the fit fails, it falls back on filtered historical simulation."""

    refit = "daily"

    def __init__(self) -> None:
        self.stand_in = Ewma(filtered=True)
        self.day, self.fits, self.is_new_book = -1, 0, False
        self.fitted: tuple[Floats, Fit | None] = np.empty(0), None
        self.fit: Fit | None = None

    def start_over(self) -> None:
        self.stand_in.start_over()
        self.is_new_book = True

    def fit_for(self, past: History) -> Fit | None:
        if self.day != (day := last_fit(len(past), QUARTER)):
            self.day, self.fits = day, 0
        elif not self.is_new_book:
            return self.fit
        losses, self.is_new_book = past.losses[:day][-TAIL_DAYS:], False
        earlier, fit = self.fitted
        can_carry = fit is not None and np.count_nonzero(losses) >= LEAST_MOVES and losses.std() > 0
        is_alike = self.fits > 0 and can_carry and np.corrcoef(earlier, losses)[0, 1] >= ALIKE
        if is_alike or self.fits == MOST_FITS:
            self.fit = fit.carried_over(earlier, losses) if fit and can_carry else None
        else:
            self.fit, self.fits = fit_garch(losses), self.fits + 1
            self.fitted = losses, self.fit
        return self.fit

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        if (fit := self.fit_for(past)) is None:
            return self.stand_in.loss_distribution(past, horizon)
        variance = fit.variance
        for loss in past.losses[self.day :].tolist():
            variance = fit.after(variance, loss)
        return LossDistribution(fit.variance_over(horizon, variance) ** 0.5, fit.tail)

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        decomposition = self.stand_in.risk_decomposition(past)
        failed = "GARCH could not be fitted, so this is filtered historical simulation."
        return decomposition if self.fit_for(past) else replace(decomposition, warnings=(failed,))
