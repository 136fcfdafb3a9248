# Listed pairs of columns with a weight on each row, one grid point at a time.

def count_weighted_pairs(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] first,
                         const Py_ssize_t[::1] second, const double[:, ::1] weights, bint tau_b,
                         int64_t min_periods, double[:, :] out):
    """Fill out[point, pair] with the weighted tau. `weights` is (points, n)."""
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t point, pair, n = ranks.shape[1]
    cdef Scratch scratch = Scratch()
    cdef Window window = new_window(scratch, n, ranks.shape[0])
    cdef Walk walk = new_walk(scratch, n)
    cdef double *in_order = <double *>scratch.take(8 * n)
    cdef WeightedWalk steps = WeightedWalk(
        walk.order, NULL, in_order, <double *>scratch.take(weighted_tree_bytes(<int32_t>n)),
        walk.y, 0, 0)
    cdef Column *x = NULL
    cdef Column *y
    cdef double score, scale
    with nogil:
        for point in range(weights.shape[0]):
            move_window(&window, &weights[point, 0])
            for pair in range(first.shape[0]):
                if window.slots[0].number != first[pair]:
                    x = column_in(&window, &ranks[first[pair], 0], first[pair], True)
                    lead_in_window(&walk, &window, x, &steps, in_order)
                y = column_in(&window, &ranks[second[pair], 0], second[pair], False)
                scale = denominator(&window, x, y, tau_b, min_periods)
                score = loops.count_weighted(&steps, y.ranks, y.has_gaps, NULL) if scale else 0
                out[point, pair] = weighted_tau(score, scale)


cdef inline void lead_in_window(Walk *walk, const Window *window, const Column *x,
                                WeightedWalk *steps, double *in_order) noexcept nogil:
    cdef int32_t step
    walk.n, walk.leader = window.size, NULL
    lead_with(walk, x.ranks, not (x.has_ties or x.has_gaps))
    for step in range(walk.present):
        walk.x[step], in_order[step] = x.ranks[walk.order[step]], window.weights[walk.order[step]]
    steps.x, steps.steps, steps.n = walk.x if x.has_ties else NULL, walk.present, window.size
