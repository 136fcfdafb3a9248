"""The sizes of a portfolio's positions, as a caller gives them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

PAPER_VALUE = 100
WHOLES = {"fractions": 1, "percent": 100}
READINGS = (*WHOLES, "gross", "local", "amounts")


@dataclass(frozen=True, eq=False)
class PositionSizing:
    """A portfolio's positions, as weights or as numbers of shares, and their currencies.

    Without a value, the weights are the amounts. With a value, weights that sum to 1 or to 100,
    within 1%, are fractions or percentages of it. Any other weights are scaled so that long plus
    short equals the value. `weights_as` overrides this choice.

    Attributes:
        weights: The weight of each asset; a table of them with a row for each date; or None.
        value: The value of the portfolio, or None. If there are neither weights nor quantities, the
            weights are equal, and worth 100 by default.
        quantities: Numbers of shares, in place of the weights.
        currencies: The currency of each asset's prices, as `forecast` takes it.
        fx: The exchange rates, as `forecast` takes them.
        currency: The portfolio's own currency.
        weights_as: "fractions", "percent" or "gross", to say how the weights relate to the value.
            Without a value, "local" says that each is an amount in its asset's currency, and
            "amounts" that it is in the portfolio's.
        stated_values: The market values that a statement gives beside the quantities, as a check.

    Examples:
        >>> import blocktau as bt
        >>> bt.risk.PositionSizing({"A": 60, "B": 40}, 1000).by_name
        {'A': 600.0, 'B': 400.0}
    """

    weights: Any = None
    value: float | None = None
    quantities: Any = None
    currencies: Any = None
    fx: Any = None
    currency: str | None = None
    weights_as: str | None = None
    stated_values: dict[Any, float] | None = None

    def __post_init__(self) -> None:
        if self.quantities is not None and (self.weights is not None or self.value is not None):
            raise ValueError("quantities set the amounts held, so give no weights and no value.")
        if self.weights_as is None:
            return
        if self.weights_as not in READINGS or self.weights is None:
            raise ValueError(f"weights_as needs weights, and is one of {', '.join(READINGS)}.")
        if (self.weights_as in ("local", "amounts")) != (self.value is None):
            need = "the portfolio's value" if self.value is None else "no value"
            raise ValueError(f"To read the weights as {self.weights_as}, give {need}.")

    @property
    def reading(self) -> str:
        """How the sizes are read: equal, quantities, amounts, or a value of `weights_as`."""
        if self.weights is None:
            return "equal" if self.quantities is None else "quantities"
        if self.value is None or self.weights_as:
            return self.weights_as or "amounts"
        net = self._table.sum(axis=1)[self._table.any(axis=1)]
        fits = (name for name, whole in WHOLES.items() if np.all(abs(net / whole - 1) <= 0.01))
        # Dividing by a net sum near zero would lever a hedged book without limit.
        return next(fits, "gross")

    @property
    def factor(self) -> Any:
        """The factor that turns the weights into amounts. Dated weights may have one for each."""
        if self.value is None:
            return PAPER_VALUE if self.reading == "equal" else 1
        if self.reading != "gross":
            return self.value / WHOLES.get(self.reading, 1)
        factors = self.value / self._table.abs().sum(axis=1).replace(0, np.inf)
        return factors if isinstance(self.weights, pd.DataFrame) else float(factors.iloc[0])

    @property
    def by_name(self) -> Any:
        """The amount held in each asset, in the form of the weights, or None without weights."""
        if self.weights is None or self.value is None:
            return self.weights
        factor = self.factor
        if isinstance(self.weights, pd.DataFrame):
            return self.weights.mul(factor, axis=0)
        return {asset: factor * weight for asset, weight in self.weights.items()}

    @property
    def description(self) -> str:
        """A sentence that says how the sizes are read."""
        plain = {
            "equal": "The assets are equally weighted.",
            "quantities": "The quantities are numbers of shares, valued at their last prices.",
            "amounts": "The weights are read as the amounts held.",
            "local": "The weights are read as amounts in each asset's own currency.",
        }
        if (reading := self.reading) in plain:
            return plain[reading]
        how = {
            "fractions": "read as fractions of",
            "percent": "read as percentages of",
            "gross": "scaled so that long plus short equals",
        }[reading]
        net = self._table.sort_index().iloc[-1].sum()
        return (
            f"The weights sum to {round(net, 9):,.6g}, and are {how} the value {self.value:,.10g}."
        )

    @property
    def _table(self) -> pd.DataFrame:
        is_table = isinstance(self.weights, pd.DataFrame)
        return self.weights if is_table else pd.DataFrame([dict(self.weights)])
