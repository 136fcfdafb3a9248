# Totals over whole blocks, from each group's sum of signs. Observations come in strips of 32.

def make_strips(const int32_t[:, :, ::1] ranks, const Py_ssize_t[::1] columns,
                int16_t[:, :, :, ::1] strips):
    """Copy ranks[sample, column, row] into zeroed strips[sample, strip, column, row in strip]."""
    cdef Py_ssize_t sample, k, strip, row, n = ranks.shape[2]
    cdef const int32_t *source
    cdef int16_t *target
    with nogil:
        for sample in range(ranks.shape[0]):
            for k in range(columns.shape[0]):
                for strip in range(strips.shape[1]):
                    source = &ranks[sample, columns[k], strip * PATCH_WIDTH]
                    target = &strips[sample, strip, k, 0]
                    for row in range(min(<Py_ssize_t>PATCH_WIDTH, n - strip * PATCH_WIDTH)):
                        target[row] = <int16_t>source[row]


def block_totals(str simd, const int16_t[:, :, :, ::1] strips, const Py_ssize_t[::1] run_ends,
                 const Py_ssize_t[::1] run_groups, const double[::1] run_scales, Py_ssize_t groups,
                 const Py_ssize_t[:, ::1] blocks, const double[:, :, ::1] weights, int first,
                 int last, double[:, :, ::1] totals, double[:, :, :, ::1] by_observation):
    """Add to totals[sample, block, point] the pairs of observations j < i, first <= i < last.

    Columns come in runs that share a group and a scale. `weights` is (samples, points, padded n).
    `by_observation`, if not None, gets each observation's share in a last axis of padded n.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef Scratch scratch = Scratch()
    cdef double *patches = <double *>scratch.take(8 * groups * PATCH)
    cdef Py_ssize_t sample, run, block, start
    cdef int strip, other, row
    cdef bint split = by_observation is not None
    cdef bint has_two_groups = (
        not split and run_ends.shape[0] == 2 and run_groups[0] == 0 and run_groups[1] == 1
        and run_scales[0] == run_scales[1] == 1
        and blocks.shape[0] == 1 and blocks[0, 0] == 0 and blocks[0, 1] == 1)
    cdef double share
    with nogil:
        for sample in range(strips.shape[0]):
            for strip in range(first // PATCH_WIDTH, (last + PATCH_WIDTH - 1) // PATCH_WIDTH):
                for other in range(strip + 1):
                    row = max(first, strip * PATCH_WIDTH)
                    # Within one strip, each pair of observations comes up in both orders.
                    share = 0.5 if other == strip else 1.0
                    while has_two_groups and row < min(last, (strip + 1) * PATCH_WIDTH):
                        loops.weigh_two_groups(
                            &strips[sample, strip, 0, row % PATCH_WIDTH], &strips[sample, other, 0, 0],
                            <int>run_ends[0], <int>(run_ends[1] - run_ends[0]), &weights[sample, 0, 0],
                            weights.shape[2], <int>weights.shape[1], row, other * PATCH_WIDTH, share,
                            &totals[sample, 0, 0])
                        row += PATCH_ROWS
                    while row < min(last, (strip + 1) * PATCH_WIDTH):
                        memset(patches, 0, 8 * groups * PATCH)
                        start = 0
                        for run in range(run_ends.shape[0]):
                            loops.add_signs(
                                &strips[sample, strip, start, row % PATCH_WIDTH],
                                &strips[sample, other, start, 0], <int>(run_ends[run] - start),
                                run_scales[run], patches + run_groups[run] * PATCH)
                            start = run_ends[run]
                        for block in range(blocks.shape[0]):
                            loops.weigh_patch(
                                patches + blocks[block, 0] * PATCH,
                                patches + blocks[block, 1] * PATCH, &weights[sample, 0, 0],
                                weights.shape[2], <int>weights.shape[1], row, other * PATCH_WIDTH,
                                share, &totals[sample, block, 0],
                                &by_observation[sample, block, 0, 0] if split else NULL)
                        row += PATCH_ROWS
