"""Draws the samples of an experiment, and applies its estimators to them."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

import numpy as np

import blocktau.estimators as estimators  # loaded on use, since the kernels may not be built yet
from blocktau._types import Floats
from blocktau.simulation._cell import Cell
from blocktau.simulation._design import Design
from blocktau.simulation._failures import ReplicationError, WrongResult, described, in_words
from blocktau.simulation._functions import name_of, parameters_of
from blocktau.simulation._one_by_one import OneByOne, as_numbers, what_is
from blocktau.simulation._streams import RUN
from blocktau.smoothing import kernel_weights

# An estimator may take these, beside the two groups and any settings.
SUPPLIED = ("rng", "z", "at", "weights")


class Batch:
    """The samples of one run, of which those in `used` are wanted."""

    def __init__(self, design: Design, cell: Cell, run: int, used: slice) -> None:
        self.design, self.run, self.used, self.place = design, run, used, used.start
        with self.reporting(cell, f"the model {name_of(design.model)}"):
            self.samples, self.z = self.draw(cell)

    @contextmanager
    def reporting(self, cell: Cell, source: str) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            replication = self.run * RUN + self.place
            failure = ReplicationError(
                f"{described(error, source)}\n  This was replication {replication} of the "
                f"experiment {self.design.name}, in the cell {in_words(cell.values)}."
            )
            failure.cell, failure.replication = self.design.cells.index(cell), replication
            raise failure from error

    def draw(self, cell: Cell) -> tuple[Floats, Floats | None]:
        sampler, rng = cell.sampler, self.design.stream(cell, self.run, "sample")
        # A distribution's first samples depend on how many it draws at once.
        count = self.used.stop if isinstance(sampler, OneByOne) else RUN
        try:
            drawn = sampler.sample(rng, (count, cell["n"]))
        except BaseException:
            self.place = getattr(sampler, "done", self.place)
            raise
        samples, z = drawn if isinstance(drawn, tuple) else (drawn, None)
        name = name_of(self.design.model)
        if samples.shape != (count, p := sum(cell.sizes), cell["n"]):
            raise WrongResult(f"The model {name} must have {p} columns, not {samples.shape[1]}.")
        if z is not None and self.design.at is None:
            raise WrongResult(f"The model {name} has a covariate, so the experiment needs `at`.")
        if z is None and self.design.at is not None:
            raise WrongResult(f"`at` is given, so the model {name} must return the pair (X, z).")
        return samples, z

    def estimates(self, cell: Cell) -> Floats:
        """Return an array of shape (estimators, replications, points)."""
        weights, self.place = None, self.used.start
        if self.z is not None and "bandwidth" in cell.values:
            at = self.design.points
            weights = kernel_weights(self.z[..., None], at, cell["bandwidth"], cell.kernel)
        with self.reporting(cell, "a scheme"):
            found = self.by_schemes(cell, weights)
        for label in [label for label in self.design.labels if label not in found]:
            with self.reporting(cell, f"the estimator {label}"):
                found[label] = self.by_function(label, cell, weights)
        return np.stack([found[label] for label in self.design.labels])

    def by_schemes(self, cell: Cell, weights: Floats | None) -> dict[str, Floats]:
        if not (schemes := self.design.schemes):
            return {}
        # A scheme that draws its pairs does so for a whole run at once.
        whole = np.minimum(np.arange(RUN), len(self.samples) - 1)
        samples = self.samples if len(self.samples) == RUN else self.samples[whole]
        if weights is not None and len(weights) < RUN:
            weights = weights[whole]
        if (has_gaps := np.isnan(samples.reshape(RUN, -1)).any(axis=1)).any():
            samples = np.nan_to_num(samples)
        rngs = {s: self.design.stream(cell, self.run, f"pairs of {k}") for k, s in schemes.items()}
        # A function may have drawn only part of the run, which must not change a last bit.
        cut = not isinstance(cell.sampler, OneByOne)
        found = estimators.estimate_batch(
            samples, cell.sizes[0], rngs, n_pairs=cell.n_pairs, weights=weights, cut_windows=cut
        )
        found[:, has_gaps] = np.nan
        by_scheme = dict(zip(rngs, found[:, self.used], strict=True))
        return {label: by_scheme[scheme] for label, scheme in schemes.items()}

    def by_function(self, label: str, cell: Cell, weights: Floats | None) -> Floats:
        function, b1 = self.design.functions[label], cell.sizes[0]
        parameters, points = parameters_of(function, 2), len(self.design.at or [0])
        settings = parameters.among(cell.offered)
        has_lists = any(isinstance(value, list | dict) for value in settings.values())
        supplied = [name for name in SUPPLIED if name in parameters]
        is_curve = "at" in parameters and "weights" not in parameters

        def estimate(place: int, point: int | slice = slice(None)) -> Any:
            given = deepcopy(settings) if has_lists else settings
            if supplied:
                given = given | {
                    key: self.supply(key, cell, label, weights, point) for key in supplied
                }
            X = self.samples[place].T.copy()  # the function may change what it is given
            return checked(
                function(X[:, :b1], X[:, b1:], **given), label, points if is_curve else 0
            )

        found = np.full((len(self.samples), points), np.nan)
        for self.place in range(self.used.start, self.used.stop):  # noqa: B020
            if weights is None or "weights" not in parameters:
                found[self.place] = estimate(self.place)
                continue
            for point in np.flatnonzero(np.count_nonzero(weights[self.place], axis=1) > 1):
                found[self.place, point] = estimate(self.place, int(point))
        return found[self.used]

    def supply(self, name: str, cell: Cell, label: str, weights: Any, point: int | slice) -> Any:
        if name == "rng":
            return self.design.stream(cell, self.run * RUN + self.place, f"draws of {label}")
        if name == "weights":
            return None if weights is None else weights[self.place, point].copy()
        if self.z is None:
            return None
        return self.z[self.place].copy() if name == "z" else self.design.points[point, 0]


def checked(value: Any, label: str, points: int) -> Any:
    """Return an estimator's result, which is one number if `points` is 0."""
    if not points and isinstance(value, float) and not math.isinf(value):
        return value
    numbers = as_numbers(value)
    if numbers is None or (numbers.shape != (points,) if points else numbers.size != 1):
        wanted = f"a number for each of the {points} values `at`" if points else "one number"
        raise WrongResult(
            f"The estimator {label} must return {wanted}. It returned {what_is(value)}."
        )
    if np.isinf(numbers).any():
        raise WrongResult(
            f"The estimator {label} returned an infinite value. Return NaN where it is undefined."
        )
    return numbers.ravel()
