"""A series that a forecaster keeps."""

import numpy as np

from blocktau._types import Floats


class Record:
    """Numbers that grow by one a day."""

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
