"""The results of `intergroup_tau` and `conditional_intergroup_tau`."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.estimators.labelling import Labelling


class IntergroupTau:
    """One tau for each pair of groups.

    Attributes:
        labels: The groups, sorted. They label the rows and columns of the other attributes.
        between: The K x K estimates, with NaN on the diagonal.
        tau: The same, with each group's mean tau within on the diagonal. That is computed when
            `tau` is first read.
    """

    def __init__(
        self, labels: list[Any], between: Floats, within: Callable[[], Floats], label: Labelling
    ) -> None:
        self.labels = labels
        self._between = between
        self._within = within
        self._label = label

    @property
    def between(self) -> Any:
        return self._label(self._between.copy())

    @cached_property
    def tau(self) -> Any:
        tau, diagonal = self._between.copy(), np.arange(len(self.labels))
        tau[:, diagonal, diagonal] = self._within()
        return self._label(tau)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(labels={self.labels}, tau=\n{self.tau})"


class ConditionalIntergroupTau(IntergroupTau):
    """The same at each point: arrays are (points, K, K), and DataFrames have rows (at, group).

    Attributes:
        at: The points.
        bandwidth: The one that was given or chosen; an array if z has several dimensions.
    """

    def __init__(
        self,
        labels: list[Any],
        between: Floats,
        within: Callable[[], Floats],
        label: Labelling,
        at: Floats,
        bandwidth: Floats,
    ) -> None:
        super().__init__(labels, between, within, label)
        one_dimension = at.shape[1] == 1
        self.at = at[:, 0] if one_dimension else at
        self.bandwidth = float(bandwidth[0]) if one_dimension else bandwidth
