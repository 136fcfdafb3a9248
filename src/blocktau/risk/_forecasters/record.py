"""A growable array for the daily series that a forecaster stores."""

import numpy as np

from blocktau._types import Floats


class Record:
    """An array of floats with amortised constant-time `append`."""

    def __init__(self) -> None:
        self.room, self.count = np.empty(256), 0

    def append(self, value: float) -> None:
        if self.count == len(self.room):
            self.room = np.resize(self.room, 2 * self.count)
        self.room[self.count] = value
        self.count += 1

    @property
    def values(self) -> Floats:
        return self.room[: self.count]
