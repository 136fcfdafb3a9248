# A panel with a weight on each row, as a product of signs. See simd/weighted_tables.h.

def multiply_signs(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] rows,
                   const Py_ssize_t[::1] columns, bint symmetric, int first, int last,
                   const double[:, ::1] weights, bint tau_b, int64_t min_periods,
                   double[:, :, ::1] out):
    """Fill out[point, :, first:last] with the weighted taus of a panel.

    `first` is a multiple of TABLE_WIDTH. Of a symmetric panel, the pairs above the diagonal in
    those columns are filled, and their mirror images.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef int a, b, k, height = last if symmetric else <int>rows.shape[0]
    # The columns come after the rows, unless they are the same.
    cdef int start = first if symmetric else <int>round_up(height, TABLE_WIDTH)
    cdef int stop = start + last - first, width = <int>round_up(stop, TABLE_WIDTH)
    cdef Py_ssize_t point, number, n = ranks.shape[1]
    cdef size_t score_bytes = 8 * height * round_up(last - first, TABLE_WIDTH)
    cdef Scratch scratch = Scratch()
    cdef Window window = new_window(scratch, n, 1)
    cdef int32_t most = 1
    for point in range(weights.shape[0]):
        move_window(&window, &weights[point, 0])
        most = max(most, window.size)
    cdef int32_t *table = <int32_t *>scratch.take(4 * <size_t>most * width)
    cdef int32_t *by_column = <int32_t *>scratch.take(4 * <size_t>most * width)
    cdef Column *inside = <Column *>scratch.take(width * sizeof(Column))
    cdef SignProduct product = SignProduct(
        table, window.weights, <int32_t *>scratch.take(8 * TABLE_PAIRS * width),
        <double *>scratch.take(score_bytes), 0, width, height, start, stop)
    cdef double tau
    with nogil:
        for point in range(weights.shape[0]):
            move_window(&window, &weights[point, 0])
            memset(table, 0, 4 * <size_t>window.size * width)
            for a in range(stop):
                if height <= a < start:
                    continue
                number = rows[a] if a < height else columns[first + a - start]
                inside[a].ranks = by_column + <size_t>a * window.size
                rank_again(&window, &ranks[number, 0], inside + a)
                for k in range(window.size):
                    table[<size_t>k * width + a] = inside[a].ranks[k]
            product.rows = window.size
            memset(product.scores, 0, score_bytes)
            loops.multiply_signs(&product)
            for a in range(height):
                for b in range(max(0, a + 1 - start), last - first):
                    tau = weighted_tau(
                        product.scores[(b // TABLE_WIDTH * height + a) * TABLE_WIDTH + b % TABLE_WIDTH],
                        denominator(&window, inside + a, inside + start + b, tau_b, min_periods))
                    out[point, a, first + b] = tau
                    if symmetric:
                        out[point, first + b, a] = tau
