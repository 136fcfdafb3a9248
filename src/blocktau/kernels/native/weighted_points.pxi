# Listed pairs of columns with a weight on each row, at several grid points side by side.

def count_points(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] first,
                 const Py_ssize_t[::1] second, const double[:, :, ::1] weights, bint tau_b,
                 int64_t min_periods, double[:, ::1] out):
    """Fill out[pair, point] with the weighted tau.

    `weights` is (samples, n, lanes). The columns are split evenly among the samples, in order.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef int32_t steps, n = <int32_t>ranks.shape[1]
    cdef int point, lanes = <int>weights.shape[2], depth = bits_to_index(n)
    cdef Py_ssize_t pair, per_sample = ranks.shape[0] // weights.shape[0]
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef double *tree = <double *>scratch.take((<size_t>2 << depth) * lanes * 8)
    cdef const double *sample
    cdef WeightedCounts counts
    cdef double scale
    with nogil:
        for pair in range(first.shape[0]):
            lead_with(&walk, &ranks[first[pair], 0], False)
            steps = follow_with(&walk, &ranks[second[pair], 0])
            sample = &weights[first[pair] // per_sample, 0, 0]
            loops.count_points(walk.x, walk.y, walk.row, steps, depth, sample, lanes, tree, &counts)
            for point in range(out.shape[1]):
                scale = counts.all[point]
                if tau_b:
                    scale = sqrt(counts.untied_x[point]) * sqrt(counts.untied_y[point])
                if scale > 0 and has_weighted(&walk, steps, sample + point, lanes, min_periods):
                    out[pair, point] = max(-1.0, min(1.0, counts.score[point] / scale))
                else:
                    out[pair, point] = NAN


cdef inline bint has_weighted(const Walk *walk, int32_t steps, const double *weights, int lanes,
                              int64_t wanted) noexcept nogil:
    """Whether at least `wanted` steps have positive weight.

    For `wanted` <= 2 the caller's positive denominator already implies it.
    """
    cdef int32_t step
    if wanted <= 2:
        return True
    for step in range(steps):
        wanted -= weights[<size_t>walk.row[step] * lanes] > 0
    return wanted <= 0
