# Ranks by way of a plain sort, which is twice as fast as an argsort: a key is a value's leading
# bits with its row number in place of the rest. Keys that agree in those bits are settled after.

cdef uint64_t GAP = ~<uint64_t>0


cdef inline uint64_t ordered_bits(double value) noexcept nogil:
    """An integer that sorts as the value does, with NaN last."""
    cdef uint64_t bits
    value += 0.0  # -0.0 ties with 0.0
    memcpy(&bits, &value, 8)
    bits ^= <uint64_t>(<int64_t>bits >> 63) | (<uint64_t>1 << 63)
    return bits if value == value else GAP


def make_keys(const double[:, :] values, uint64_t[:, ::1] keys):
    """Fill the sort keys of `values`, which has a row for each column of the data."""
    cdef Py_ssize_t column, row, n = values.shape[1]
    cdef uint64_t low = (<uint64_t>1 << bits_to_index(n)) - 1
    with nogil:
        for column in range(values.shape[0]):
            for row in range(n):
                keys[column, row] = (ordered_bits(values[column, row]) & ~low) | <uint64_t>row


cdef int compare_keys(const void *a, const void *b) noexcept nogil:
    cdef uint64_t x = (<const uint64_t *>a)[0], y = (<const uint64_t *>b)[0]
    return (x > y) - (x < y)


cdef int64_t rank_run(const char *values, Py_ssize_t stride, uint64_t *keys, Py_ssize_t start,
                      Py_ssize_t stop, uint64_t low, int32_t *ranks) noexcept nogil:
    """Rank the keys that share their leading bits, by the others. Returns the tied pairs."""
    cdef Py_ssize_t place, lowest = start
    cdef Py_ssize_t row
    cdef bint in_order = True
    cdef int64_t tied = 0
    for place in range(start, stop):
        row = keys[place] & low
        keys[place] = (ordered_bits((<const double *>(values + row * stride))[0]) & low) << 32
        keys[place] |= <uint64_t>row
        in_order &= place == start or keys[place - 1] < keys[place]
    if not in_order:
        qsort(keys + start, stop - start, 8, compare_keys)
    for place in range(start, stop):
        if keys[place] >> 32 != keys[lowest] >> 32:
            lowest = place
        ranks[keys[place] & low] = <int32_t>lowest
        tied += place - lowest
    return tied


def assign_ranks(const double[:, :] values, uint64_t[:, ::1] sorted_keys, int32_t[:, ::1] ranks,
                 int64_t[::1] observed, int64_t[::1] tied):
    """Fill each column's ranks, its number of values and its number of tied pairs."""
    cdef Py_ssize_t column, start, stop, present, n = values.shape[1]
    cdef uint64_t low = (<uint64_t>1 << bits_to_index(n)) - 1
    cdef uint64_t *keys
    cdef int32_t *out
    with nogil:
        for column in range(values.shape[0]):
            keys, out = &sorted_keys[column, 0], &ranks[column, 0]
            present = n
            while present and (keys[present - 1] | low) == GAP:
                present -= 1
                out[keys[present] & low] = -1
            observed[column], tied[column] = present, 0
            start = 0
            while start < present:
                stop = start + 1
                while stop < present and (keys[stop] ^ keys[start]) <= low:
                    stop += 1
                if stop == start + 1:
                    out[keys[start] & low] = <int32_t>start
                else:
                    tied[column] += rank_run(
                        <const char *>&values[column, 0], values.strides[1], keys, start, stop,
                        low, out)
                start = stop
