# The jackknife terms of influence.pxi, with a weight on each row.

def weighted_pair_terms(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] first,
                        const Py_ssize_t[::1] second, const Py_ssize_t[::1] targets,
                        const double[:, ::1] weights, bint tau_b, int64_t min_periods,
                        double[:, :, ::1] terms, double[:, ::1] taus):
    """Add each pair's terms to terms[target, point], and fill taus[pair, point].

    `weights` is (points, n).
    """
    cdef const Loops *loops = loops_of(simd)
    cdef int32_t k, count, n = <int32_t>ranks.shape[1]
    cdef Scratch scratch = Scratch()
    cdef Window window = new_window(scratch, n, ranks.shape[0])
    cdef Walk walk = new_walk(scratch, n)
    cdef double *w = <double *>scratch.take(6 * 8 * <size_t>n)
    cdef double *ahead = w + n
    cdef double *score = ahead + n
    cdef WeightedWalk steps = WeightedWalk(
        walk.row, walk.x, w, <double *>scratch.take(weighted_tree_bytes(n)), walk.y, 0, 0)
    cdef double *factors = <double *>scratch.take(3 * 8 * <size_t>n)
    cdef double *in_order = factors + 2 * <size_t>n
    cdef WeightedWalk distinct = WeightedWalk(walk.order, NULL, in_order, steps.tree, walk.y, 0, 0)
    cdef double *out
    cdef Column *x = NULL
    cdef Column *y
    cdef Py_ssize_t point, pair
    with nogil:
        for point in range(weights.shape[0]):
            move_window(&window, &weights[point, 0])
            fill_factors(&window, factors)
            steps.n = window.size
            for pair in range(first.shape[0]):
                taus[pair, point], out = NAN, &terms[targets[pair], point, 0]
                if window.size < max(2, min_periods):
                    continue
                if window.slots[0].number != first[pair]:
                    x = column_in(&window, &ranks[first[pair], 0], first[pair], True)
                    lead_in_window(&walk, &window, x, &distinct, in_order)
                y = column_in(&window, &ranks[second[pair], 0], second[pair], False)
                if not (x.has_ties or x.has_gaps or y.has_ties or y.has_gaps) and x.pairs > 0:
                    taus[pair, point] = loops.count_weighted(&distinct, y.ranks, False, ahead) / x.pairs
                    add_distinct_terms(&window, &distinct, ahead, taus[pair, point], factors, score, out)
                    continue
                count = steps.steps = follow_with(&walk, y.ranks)
                for k in range(count):
                    w[k] = window.weights[walk.row[k]]
                loops.count_weighted(&steps, y.ranks, False, ahead)
                reverse_steps(&walk, count)
                for k in range(count):
                    w[k] = window.weights[walk.row[k]]
                loops.count_weighted(&steps, y.ranks, False, score)
                for k in range(count):
                    score[k] = ahead[count - 1 - k] - score[k]
                    walk.row[k] = window.rows[walk.row[k]]
                taus[pair, point] = add_terms(&walk, count, w, score, tau_b, min_periods, score + n, out)


cdef void fill_factors(const Window *window, double *factors) noexcept nogil:
    """Give each row the two factors of `add_terms` that all columns without ties or gaps share."""
    cdef double w, total = 0, pairs = 0, share, factor
    cdef int32_t k
    for k in range(window.size):
        pairs += window.weights[k] * total
        total += window.weights[k]
    for k in range(window.size):
        w = window.weights[k]
        share = w * (total - w) / pairs
        factor = sqrt(1 - w / total) / (1 - share) if 1 - share > 1e-9 else NAN
        factors[2 * k], factors[2 * k + 1] = factor * w / pairs, factor * share


cdef void add_distinct_terms(const Window *window, const WeightedWalk *steps, const double *ahead,
                             double tau, const double *factors, double *spare,
                             double *out) noexcept nogil:
    """Add the terms of two columns without ties or gaps, from the walk up alone.

    A row's balance over all other rows, less that over the earlier ones, is that over the later.
    """
    cdef double *weight = spare
    cdef double *balance = spare + window.size
    cdef double below = 0, above = 0
    cdef int32_t k, row, size = window.size
    for k in range(size):
        weight[steps.y[k]] = steps.weights[k]
    for k in range(size):
        balance[k] = below
        below += weight[k]
    for k in range(size - 1, -1, -1):
        balance[k] -= above
        above += weight[k]
    for k in range(size):
        row = steps.order[k]
        out[window.rows[row]] += (
            factors[2 * row] * (2 * ahead[k] - balance[steps.y[k]]) - factors[2 * row + 1] * tau)
