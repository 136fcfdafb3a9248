"""Draws the samples of an experiment, and applies its estimators to them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from functools import partial
from typing import Any

import numpy as np

import blocktau.estimators as estimators  # loaded on use, since the kernels may not be built yet
from blocktau._types import Floats
from blocktau.schemes import Block, choose_pairs, is_corrected
from blocktau.simulation import _shipped
from blocktau.simulation._cell import Cell
from blocktau.simulation._design import Design
from blocktau.simulation._failures import ReplicationError, WrongResult, described, in_words
from blocktau.simulation._functions import in_folder_of, is_in_file, name_of, parameters_of
from blocktau.simulation._one_by_one import OneByOne, is_mutable
from blocktau.simulation._randomness import refuse_copies, repeatably
from blocktau.simulation._streams import RUN
from blocktau.simulation._values import EVERY_POINT, WARNED, Values
from blocktau.simulation._warnings import counting_warnings
from blocktau.smoothing import kernel_weights

# An estimator may take these, beside the sample and any settings.
SUPPLIED = ("rng", "level", "z", "at", "weights")
# Seeding a stream for each of these schemes would take longer than their small estimates do.
DRAW_NOTHING, UNUSED_STREAM = ("naive", "block", "row", "diag"), np.random.default_rng(0)


class Batch:
    """The samples of one run, of which those in `used` are wanted. `place` is the one in hand."""

    def __init__(self, design: Design, cell: Cell, run: int, used: slice) -> None:
        self.design, self.run, self.used, self.place = design, run, used, used.start
        source = f"model {name_of(design.model)}"
        with self.reporting(cell, f"the {source}"):
            draw = partial(self.draw, cell)
            is_shipped = isinstance(design.model, str) and not is_in_file(design.model)
            self.samples, self.z = draw() if is_shipped else repeatably(source, draw)

    @property
    def replication(self) -> int:
        return self.run * RUN + self.place

    @property
    def shape_of_curve(self) -> tuple[int, ...]:
        return (len(self.design.at),) if self.design.at else ()

    @contextmanager
    def reporting(self, cell: Cell, source: str) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            failure = ReplicationError(
                f"{described(error, source)}\n  This was replication {self.replication} of the "
                f"experiment {self.design.name}, in the cell {in_words(cell.values)}."
            )
            failure.cell = [other is cell for other in self.design.cells].index(True)
            failure.replication = self.replication
            raise failure from error

    def draw(self, cell: Cell) -> tuple[Any, Floats | None]:
        sampler, rng = cell.sampler, self.design.stream(cell, self.run, "sample")
        # A distribution's first samples depend on how many it draws at once.
        count = self.used.stop if isinstance(sampler, OneByOne) else RUN
        try:
            drawn = sampler.sample(rng, (count, cell.values.get("n", 0)))
        except BaseException:
            self.place = getattr(sampler, "done", self.place)
            raise
        samples, z = drawn if isinstance(drawn, tuple) else (drawn, None)
        name = name_of(self.design.model)
        if isinstance(sampler, OneByOne) and count > 1:
            refuse_copies(
                f"model {name}", samples, rng, self.design.stream(cell, self.run, "sample")
            )
        if cell.sizes and samples.shape != (count, p := sum(cell.sizes), cell["n"]):
            raise WrongResult(f"The model {name} must have {p} columns, not {samples.shape[1]}.")
        if z is not None and self.design.at is None:
            raise WrongResult(f"The model {name} has a covariate, so the experiment needs `at`.")
        if z is None and self.design.at is not None:
            raise WrongResult(f"`at` is given, so the model {name} must return the pair (X, z).")
        return samples, z

    def sample(self, cell: Cell) -> Any:
        """Return a copy of the sample in hand, since a function may change what it is given."""
        drawn = self.samples[self.place]
        return drawn.T.copy() if cell.sizes else deepcopy(drawn)

    def values(self, cell: Cell) -> list[dict[str, Floats]]:
        """Return each estimator's named values, as arrays of shape (replications, points)."""
        design, weights, self.place = self.design, None, self.used.start
        if self.z is not None and "bandwidth" in cell.values:
            at = design.points
            weights = kernel_weights(self.z[..., None], at, cell["bandwidth"], cell.kernel)
        with self.reporting(cell, "a scheme"):
            estimates = {} if design.compares_matrices else self.by_schemes(cell, weights)
        found = []
        for label in design.labels:
            with self.reporting(cell, f"the estimator {label}"), in_folder_of(design.named[label]):
                if label in estimates:
                    own = {"estimate": estimates[label]} | self.intervals(label, cell)
                elif label in design.schemes:
                    own = self.matrices(label, cell)
                else:
                    apply = partial(self.by_function, label, cell, weights)
                    own = repeatably(f"estimator {label}", apply)
            found.append(own)
        return found

    def one_by_one(
        self, label: str, cell: Cell, shape: tuple[int, ...], add: Callable[[Values], None]
    ) -> dict[str, Floats]:
        """Let `add` put the results for each wanted sample into the estimator's values."""
        values = Values(label, self.used.stop, self.design.number_of_points(cell), shape)

        def note_warning() -> None:
            values.arrays[WARNED][self.place] = 1

        with counting_warnings(note_warning):
            for self.place in range(self.used.start, self.used.stop):  # noqa: B020
                add(values)
        for self.place, fault in values.faults():
            raise WrongResult(fault)
        return {name: array[self.used] for name, array in values.arrays.items()}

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
        rngs = {scheme: self.stream_of_pairs(label, cell) for label, scheme in schemes.items()}
        # A function may have drawn only part of the run, which must not change a last bit.
        cut = not isinstance(cell.sampler, OneByOne)
        found = estimators.estimate_batch(
            samples, cell.sizes[0], rngs, n_pairs=cell.n_pairs, weights=weights, cut_windows=cut
        )
        found[:, has_gaps] = np.nan
        by_scheme = dict(zip(rngs, found[:, self.used], strict=True))
        return {label: by_scheme[scheme] for label, scheme in schemes.items()}

    def stream_of_pairs(self, label: str, cell: Cell) -> np.random.Generator:
        if self.design.schemes[label] in DRAW_NOTHING:
            return UNUSED_STREAM
        return self.design.stream(cell, self.run, f"pairs of {label}")

    def intervals(self, label: str, cell: Cell) -> dict[str, Floats]:
        """Return a scheme's intervals, each from the pairs that its estimate has averaged."""
        if self.design.level is None:
            return {}
        scheme, rng = self.design.schemes[label], self.stream_of_pairs(label, cell)
        block = Block(min(cell.sizes), max(cell.sizes), cell.n_pairs, rng, RUN)
        smaller, larger = choose_pairs(scheme, block)

        def add(values: Values) -> None:
            if not np.isnan(X := self.sample(cell)).any():
                chosen = _shipped.Chosen(
                    (smaller[self.place], larger[self.place]), is_corrected(scheme)
                )
                z = None if self.z is None else self.z[self.place]
                averaging = "block" if scheme == "block" else chosen
                values.add(_shipped.interval(self.design, cell, averaging, X, z), self.place)

        return self.one_by_one(label, cell, self.shape_of_curve, add)

    def matrices(self, label: str, cell: Cell) -> dict[str, Floats]:
        def add(values: Values) -> None:
            if not np.isnan(X := self.sample(cell)).any():
                rng = self.design.stream(cell, self.replication, f"draws of {label}")
                scheme = self.design.schemes[label]
                values.add(_shipped.matrix(self.design, cell, scheme, X, rng), self.place)

        return self.one_by_one(label, cell, (sum(cell.sizes),) * 2, add)

    def by_function(self, label: str, cell: Cell, weights: Floats | None) -> dict[str, Floats]:
        function, data = self.design.functions[label], self.design.data_for(label, cell)
        parameters = parameters_of(function, len(data))
        settings = parameters.among(cell.offered)
        needs_copies = is_mutable(settings)
        supplied = [name for name in SUPPLIED if name in parameters and name not in settings]
        if self.design.level is None and "level" not in parameters.needed:
            supplied = [name for name in supplied if name != "level"]  # it keeps its default

        def estimate(point: int | slice = EVERY_POINT) -> Any:
            given = deepcopy(settings) if needs_copies else settings
            if supplied:
                given = given | {
                    key: self.supply(key, cell, label, weights, point) for key in supplied
                }
            X = self.sample(cell)
            if data == ("first", "second"):
                return function(X[:, : cell.sizes[0]], X[:, cell.sizes[0] :], **given)
            return function(X, cell.groups, **given) if cell.sizes else function(X, **given)

        def add(values: Values) -> None:
            if weights is None or "weights" not in parameters:
                values.add(estimate(), self.place)
                return
            for point in np.flatnonzero(np.count_nonzero(weights[self.place], axis=1) > 1):
                values.add(estimate(int(point)), self.place, int(point))

        if self.design.compares_matrices:
            return self.one_by_one(label, cell, (sum(cell.sizes),) * 2, add)
        is_curve = "at" in parameters and "weights" not in parameters
        return self.one_by_one(label, cell, self.shape_of_curve if is_curve else (), add)

    def supply(self, name: str, cell: Cell, label: str, weights: Any, point: int | slice) -> Any:
        if name == "rng":
            return self.design.stream(cell, self.replication, f"draws of {label}")
        if name == "level":
            return self.design.nominal_level
        if name == "weights":
            return None if weights is None else weights[self.place, point].copy()
        if self.z is None:
            return None
        return self.z[self.place].copy() if name == "z" else self.design.points[point, 0]
