# Listed pairs of columns with a weight on each row, at several grid points side by side.

cdef int64_t capacity(int reads, int writes) noexcept nogil:
    """The most ranks that a tree can tell apart with so many reads and writes: a binomial."""
    cdef int64_t ranks = 1
    cdef int k
    for k in range(1, writes + 1):
        ranks = ranks * (reads + k) // k
    return ranks


cdef void lay_out_tree(const PointWalk *tree, uint32_t *paths, int32_t low, int32_t high, int reads,
                       int writes) noexcept nogil:
    """Split the ranks at a node that the lower ones write and the higher ones read, and so on.

    They have `reads` and `writes` left. A node is numbered by the first rank that reads it.
    """
    cdef Py_ssize_t rank, width = tree.reads + tree.writes
    cdef int32_t middle
    if high - low < 2:
        return
    middle = low + <int32_t>min(capacity(reads, writes - 1), high - low - 1)
    for rank in range(low, middle):
        paths[rank * width + tree.reads + writes - 1] = <uint32_t>middle * tree.lanes
    for rank in range(middle, high):
        paths[rank * width + reads - 1] = <uint32_t>middle * tree.lanes
    lay_out_tree(tree, paths, low, middle, reads, writes - 1)
    lay_out_tree(tree, paths, middle, high, reads - 1, writes)


cdef PointWalk new_point_walk(Scratch scratch, const Walk *walk, int lanes) except *:
    cdef PointWalk tree = PointWalk(walk.x, walk.y, walk.row, NULL, NULL, NULL, 0, walk.n, 1, 1, lanes, 0, 0)
    if (<int64_t>walk.n + 64) * lanes >> 32:
        raise MemoryError(f"{walk.n:,} rows are too many for so many points. Use fewer at a time.")
    while capacity(tree.reads, tree.writes) < walk.n:  # a write costs about two reads
        if tree.reads <= 2 * tree.writes:
            tree.reads += 2
        else:
            tree.writes += 1
    cdef Py_ssize_t rank, k, width = tree.reads + tree.writes
    cdef uint32_t *paths = <uint32_t *>scratch.take(4 * width * walk.n)
    for rank in range(walk.n):  # a spare read finds node 0 empty, and a spare write is never read
        for k in range(width):
            paths[rank * width + k] = 0 if k < tree.reads else <uint32_t>((walk.n + k - tree.reads) * lanes)
    lay_out_tree(&tree, paths, 0, walk.n, tree.reads, tree.writes)
    tree.paths, tree.tree = paths, <double *>scratch.take(8 * lanes * (<size_t>walk.n + tree.writes))
    return tree


cdef inline bint has_ties(const int32_t *ranks, Py_ssize_t n) noexcept nogil:
    """The ranks add up to the number of untied pairs."""
    cdef int64_t total = 0, gaps = 0
    cdef Py_ssize_t row
    for row in range(n):
        total += ranks[row]
        gaps += ranks[row] < 0
    return total + gaps < (n - gaps) * (n - gaps - 1) // 2


def count_points(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] first,
                 const Py_ssize_t[::1] second, const double[:, :, ::1] weights, bint tau_b,
                 int64_t min_periods, double[:, ::1] out):
    """Fill out[pair, point] with the weighted tau.

    `weights` is (samples, n, lanes). The columns are split evenly among the samples, in order.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef int32_t steps, n = <int32_t>ranks.shape[1]
    cdef int point, lanes = <int>weights.shape[2]
    cdef Py_ssize_t pair, per_sample = ranks.shape[0] // weights.shape[0]
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef PointWalk tree = new_point_walk(scratch, &walk, lanes)
    cdef bint leader_has_ties = False, is_clean
    cdef const double *clean_sample = NULL  # of the last pair, if that had neither ties nor gaps
    cdef const double *sample
    cdef WeightedCounts counts
    cdef double scale
    with nogil:
        for pair in range(first.shape[0]):
            if walk.leader != &ranks[first[pair], 0]:
                leader_has_ties = has_ties(&ranks[first[pair], 0], n)
            lead_with(&walk, &ranks[first[pair], 0], False)
            steps = follow_with(&walk, &ranks[second[pair], 0])
            sample = &weights[first[pair] // per_sample, 0, 0]
            tree.steps, tree.weights = steps, sample
            tree.has_ties = leader_has_ties or has_ties(&ranks[second[pair], 0], n)
            is_clean = steps == n and not tree.has_ties
            tree.knows_pairs = is_clean and sample == clean_sample
            clean_sample = sample if is_clean else NULL
            loops.count_points(&tree, &counts)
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
