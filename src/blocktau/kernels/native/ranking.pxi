# Ranking is a bucket sort. A monotone function, fitted to nine sample values, assigns the n values
# to 2n buckets. A value's rank is the start of its bucket plus the number of smaller values in that
# bucket. A crowded bucket is split again in the same way.

cdef enum:
    WINDOW = 4       # this many values are always compared, whatever the bucket's size
    CROWDED = 16     # a bucket with this many values is split again; a power of two
    CACHED = 1 << 14  # a longer part is first split into a few large buckets that fit in cache
    SAMPLED = 9


cdef extern from *:
    """#define prefetch_to_write(address) __builtin_prefetch(address, 1)"""
    void prefetch_to_write(const void *address) nogil


cdef struct Summary:
    int64_t observed, tied, levels  # as in the class Ranks


cdef struct Entries:
    double *values
    int32_t *rows


cdef struct Part:
    int32_t start, size


cdef struct Dealer:
    Entries home, spare
    int32_t *buckets  # of each value
    int32_t *starts   # of each bucket
    Part *waiting     # the crowded buckets
    Py_ssize_t n_waiting


cdef inline uint64_t ordered_bits(double value) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    return bits ^ (<uint64_t>(<int64_t>bits >> 63) | (<uint64_t>1 << 63))


cdef bint spread_by_shape(const double *values, Py_ssize_t size, int32_t count,
                          int32_t *buckets) noexcept nogil:
    """Assign buckets by a heavy-tailed distribution function, fitted to SAMPLED of the values.

    Return False if their spread is zero or extreme.
    """
    cdef double few[SAMPLED]
    cdef double value
    cdef Py_ssize_t k, j
    for k in range(SAMPLED):
        value = values[(2 * k + 1) * size // (2 * SAMPLED)]
        for j in range(k):
            few[j], value = min(few[j], value), max(few[j], value)
        few[k] = value
    cdef double centre = few[SAMPLED // 2], scale = few[SAMPLED - 2] - few[1], half = (count - 1) / 2.0
    if not 1e-300 < scale < 1e300:
        return False
    for k in range(size):
        value = values[k] - centre
        # Every operation here is monotone, so rounding cannot reverse the order of two values.
        buckets[k] = <int32_t>(half + half * copysign(1 - scale / (fabs(value) + scale), value))
    return True


cdef bint spread_by_bits(const double *values, Py_ssize_t size, int32_t count,
                         int32_t *buckets) noexcept nogil:
    """Assign buckets linearly in the values' bit patterns, which bounds the recursion depth.

    Return False if all values are equal.
    """
    cdef uint64_t low = ordered_bits(values[0]), high = low
    cdef Py_ssize_t k
    cdef int shift = 0
    for k in range(size):
        low, high = min(low, ordered_bits(values[k])), max(high, ordered_bits(values[k]))
    if low == high:
        return False
    while (high - low) >> shift >= <uint64_t>count:
        shift += 1
    for k in range(size):
        buckets[k] = <int32_t>((ordered_bits(values[k]) - low) >> shift)
    return True


cdef inline int32_t smaller(const double *values, Py_ssize_t size, double value) noexcept nogil:
    cdef int32_t count = 0
    cdef Py_ssize_t k
    for k in range(size):
        count += values[k] < value
    return count


cdef void deal(Dealer *dealer, Part part, bint whole, int32_t *ranks) noexcept nogil:
    """Rank a part of `home`, except for its crowded buckets, which are added to `waiting`."""
    cdef double *values = dealer.home.values + part.start
    cdef int32_t *rows = dealer.home.rows + part.start
    cdef int32_t *buckets = dealer.buckets
    cdef int32_t *starts = dealer.starts
    cdef Entries dealt = dealer.spare
    cdef int32_t count = 2 * part.size if part.size <= CACHED else min(part.size // 512, 512)
    cdef int32_t place = 0, sizes = 0, size, rank, left = part.size
    cdef Py_ssize_t k, first_new = dealer.n_waiting
    if not (whole and spread_by_shape(values, part.size, count, buckets)
            or spread_by_bits(values, part.size, count, buckets)):
        for k in range(part.size):
            ranks[rows[k]] = part.start
        return

    memset(starts, 0, 4 * (count + 1))
    for k in range(part.size):
        starts[buckets[k]] += 1
        if not whole:
            prefetch_to_write(ranks + rows[k])
    for k in range(count):
        sizes |= starts[k]
    for k in range(count if sizes >= CROWDED else 0):
        if starts[k] >= CROWDED:
            dealer.waiting[dealer.n_waiting] = Part(part.start + place, starts[k])
            dealer.n_waiting += 1
            left -= starts[k]
        place += starts[k]
    place = 0
    for k in range(count + 1):
        starts[k] = place = place + starts[k]
    for k in range(part.size):
        starts[buckets[k]] = place = starts[buckets[k]] - 1
        dealt.values[place] = values[k]
        if left < part.size:
            dealt.rows[place] = rows[k]
            prefetch_to_write(dealt.values + max(0, place - 8))
            prefetch_to_write(dealt.rows + max(0, place - 16))
    for k in range(WINDOW):
        dealt.values[part.size + k] = INFINITY

    for k in range(part.size if left else 0):
        place = starts[buckets[k]]
        size = starts[buckets[k] + 1] - place
        if size < CROWDED:  # values past the bucket's end are larger, so they add nothing
            rank = part.start + place + smaller(dealt.values + place, WINDOW, values[k])
            if size > WINDOW:
                rank += smaller(dealt.values + place + WINDOW, size - WINDOW, values[k])
            ranks[rows[k]] = rank
    if whole:
        dealer.home, dealer.spare = dealt, dealer.home
        return
    for k in range(first_new, dealer.n_waiting):
        place, size = dealer.waiting[k].start - part.start, dealer.waiting[k].size
        memcpy(values + place, dealt.values + place, 8 * <size_t>size)
        memcpy(rows + place, dealt.rows + place, 4 * <size_t>size)


cdef void drop_gaps(Entries entries, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t row, kept = 0
    for row in range(n):
        if entries.values[row] == entries.values[row]:
            entries.values[kept], entries.rows[kept] = entries.values[row], <int32_t>row
            kept += 1


cdef Entries new_entries(Scratch scratch, size_t n) except *:
    return Entries(<double *>scratch.take(8 * (n + WINDOW)), <int32_t *>scratch.take(4 * n))


cdef Dealer new_dealer(Scratch scratch, Py_ssize_t n) except *:
    return Dealer(
        new_entries(scratch, n), new_entries(scratch, n), <int32_t *>scratch.take(4 * n),
        <int32_t *>scratch.take(4 * (2 * min(n, <Py_ssize_t>CACHED) + 1)),
        <Part *>scratch.take(sizeof(Part) * (n // CROWDED + 1)), 0)


cdef Summary rank_values(Dealer *dealer, const char *values, Py_ssize_t stride, Py_ssize_t n,
                         int32_t *out) noexcept nogil:
    """Rank n doubles that lie `stride` bytes apart."""
    cdef Entries home = dealer.home
    cdef Py_ssize_t row, present = 0
    cdef int64_t untied
    cdef double value
    for row in range(n):
        value = (<const double *>(values + row * stride))[0] + 0.0  # -0.0 ties with 0.0
        home.values[row], home.rows[row] = value, <int32_t>row
        present += value == value
    if present < n:
        memset(out, -1, 4 * n)
        drop_gaps(home, n)
    if present > 2 * CROWDED:
        deal(dealer, Part(0, <int32_t>present), True, out)
    else:
        for row in range(present):
            out[home.rows[row]] = smaller(home.values, present, home.values[row])
    while dealer.n_waiting:
        dealer.n_waiting -= 1
        deal(dealer, dealer.waiting[dealer.n_waiting], False, out)
    untied = n - present  # cancels the rank -1 of each missing value
    for row in range(n):
        untied += out[row]
    return Summary(present, present * (present - 1) // 2 - untied, 0)
