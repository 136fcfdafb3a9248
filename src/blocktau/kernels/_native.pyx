# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The compiled kernels. Each call is one short task that runs without the GIL.

Arguments are trusted: the Python modules beside this one are the only callers.
A column of ranks holds the number of smaller values for each observation, and -1 at a gap.
"""

from libc.math cimport INFINITY, M_SQRT1_2, NAN, cbrt, copysign, erfc, fabs, sqrt
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdint cimport uintptr_t
from libc.stdlib cimport free, malloc, qsort
from libc.string cimport memcpy, memset, strcmp

include "native/loops.pxi"
include "native/scratch.pxi"
include "native/levels.pxi"
include "native/ranking.pxi"
include "native/tau.pxi"
include "native/walk.pxi"
include "native/counting.pxi"
include "native/window.pxi"
include "native/weighted.pxi"
include "native/weighted_points.pxi"
include "native/weighted_tables.pxi"
include "native/sweep.pxi"
include "native/gram.pxi"
include "native/merging.pxi"
include "native/sparse.pxi"
include "native/rank_sums.pxi"
include "native/tables.pxi"
include "native/group_sums.pxi"
include "native/block_means.pxi"
include "native/influence.pxi"
include "native/weighted_influence.pxi"
include "native/scores.pxi"
include "native/pooling.pxi"
include "native/running.pxi"
include "native/batched.pxi"
include "native/significance.pxi"
include "native/stretches.pxi"
include "native/baseline.pxi"
