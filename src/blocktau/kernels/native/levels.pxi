# Ranks a column that has few distinct values, its levels, by counting each in a small hash table.

cdef enum:
    MOST_LEVELS = 32
    SLOTS = 256
    SIDE_BY_SIDE = 16  # columns that are read together, since they may share their cache lines
    ROWS_TOGETHER = 128


cdef extern from *:
    """#define prefetch(address) __builtin_prefetch(address)"""
    void prefetch(const void *address) nogil


cdef struct Summary:
    int64_t observed, tied, levels  # as in the class Ranks


cdef struct Levels:
    uint64_t bits[SLOTS]
    int32_t counts[SLOTS]
    uint8_t used[MOST_LEVELS + 1]
    int n_used  # MOST_LEVELS + 1 once there are too many


cdef inline void no_levels(Levels *levels) noexcept nogil:
    memset(levels.counts, 0, sizeof(levels.counts))
    levels.n_used = 0


cdef void count_levels(Levels *levels, const char *values, Py_ssize_t stride, Py_ssize_t count,
                       int32_t *slots) noexcept nogil:
    """Count some more values, and note the slot of each. Stop if there are too many levels."""
    cdef uint64_t bits
    cdef uint8_t slot
    cdef Py_ssize_t k
    for k in range(count):
        memcpy(&bits, values + k * stride, 8)
        prefetch(<const void *>(<uintptr_t>values + (k + ROWS_TOGETHER) * stride))
        # With this factor, NaN and the whole numbers from -3 to 32 all get different slots.
        slot = <uint8_t>(((bits ^ (bits >> 32)) * 0x1027c4d1c386bbc5ULL) >> 56)
        while levels.counts[slot] and levels.bits[slot] != bits:
            slot = <uint8_t>(slot + 1)
        if not levels.counts[slot]:
            levels.bits[slot], levels.used[levels.n_used] = bits, slot
            levels.n_used += 1
            if levels.n_used > MOST_LEVELS:
                return
        levels.counts[slot] += 1
        slots[k] = slot


cdef Summary rank_levels(const Levels *levels, int32_t *slots, Py_ssize_t n) noexcept nogil:
    """Replace each slot by its rank. Two slots may be one level: 0.0 and -0.0 are equal."""
    cdef int32_t rank_of[SLOTS]
    cdef double values[MOST_LEVELS]
    cdef int32_t rank, count
    cdef int64_t untied = 0, observed = 0
    cdef int k, j, found = 0
    cdef Py_ssize_t row
    for k in range(levels.n_used):
        memcpy(values + k, levels.bits + levels.used[k], 8)
    for k in range(levels.n_used):
        rank, count = -1, levels.counts[levels.used[k]]
        if values[k] == values[k]:
            rank = 0
            for j in range(levels.n_used):
                rank += levels.counts[levels.used[j]] * (values[j] < values[k])
            untied += <int64_t>rank * count
            observed += count
            found += 1
        rank_of[levels.used[k]] = rank
    for row in range(n):
        slots[row] = rank_of[slots[row]]
    return Summary(observed, observed * (observed - 1) // 2 - untied, max(found, 1))
