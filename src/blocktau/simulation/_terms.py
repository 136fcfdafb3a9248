"""Turns an estimator's values into one term per replication for each measure, a cell at a time."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from statistics import NormalDist
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._design import Design
from blocktau.simulation._values import WARNED

CHUNK_VALUES = 2**17
KNOWN = ("estimate", "se", "low", "high", "pvalue", WARNED)


def means_for(names: Collection[str]) -> list[str]:
    """Return the measures, beside bias, variance and MSE, that values of these names give."""
    has_interval = "se" in names or "low" in names
    return [
        *(("coverage", "length") if has_interval else ()),
        *(("rejection",) if has_interval or "pvalue" in names else ()),
        *(f"mean_{name}" for name in sorted(names) if name not in KNOWN),
    ]


def names_in(results: Iterable[Any]) -> set[str]:
    return {name for part in results for name in part.dtype.names or ["estimate"]}


class Terms:
    """One cell's terms, which are computed from the stored results only when they are needed.

    Each has the shape (estimators, points, replications), and is NaN where it is undefined.
    """

    def __init__(self, design: Design, place: int, results: Sequence[Any]) -> None:
        self.design, self.cell, self.names = design, design.cells[place], names_in(results)
        points = design.number_of_points(self.cell)
        self.parts = [part[place, ..., :points] for part in results]
        self.replications = sum(part.shape[1] for part in self.parts)
        self.targets = np.full((len(design.labels), points, 1), np.nan)
        if design.has_target(self.cell) or self.has("estimate") or self.has("low"):
            self.targets[..., 0] = [design.target_of(self.cell, name) for name in design.labels]

    def read(self, name: str, start: int = 0, stop: int | None = None) -> Floats:
        pieces, stop = [], self.replications if stop is None else stop
        for part in self.parts:
            piece = part[:, max(0, start) : max(0, stop)]
            if name in names_in([piece]):
                pieces.append(piece[name] if piece.dtype.names else piece)
            else:
                pieces.append(np.full(piece.shape, np.nan))
            start, stop = start - part.shape[1], stop - part.shape[1]
        return np.ascontiguousarray(np.concatenate(pieces, axis=1).swapaxes(1, 2))

    def has(self, name: str) -> bool:
        return not np.isnan(self.read(name)).all()

    def in_chunks(self) -> Iterator[dict[str, Floats]]:
        """The chunks do not depend on the shards, and so neither does the rounding of a sum."""
        step = max(1, CHUNK_VALUES // self.targets.size)
        for start in range(0, self.replications, step):
            yield self.of({name: self.read(name, start, start + step) for name in self.names})

    def of(self, values: dict[str, Floats]) -> dict[str, Floats]:
        terms = {"error": values["estimate"] - self.targets}
        terms |= {f"mean_{name}": values[name] for name in values if name not in KNOWN}
        if WARNED in values:
            terms["warned"] = values[WARNED]
        if "rejection" in means_for(values):
            terms |= self.of_inference(values)
        return terms

    def of_inference(self, values: dict[str, Floats]) -> dict[str, Floats]:
        """Given ends come before a standard error, and a p-value before an interval."""
        estimate, level = values["estimate"], self.design.nominal_level
        missing = np.full_like(estimate, np.nan)
        se, low, high, pvalue = (
            values.get(key, missing) for key in ("se", "low", "high", "pvalue")
        )
        margin = NormalDist().inv_cdf((1 + level) / 2) * se
        has_ends = ~(np.isnan(low) & np.isnan(high))
        low = np.where(has_ends, low, estimate - margin)
        high = np.where(has_ends, high, estimate + margin)
        is_undefined = np.isnan(low) | np.isnan(high)
        covers = (low <= self.targets) & (self.targets <= high)
        excludes_zero = np.where(is_undefined, np.nan, (low > 0) | (high < 0))
        # Without rounding, 1 - 0.9 is just under a p-value of 0.1.
        is_significant = np.where(np.isnan(pvalue), np.nan, pvalue <= round(1 - level, 12))
        return {
            "coverage": np.where(is_undefined, np.nan, covers),
            "length": high - low,
            "rejection": np.where(self.gives_pvalues, is_significant, excludes_zero),
        }

    @cached_property
    def gives_pvalues(self) -> Any:
        """For each estimator. One that does has no test where its p-value is undefined."""
        found = np.zeros(len(self.targets), dtype=bool)
        for part in self.parts:
            if "pvalue" in names_in([part]):
                found |= ~np.isnan(part["pvalue"]).all(axis=(1, 2))
        return found[:, None, None]
