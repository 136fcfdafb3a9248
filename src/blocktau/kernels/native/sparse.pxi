# Columns that list only the rows outside their usual value. See kernels/sparse.py.

cdef Py_ssize_t list_rows(Walk *walk, const int32_t *ranks, int32_t usual, int32_t hidden,
                          int32_t *rows, int32_t *listed) noexcept nogil:
    """List the rows above the usual rank, the gaps, and the rows below it. Return their number.

    `walk` is led by `ranks`. `hidden` more rows have the usual value than `ranks` shows.
    """
    cdef int32_t place, row, count = 0
    for place in range(usual + walk.taken[usual], walk.present):
        rows[count], listed[count] = walk.order[place], ranks[walk.order[place]] + hidden
        count += 1
    for row in range(walk.n if walk.present < walk.n else 0):
        if ranks[row] < 0:
            rows[count], listed[count] = row, -1
            count += 1
    for place in range(usual):
        rows[count], listed[count] = walk.order[place], ranks[walk.order[place]]
        count += 1
    return count


def list_dense(const int32_t[:, ::1] ranks, const Py_ssize_t[::1] columns, Py_ssize_t[::1] starts,
               int32_t[::1] rows, int32_t[::1] listed, int32_t[::1] usual):
    """Fill the fields of a `SparseRanks`, with each column's most common value as its usual one."""
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, ranks.shape[1])
    cdef Py_ssize_t k
    cdef int32_t rank, most
    with nogil:
        starts[0] = 0
        for k in range(columns.shape[0]):
            lead_with(&walk, &ranks[columns[k], 0], False)
            usual[k], most = 0, 0
            for rank in range(walk.present):
                if walk.taken[rank] > most:
                    usual[k], most = rank, walk.taken[rank]
            starts[k + 1] = starts[k] + list_rows(
                &walk, walk.leader, usual[k], 0, &rows[starts[k]], &listed[starts[k]])


def rank_sparse(str simd, const double[::1] values, const Py_ssize_t[::1] starts, int32_t n,
                int32_t[::1] rows, int32_t[::1] listed, int32_t[::1] usual, int64_t[:, :] summaries):
    """Rank compressed columns that store no zero, and reorder their `rows` as `listed` is filled."""
    cdef Py_ssize_t k, j, count, longest = 1
    for k in range(usual.shape[0]):
        longest = max(longest, starts[k + 1] - starts[k] + 1)
    cdef Scratch scratch = Scratch()
    cdef Ranker ranker = new_ranker(scratch, simd, longest)
    cdef Walk walk = new_walk(scratch, longest)
    cdef double *own = <double *>scratch.take(8 * longest)
    cdef int32_t *ranks = <int32_t *>scratch.take(4 * longest)
    cdef Levels seen
    cdef Summary summary
    cdef int64_t zeros
    with nogil:
        for k in range(usual.shape[0]):
            count = starts[k + 1] - starts[k]
            for j in range(count):
                own[j] = values[starts[k] + j]
            own[count], zeros = 0, n - count  # one zero stands for all
            no_levels(&seen)
            count_levels(&seen, <const char *>own, 8, count + 1, ranks)
            if seen.n_used <= MOST_LEVELS:
                summary = rank_levels(&seen, ranks, count + 1)
            else:
                rank_values(&ranker, <const char *>own, 8, count + 1, ranks, &summary)
            usual[k], summaries[0, k] = ranks[count], summary.observed - 1 + zeros
            summaries[1, k], summaries[2, k] = summary.tied + zeros * (zeros - 1) // 2, summary.levels
            if count:
                walk.n, walk.leader = <int32_t>count + 1, NULL
                lead_with(&walk, ranks, False)
                list_rows(&walk, ranks, usual[k], <int32_t>zeros - 1, walk.row, &listed[starts[k]])
                for j in range(count):
                    walk.row[j] = rows[starts[k] + walk.row[j]]
                memcpy(&rows[starts[k]], walk.row, 4 * count)


def expand(const Py_ssize_t[::1] starts, const int32_t[::1] rows, const int32_t[::1] listed,
           const int32_t[::1] usual, const Py_ssize_t[::1] columns, int32_t[:, ::1] out):
    """Fill a row of `out` with all the ranks of each of these columns."""
    cdef Py_ssize_t k, j
    cdef int32_t rank
    with nogil:
        for k in range(columns.shape[0]):
            rank = usual[columns[k]]
            for j in range(out.shape[1]):
                out[k, j] = rank
            for j in range(starts[columns[k]], starts[columns[k] + 1]):
                out[k, rows[j]] = listed[j]
