"""The amounts held in each asset."""

from dataclasses import dataclass

PAPER_VALUE = 100


@dataclass(frozen=True)
class PositionSizing:
    """Weights and a portfolio value, which together determine the amounts held.

    Without a value, the weights are the amounts. With a value, weights that sum to 1 or to 100,
    within 1%, are shares of it. Any other weights are scaled so that long plus short equals the
    value.

    Attributes:
        weights: The weight of each asset, or None for equal weights.
        value: The value of the portfolio, or None. Equal weights are worth 100 by default.

    Examples:
        >>> import blocktau as bt
        >>> bt.risk.PositionSizing({"A": 60, "B": 40}, 1000).by_name
        {'A': 600.0, 'B': 400.0}
    """

    weights: dict[str, float] | None
    value: float | None

    @property
    def scaling(self) -> tuple[str, float]:
        """How the weights are read, and the factor that turns them into amounts."""
        if self.weights is None:
            return "equal", self.value or PAPER_VALUE
        if self.value is None:
            return "amounts", 1
        net, gross = sum(self.weights.values()), sum(map(abs, self.weights.values()))
        for whole in (1, 100):
            if abs(net / whole - 1) <= 0.01:
                return "shares", self.value / whole
        # Dividing by a net sum near zero would lever a hedged book without limit.
        return "gross", self.value / gross

    @property
    def by_name(self) -> dict[str, float] | None:
        """The amount held in each asset, or None for equal weights."""
        factor = self.scaling[1]
        return self.weights and {asset: factor * weight for asset, weight in self.weights.items()}
