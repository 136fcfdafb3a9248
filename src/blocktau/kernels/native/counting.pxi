# Listed pairs of columns, each in O(n log n).

cdef inline bint is_distinct(const int64_t[:, ::1] summaries, Py_ssize_t column,
                             int64_t n) noexcept nogil:
    return summaries[0, column] == n and summaries[1, column] == 0


def count_pairs(str simd, const int32_t[:, ::1] ranks, const int64_t[:, ::1] summaries,
                const Py_ssize_t[::1] first, const Py_ssize_t[::1] second, bint tau_b,
                int64_t min_periods, double[::1] out):
    """Fill the tau of each pair."""
    cdef const Loops *loops = loops_of(simd)
    cdef int32_t steps, n = <int32_t>ranks.shape[1]
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef void *tree = scratch.take(distinct_bytes(n))
    cdef const int32_t *other
    cdef Py_ssize_t pair
    cdef Counts counts
    cdef bint distinct
    with nogil:
        for pair in range(first.shape[0]):
            distinct = is_distinct(summaries, first[pair], n)
            lead_with(&walk, &ranks[first[pair], 0], distinct)
            other = &ranks[second[pair], 0]
            if distinct and is_distinct(summaries, second[pair], n) and n <= MOST_BUCKETED:
                out[pair] = tau_of(
                    loops.count_distinct(walk.order, other, n, tree), n, 0, 0, tau_b, min_periods)
            else:
                steps = follow_with(&walk, other)
                counts = loops.count_tied(walk.x, walk.y, steps, n, tree, walk.taken, NULL)
                out[pair] = tau_of(
                    counts.score, steps, counts.tied_x, counts.tied_y, tau_b, min_periods)
