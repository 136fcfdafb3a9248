# A panel of the tau matrix by sorting networks. Each row of the panel is compared with a SIMD
# vector of columns at a time.

cdef Order order_of(Walk *walk, const int32_t *ranks, bint distinct, uint16_t *rows) noexcept nogil:
    cdef int step, has_ties = False
    lead_with(walk, ranks, distinct)
    for step in range(walk.present):
        rows[step] = <uint16_t>walk.order[step]
        if not distinct and ranks[walk.order[step]] != step:
            rows[step] |= TIED_STEP
            has_ties = True
    return Order(rows, walk.present, has_ties)


def merge_taus(str simd, const int32_t[:, ::1] ranks, const int64_t[::1] observed,
               const int64_t[::1] tied, const Py_ssize_t[::1] rows, const Py_ssize_t[::1] columns,
               bint symmetric, Py_ssize_t first, Py_ssize_t last, bint tau_b, int64_t min_periods,
               double[:, :] out):
    """Fill out[first:last]. If `symmetric`, compute only below the diagonal, and mirror it."""
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t lanes = set_named(simd).key_lanes, n = ranks.shape[1]
    cdef Py_ssize_t a, b, row, left = 0, width = last - 1 if symmetric else columns.shape[0]
    cdef size_t sorted_bytes = <size_t>2 * lanes << max(3, bits_to_index(n))
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef Order *orders = <Order *>scratch.take(sizeof(Order) * (last - first))
    cdef uint16_t *ordered = <uint16_t *>scratch.take(2 * n * (last - first))
    cdef int16_t *keys = <int16_t *>scratch.take(2 * lanes * n)
    cdef void *memory = scratch.take(sorted_bytes)
    cdef void *spare = scratch.take(sorted_bytes)
    cdef const int32_t *column[MOST_KEY_LANES]
    cdef int64_t lane_ties[MOST_KEY_LANES]
    cdef Counts counts[MOST_KEY_LANES]
    cdef Counts *own
    cdef KeyTable table
    with nogil:
        for a in range(first, last):
            orders[a - first] = order_of(
                &walk, &ranks[rows[a], 0], observed[rows[a]] == n and tied[rows[a]] == 0,
                ordered + (a - first) * n)
        while left < width:
            table = KeyTable(keys, &lane_ties[0], <int>n, False, False)
            for b in range(lanes):
                a = columns[min(left + b, width - 1)]  # idle lanes repeat the last column
                column[b], lane_ties[b] = &ranks[a, 0], tied[a]
                table.has_ties |= tied[a] > 0
                table.has_gaps |= observed[a] < n
            for row in range(n):
                for b in range(lanes):
                    keys[row * lanes + b] = key_of(column[b][row])
            for a in range(max(first, left + 1) if symmetric else first, last):
                loops.count_lanes(orders + a - first, &table, memory, spare, counts)
                for b in range(left, min(left + lanes, a if symmetric else width)):
                    own = counts + b - left
                    out[a, b] = tau_of(
                        own.score, own.overlap, own.tied_x, own.tied_y, tau_b, min_periods)
                    if symmetric:
                        out[b, a] = out[a, b]
            left += lanes
