"""A rolling tau matrix, updated as rows enter and leave the window."""

import numpy as np

from blocktau._types import Floats
from blocktau.kernels import _native
from blocktau.kernels.source import Settings
from blocktau.kernels.threads import TASK_SECONDS

ROUNDING = 2.0**-53
SECONDS_A_WORD = 3e-9


class RunningTaus:
    """The taus of the last `reach` rows, each weighted `decay` times as much as the next.

    With decay, a new row is compared with older ones only until the remainder could not change a
    tau by `tolerance`. Without decay the sums are integers, so no rounding error accumulates.
    """

    def __init__(
        self, p: int, reach: int, decay: float, settings: Settings, tolerance: float = ROUNDING
    ) -> None:
        self.reach, self.decay, self.settings, self.tolerance = reach, decay, settings, tolerance
        self.sums, self.overlap = np.zeros((3, p, p)), np.zeros((p, p), np.int32)
        # Each row of this buffer is one variable, with its observations newest first from index
        # `newest`. New observations go in front.
        self.rows, self.newest = np.empty((p, 0)), 0
        bits = np.arange(256)[:, None] >> np.arange(8) & 1
        self.by_byte = (bits * decay ** (4.0 * np.arange(64).reshape(8, 1, 8))).sum(axis=2).ravel()

    def make_room(self, count: int) -> None:
        kept = self.rows[:, self.newest : self.newest + self.reach]
        self.newest = count + kept.shape[1] // 2 + 64
        self.rows = np.hstack([np.empty((len(kept), self.newest)), kept])
        words = np.arange(min(self.reach, self.rows.shape[1]) // 64 + 8)
        factors = self.decay ** (1.0 + words // 4 * 256 + words % 4)
        self.by_word = np.array([factors, factors / max(1 - self.decay, ROUNDING)])

    def add(self, columns: Floats) -> None:
        """Take in rows, oldest first. `columns` is (p, rows)."""
        p, count = columns.shape
        if count > self.newest:
            self.make_room(count)
        self.rows[:, self.newest - count : self.newest] = columns[:, ::-1]
        end = self.rows.shape[1]
        at_a_time = int(TASK_SECONDS / (SECONDS_A_WORD * p * (p + 30) * self.by_word.size / 4)) + 1
        for done in range(0, count, at_a_time):  # short calls, so that Python can handle Ctrl-C
            self.newest -= (taken := min(at_a_time, count - done))
            _native.advance(
                self.settings.simd,
                self.rows,
                self.newest,
                taken,
                end,
                self.reach,
                self.settings.tau_b,
                self.sums,
                self.overlap,
                self.by_byte,
                self.by_word,
                self.decay,
                self.tolerance,
            )

    def write(self, out: Floats) -> None:
        _native.sums_to_taus(self.sums, self.overlap, self.settings.min_periods, out)
