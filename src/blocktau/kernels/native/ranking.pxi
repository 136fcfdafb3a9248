# Ranks columns: by counting their levels if those are few, and else as simd/ranking.h describes.

cdef struct Ranker:
    const Loops *loops
    double *values
    void *memory


cdef Ranker new_ranker(Scratch scratch, str simd, Py_ssize_t n) except *:
    return Ranker(
        loops_of(simd), <double *>scratch.take(8 * n), scratch.take(ranking_bytes(<int32_t>n)))


cdef int rank_values(Ranker *ranker, const char *values, Py_ssize_t stride, Py_ssize_t n,
                     int32_t *out, Summary *summary) except -1 nogil:
    """Rank n doubles that lie `stride` bytes apart."""
    cdef Py_ssize_t row, place, present = 0
    cdef int64_t untied = 0
    cdef double value
    for row in range(n):
        value = (<const double *>(values + row * stride))[0]
        prefetch(<const void *>(<uintptr_t>values + (row + 32) * stride))
        ranker.values[present] = value + 0.0  # -0.0 ties with 0.0
        present += value == value
    if not ranker.loops.rank_part(ranker.values, <int32_t>present, 0, ranker.memory, out):
        with gil:
            raise MemoryError("no room to rank a column")
    for row in range(present):
        untied += out[row]
    row, place = n - 1, present - 1
    while row > place:  # the ranks move back to their rows, until no gap is left before them
        value = (<const double *>(values + row * stride))[0]
        out[row] = out[max(place, 0)] | -<int32_t>(value != value)
        row, place = row - 1, place - (value == value)
    summary[0] = Summary(present, present * (present - 1) // 2 - untied, 0)
    return 0


def assign_ranks(str simd, const double[:, :] values, int32_t[:, ::1] ranks, int64_t[:, :] summaries):
    """Fill each column's ranks, and its numbers of values, of tied pairs and of levels."""
    cdef Py_ssize_t k, group, first, width, start, p = values.shape[0], n = values.shape[1]
    cdef Py_ssize_t stride = values.strides[1]
    cdef Scratch scratch = Scratch()
    cdef Ranker ranker = new_ranker(scratch, simd, n)
    cdef Levels *seen = <Levels *>scratch.take(SIDE_BY_SIDE * sizeof(Levels))
    cdef Summary summary
    cdef int left
    with nogil:
        for group in range((p + SIDE_BY_SIDE - 1) // SIDE_BY_SIDE):
            first = group * SIDE_BY_SIDE
            width = min(<Py_ssize_t>SIDE_BY_SIDE, p - first)
            left = <int>width if n > 2 * MOST_LEVELS else 0  # a shorter column gains nothing
            for k in range(left):
                no_levels(seen + k)
            start = 0
            while left and start < n:
                for k in range(width):
                    if seen[k].n_used <= MOST_LEVELS:
                        count_levels(seen + k, <const char *>&values[first + k, start], stride,
                                     min(<Py_ssize_t>ROWS_TOGETHER, n - start), &ranks[first + k, start])
                        left -= seen[k].n_used > MOST_LEVELS
                start += ROWS_TOGETHER
            for k in range(first, first + width):
                if left and seen[k - first].n_used <= MOST_LEVELS:
                    summary = rank_levels(seen + k - first, &ranks[k, 0], n)
                else:
                    rank_values(&ranker, <const char *>&values[k, 0], stride, n, &ranks[k, 0], &summary)
                summaries[0, k], summaries[1, k] = summary.observed, summary.tied
                summaries[2, k] = summary.levels
