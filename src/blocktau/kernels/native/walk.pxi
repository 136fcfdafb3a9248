# The order in which the O(n log n) kernels visit the observations of a pair of columns.

cdef struct Walk:
    int32_t *order  # the rows of the leading column, by rising rank
    int32_t *taken  # scratch, one for each rank
    int32_t *x      # for each step: the leading column's rank, the other's, and the row
    int32_t *y
    int32_t *row
    int32_t n, present
    const int32_t *leader


cdef Walk new_walk(Scratch scratch, Py_ssize_t n) except *:
    cdef Walk walk
    cdef int32_t *memory = <int32_t *>scratch.take(5 * 4 * n)
    walk.order, walk.y, walk.taken = memory, memory + n, memory + 2 * n
    walk.x, walk.row = memory + 3 * n, memory + 4 * n
    walk.n, walk.present, walk.leader = <int32_t>n, 0, NULL
    return walk


cdef inline void lead_with(Walk *walk, const int32_t *ranks, bint distinct) noexcept nogil:
    """Order the rows by a column. Consecutive pairs with the same first column share this."""
    cdef int32_t row, rank, present = 0
    if walk.leader == ranks:
        return
    walk.leader = ranks
    if distinct:
        for row in range(walk.n):
            walk.order[ranks[row]] = row
        walk.present = walk.n
        return
    memset(walk.taken, 0, 4 * <size_t>walk.n)
    for row in range(walk.n):
        rank = ranks[row]
        if rank >= 0:
            walk.order[rank + walk.taken[rank]] = row
            walk.taken[rank] += 1
            present += 1
    walk.present = present


cdef inline int32_t follow_with(Walk *walk, const int32_t *ranks) noexcept nogil:
    """Fill the steps with the rows that both columns have, and return their number."""
    cdef int32_t place, row, rank, steps = 0
    for place in range(walk.present):
        row = walk.order[place]
        rank = ranks[row]
        walk.x[steps], walk.y[steps], walk.row[steps] = walk.leader[row], rank, row
        steps += rank >= 0
    return steps
