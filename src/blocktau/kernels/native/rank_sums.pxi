# Pairs of columns from the rows outside the usual value of one of them. See kernels/rank_sums.py.

cdef struct Listing:
    const int32_t *rows
    const int32_t *ranks
    int32_t above, below, count  # rows[:above] are above the usual value, and rows[below:] below it
    int32_t runs                 # of equal ranks, the gaps being one


cdef struct Spread:
    int32_t *levels    # of each row, numbered from 0, with -1 at a gap
    int32_t *balances  # of each row: the number of smaller values, less that of larger ones
    int32_t *sizes     # of each level
    int32_t n_levels


cdef Listing listing_of(const int32_t *rows, const int32_t *ranks, Py_ssize_t count,
                        int32_t usual) noexcept nogil:
    cdef int32_t above = 0, gaps = 0, runs = count > 0
    cdef Py_ssize_t k
    for k in range(count):
        above += ranks[k] >= usual
        gaps += ranks[k] < 0
    for k in range(1, count):
        runs += ranks[k] != ranks[k - 1]
    return Listing(rows, ranks, above, above + gaps, <int32_t>count, runs)


cdef void spread_runs(Spread *spread, const Listing *y, int32_t start, int32_t end,
                      int64_t observed) noexcept nogil:
    cdef int32_t stop, k
    while start < end:
        stop = start + 1
        while stop < end and y.ranks[stop] == y.ranks[start]:
            stop += 1
        for k in range(start, stop):
            spread.levels[y.rows[k]] = spread.n_levels
            spread.balances[y.rows[k]] = <int32_t>(2 * y.ranks[k] + stop - start - observed)
        spread.sizes[spread.n_levels] = stop - start
        spread.n_levels += 1
        start = stop


cdef void spread_out(Spread *spread, const Listing *y, int32_t n, int32_t usual,
                     int64_t observed) noexcept nogil:
    """Give every row of a column its level and its balance."""
    cdef int32_t k, level = 0, balance = <int32_t>(2 * usual + n - y.count - observed)
    for k in range(y.below, y.count):
        level += k == y.below or y.ranks[k] != y.ranks[k - 1]
    for k in range(n):
        spread.levels[k], spread.balances[k] = level, balance
    for k in range(y.above, y.below):
        spread.levels[y.rows[k]], spread.balances[y.rows[k]] = -1, 0
    spread.n_levels = 0
    spread_runs(spread, y, y.below, y.count, observed)
    spread.sizes[level], spread.n_levels = n - y.count, level + 1
    spread_runs(spread, y, 0, y.above, observed)


cdef inline int64_t sum_at(const int32_t *values, const int32_t *rows, int32_t count) noexcept nogil:
    cdef int64_t total = 0
    cdef int32_t k
    for k in range(count):
        total += values[rows[k]]
    return total


cdef void leave_out_gaps(const Listing *x, Spread *y, Counts *counts) noexcept nogil:
    """Take the rows that x lacks from the overlap, and from the ties of y."""
    cdef int32_t k, level
    for k in range(x.above, x.below):
        level = y.levels[x.rows[k]]
        if level >= 0:
            y.sizes[level] -= 1
            counts.tied_y -= y.sizes[level]
            counts.overlap -= 1
    for k in range(x.above, x.below):
        level = y.levels[x.rows[k]]
        if level >= 0:
            y.sizes[level] += 1


cdef int64_t ties_among_shared(const Listing *x, const Spread *y, int64_t overlap) noexcept nogil:
    cdef int64_t tied = 0, run = 0, usual = overlap
    cdef int32_t k
    for k in range(x.count):
        if k and x.ranks[k] != x.ranks[k - 1]:
            run = 0
        if (x.ranks[k] | y.levels[x.rows[k]]) >= 0:
            tied += run
            run += 1
            usual -= 1
    return tied + usual * (usual - 1) // 2


def sum_ranks(str simd, int32_t n, const Py_ssize_t[::1] starts, const int32_t[::1] rows,
              const int32_t[::1] listed, const int32_t[::1] usual, const int64_t[::1] observed,
              const int64_t[::1] tied, const Py_ssize_t[::1] leaders, const Py_ssize_t[::1] others,
              bint symmetric, bint tau_b, int64_t min_periods, double[:, :] out):
    """Fill out[a, b] from the listed rows of leaders[a]. If `symmetric`, only for a < b."""
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t a, b, k, longest = 1
    for a in range(leaders.shape[0]):
        longest = max(longest, starts[leaders[a] + 1] - starts[leaders[a]])
    cdef Scratch scratch = Scratch()
    cdef Listing *listings = <Listing *>scratch.take(sizeof(Listing) * leaders.shape[0])
    cdef int32_t *memory = <int32_t *>scratch.take(12 * (<size_t>n + 1))
    cdef Spread spread = Spread(memory, memory + n, memory + 2 * <size_t>n, 0)
    cdef double *ones = <double *>scratch.take(8 * longest)
    cdef WeightedWalk walk = WeightedWalk(
        NULL, NULL, ones, <double *>scratch.take(weighted_tree_bytes(n + 1)),
        <int32_t *>scratch.take(4 * longest), 0, 0)
    cdef Listing y
    cdef Listing *x
    cdef Counts counts
    cdef bint has_gaps
    with nogil:
        for k in range(longest):
            ones[k] = 1
        for a in range(leaders.shape[0]):
            k = leaders[a]
            listings[a] = listing_of(
                &rows[0] + starts[k], &listed[0] + starts[k], starts[k + 1] - starts[k], usual[k])
        for b in range(others.shape[0]):
            k = others[b]
            y = listing_of(
                &rows[0] + starts[k], &listed[0] + starts[k], starts[k + 1] - starts[k], usual[k])
            spread_out(&spread, &y, n, usual[k], observed[k])
            has_gaps = observed[k] < n
            for a in range(b if symmetric else leaders.shape[0]):
                x = listings + a
                counts = Counts(
                    sum_at(spread.balances, x.rows, x.above)
                    - sum_at(spread.balances, x.rows + x.below, x.count - x.below),
                    tied[leaders[a]], tied[k], observed[k])
                if x.runs > 1:
                    walk.order, walk.x = x.rows, x.ranks if x.runs < x.count else NULL
                    walk.steps, walk.n = x.count, spread.n_levels
                    counts.score += <int64_t>loops.count_weighted(&walk, spread.levels, has_gaps, NULL)
                leave_out_gaps(x, &spread, &counts)
                if has_gaps:
                    counts.tied_x = ties_among_shared(x, &spread, counts.overlap)
                out[a, b] = tau_of(
                    counts.score, counts.overlap, counts.tied_x, counts.tied_y, tau_b, min_periods)
