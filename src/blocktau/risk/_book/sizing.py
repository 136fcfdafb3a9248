"""The amounts held in each asset."""

from dataclasses import dataclass

PAPER_VALUE = 100


@dataclass(frozen=True)
class PositionSizing:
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
        """The amounts, where weights are given."""
        factor = self.scaling[1]
        return self.weights and {asset: factor * weight for asset, weight in self.weights.items()}
