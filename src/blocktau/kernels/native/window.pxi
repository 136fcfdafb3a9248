# A window: the rows that have weight at one grid point, and the columns ranked on those rows alone.

cdef struct Column:
    int32_t *ranks
    Py_ssize_t number  # -1 if the slot is empty
    bint has_ties, has_gaps
    double pairs, untied  # the weight of all its pairs of rows, and of those that are not tied


cdef struct Window:
    int32_t *rows
    double *weights
    int32_t *below    # scratch, one for each rank in the whole column
    double *by_rank   # scratch, one for each rank in the window
    int32_t n, size
    Column *slots     # the leading column, and then the others by their number modulo n_slots
    int32_t *ranks
    Py_ssize_t n_slots


cdef enum:
    SLOT_BYTES = 1 << 24


cdef Window new_window(Scratch scratch, Py_ssize_t n, Py_ssize_t columns) except *:
    cdef Window window
    window.n, window.n_slots = <int32_t>n, max(1, min(columns, SLOT_BYTES // (4 * n)))
    window.weights = <double *>scratch.take(16 * (n + 1))
    window.by_rank = window.weights + n + 1
    window.rows = <int32_t *>scratch.take(4 * (n + 1) * (window.n_slots + 3))
    window.below, window.ranks = window.rows + n + 1, window.rows + 2 * (n + 1)
    window.slots = <Column *>scratch.take((window.n_slots + 1) * sizeof(Column))
    return window


cdef void move_window(Window *window, const double *weights) noexcept nogil:
    cdef int32_t row, size = 0
    cdef Py_ssize_t slot
    for row in range(window.n):
        window.rows[size], window.weights[size] = row, weights[row]
        size += weights[row] > 0
    window.size = size
    for slot in range(window.n_slots + 1):
        window.slots[slot].number, window.slots[slot].ranks = -1, window.ranks + slot * size


cdef inline Column *column_in(Window *window, const int32_t *ranks, Py_ssize_t number,
                              bint leads) noexcept nogil:
    cdef Column *column = window.slots + (0 if leads else 1 + number % window.n_slots)
    if column.number != number:
        column.number = number
        rank_again(window, ranks, column)
    return column


cdef void rank_again(Window *window, const int32_t *ranks, Column *column) noexcept nogil:
    cdef int32_t k, count, most = 0, total = 0
    cdef int32_t *below = window.below + 1  # a gap has the rank -1
    memset(window.below, 0, 4 * (<size_t>window.n + 1))
    for k in range(window.size):
        below[ranks[window.rows[k]]] += 1
    for k in range(window.n):
        count, below[k] = below[k], total
        total += count
        most |= count
    window.below[0] = -1
    for k in range(window.size):
        column.ranks[k] = below[ranks[window.rows[k]]]
    column.has_ties, column.has_gaps = most > 1, total < window.size
    column.pairs = shared_weight(window, column, column, &count)
    column.untied = untied_weight(window, column, column) if column.has_ties else column.pairs


cdef inline double weight_if_shared(const Window *window, const Column *x, const Column *y,
                                    int32_t k) noexcept nogil:
    return window.weights[k] * (1 + ((x.ranks[k] | y.ranks[k]) >> 31))


cdef double shared_weight(const Window *window, const Column *x, const Column *y,
                          int32_t *overlap) noexcept nogil:
    """Return the weight of the pairs of rows that both columns have, and count those rows."""
    cdef double weight, seen = 0, pairs = 0
    cdef int32_t k, count = 0
    for k in range(window.size):
        weight = weight_if_shared(window, x, y, k)
        pairs += weight * seen
        seen += weight
        count += (x.ranks[k] | y.ranks[k]) >= 0
    overlap[0] = count
    return pairs


cdef double untied_weight(const Window *window, const Column *x, const Column *y) noexcept nogil:
    """Return the weight of the pairs of rows that both columns have, and that are not tied in x."""
    cdef double seen = 0, pairs = 0
    cdef double *by_rank = window.by_rank + 1
    cdef int32_t k
    memset(window.by_rank, 0, 8 * (<size_t>window.size + 1))
    for k in range(window.size):
        by_rank[x.ranks[k]] += weight_if_shared(window, x, y, k)
    for k in range(window.size):
        pairs += by_rank[k] * seen
        seen += by_rank[k]
    return pairs


cdef inline double denominator(const Window *window, const Column *x, const Column *y, bint tau_b,
                               int64_t min_periods) noexcept nogil:
    """Return what a pair's score is divided by, or 0 if its tau is undefined."""
    cdef double pairs = x.pairs, of_x = x.untied, of_y = y.untied
    cdef int32_t overlap = window.size
    if x.has_gaps or y.has_gaps:
        pairs = shared_weight(window, x, y, &overlap)
        if tau_b and y.has_gaps:
            of_x = untied_weight(window, x, y) if x.has_ties else pairs
        if tau_b and x.has_gaps:
            of_y = untied_weight(window, y, x) if y.has_ties else pairs
    if overlap < min_periods:
        return 0
    if not tau_b:
        return pairs
    return of_x if of_x == of_y else sqrt(of_x) * sqrt(of_y)


cdef inline double weighted_tau(double score, double scale) noexcept nogil:
    return max(-1.0, min(1.0, score / scale)) if scale > 0 else NAN
