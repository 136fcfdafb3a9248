# Jackknife terms: the influence of each observation on a pair's tau. See kernels/influence.py.

cdef void reverse_steps(Walk *walk, int32_t steps) noexcept nogil:
    cdef int32_t k, far
    for k in range(steps // 2):
        far = steps - 1 - k
        walk.x[k], walk.x[far] = walk.x[far], walk.x[k]
        walk.y[k], walk.y[far] = walk.y[far], walk.y[k]
        walk.row[k], walk.row[far] = walk.row[far], walk.row[k]


cdef double untied_by_step(const int32_t *ranks, const double *w, int32_t steps, int32_t n,
                           double total, double *by_rank, double *out) noexcept nogil:
    """Fill `out` with the weight of the untied pairs that involve each step.

    Return the weight of all untied pairs.
    """
    cdef int32_t k
    cdef double untied = 0
    memset(by_rank, 0, 8 * <size_t>n)
    for k in range(steps):
        by_rank[ranks[k]] += w[k]
    for k in range(steps):
        out[k] = w[k] * (total - by_rank[ranks[k]])
        untied += out[k]
    return untied / 2


cdef double add_terms(const Walk *walk, int32_t steps, const double *w, const double *score,
                      bint tau_b, int64_t min_periods, double *spare, double *out) noexcept nogil:
    """Add one pair's terms to `out`, by row, and return its tau. An undefined pair adds none."""
    cdef double *part_x = spare
    cdef double *part_y = spare + walk.n
    cdef double total = 0, pairs = 0, tau = 0, untied_x, untied_y, scale, mine, left
    cdef int32_t k, weighted = 0
    for k in range(steps):
        pairs += w[k] * total
        total += w[k]
        tau += w[k] * score[k] / 2
        weighted += w[k] > 0
    untied_x = untied_y = pairs
    if tau_b:
        untied_x = untied_by_step(walk.x, w, steps, walk.n, total, spare + 2 * walk.n, part_x)
        untied_y = untied_by_step(walk.y, w, steps, walk.n, total, spare + 2 * walk.n, part_y)
    if weighted < min_periods or not min(untied_x, untied_y) > 1e-12 * pairs:
        return NAN
    scale = 1 / (sqrt(untied_x) * sqrt(untied_y))
    tau *= scale
    untied_x, untied_y = tau / 2 / untied_x, tau / 2 / untied_y
    cdef double factor = 0, last = -1
    for k in range(steps):
        mine = w[k] * (total - w[k])
        if w[k] != last:
            last, left = w[k], 1 - mine / pairs
            factor = sqrt(1 - w[k] / total) / left if left > 1e-9 else NAN
        if not tau_b:
            part_x[k] = part_y[k] = mine
        out[walk.row[k]] += factor * (
            w[k] * score[k] * scale - part_x[k] * untied_x - part_y[k] * untied_y)
    return tau


def pair_terms(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] first,
               const Py_ssize_t[::1] second, const Py_ssize_t[::1] targets, bint tau_b,
               int64_t min_periods, double[:, :, ::1] terms, double[:, ::1] taus):
    """Add each pair's terms to terms[target, 0], and fill taus[pair, 0]."""
    cdef const Loops *loops = loops_of(simd)
    cdef int32_t k, steps, n = <int32_t>ranks.shape[1]
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef void *tree = scratch.take(tree_bytes(n))
    cdef double *w = <double *>scratch.take(6 * 8 * <size_t>n)
    cdef double *ahead = w + n
    cdef double *score = ahead + n
    cdef Counts counts
    cdef Py_ssize_t pair
    with nogil:
        for k in range(n):
            w[k] = 1
        for pair in range(first.shape[0]):
            lead_with(&walk, &ranks[first[pair], 0], False)
            steps = follow_with(&walk, &ranks[second[pair], 0])
            # Walking up finds each step's pairs with smaller x, and walking down those with larger.
            counts = loops.count_tied(walk.x, walk.y, steps, n, tree, walk.taken, ahead)
            reverse_steps(&walk, steps)
            if counts.tied_x or counts.tied_y or steps < n:
                loops.count_tied(walk.x, walk.y, steps, n, tree, walk.taken, score)
            else:  # without ties, y's rank gives (smaller y) - (larger y) over all other steps
                for k in range(n):
                    score[k] = 2.0 * walk.y[k] - (n - 1) - ahead[n - 1 - k]
            for k in range(steps):
                score[k] = ahead[steps - 1 - k] - score[k]
            taus[pair, 0] = add_terms(&walk, steps, w, score, tau_b, min_periods, score + n,
                                      &terms[targets[pair], 0, 0])
