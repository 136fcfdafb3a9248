# Pairs of columns with few levels, from their contingency tables. See kernels/tables.py.
# `bits` is (chunks, planes, PLANE_BYTES), and a chunk of a plane has a bit for each of its rows.

def pack_levels(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] columns,
                const int64_t[::1] observed, const int64_t[::1] starts, uint8_t[:, :, ::1] bits,
                int64_t[::1] sizes):
    """Fill the planes starts[k]:starts[k + 1] of each column, and count the rows in each.

    A plane marks the rows above a level. In a column with gaps, the first marks all its values.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t k, plane, chunk, n = ranks.shape[1]
    cdef int32_t rank
    with nogil:
        for k in range(columns.shape[0]):
            rank = -1 if observed[k] < n else 0
            for plane in range(starts[k], starts[k + 1]):
                sizes[plane] = 0
                for chunk in range(bits.shape[0]):
                    sizes[plane] += loops.pack_above(
                        &ranks[columns[k], chunk * CHUNK_BITS],
                        <int>min(<Py_ssize_t>CHUNK_BITS, n - chunk * CHUNK_BITS), rank,
                        &bits[chunk, plane, 0])
                rank = <int32_t>(observed[k] - sizes[plane])  # the next level's


cdef struct Planes:
    const int64_t *sizes
    int count
    bint has_gaps


cdef inline Counts counts_of_table(Planes x, Planes y, const double *differing, Py_ssize_t stride,
                                   int64_t n) noexcept nogil:
    """`differing` holds, for two planes, -2 times the number of rows that just one of them marks."""
    # reach[k][l] is the number of shared rows with x at level k or above, and y at level l or above.
    cdef int64_t reach[MOST_LEVELS + 1][MOST_LEVELS + 1]
    cdef int k, l, top = not x.has_gaps, left = not y.has_gaps
    cdef int height = top + x.count, width = left + y.count
    cdef int64_t size
    cdef Counts counts = Counts(0, 0, 0, 0)
    reach[0][0] = n
    for l in range(y.count):
        reach[0][left + l] = y.sizes[l]
    for k in range(x.count):
        reach[top + k][0] = x.sizes[k]
        for l in range(y.count):
            reach[top + k][left + l] = (
                2 * (x.sizes[k] + y.sizes[l]) + <int64_t>differing[k * stride + l]) >> 2
    counts.overlap = reach[0][0]
    for k in range(height):
        reach[k][width] = 0
        size = reach[k][0] - (reach[k + 1][0] if k + 1 < height else 0)
        counts.tied_x += size * (size - 1) >> 1
    for l in range(width):
        size = reach[0][l] - reach[0][l + 1]
        counts.tied_y += size * (size - 1) >> 1
    for k in range(height - 1):
        for l in range(width):  # a cell's rows, times those with a larger x and a larger or smaller y
            size = reach[k][l] - reach[k][l + 1] - reach[k + 1][l] + reach[k + 1][l + 1]
            counts.score += size * (reach[k + 1][l + 1] - (reach[k + 1][0] - reach[k + 1][l]))
    return counts


cdef class PackedLevels:
    """A view of the arrays of `pack_levels`."""
    cdef const int64_t[::1] observed, starts, sizes
    cdef const uint8_t[:, :, ::1] bits

    def __init__(self, observed, starts, bits, sizes):
        self.observed, self.starts, self.bits, self.sizes = observed, starts, bits, sizes

    cdef inline Planes planes(self, Py_ssize_t k, int64_t n) noexcept nogil:
        return Planes(&self.sizes[0] + self.starts[k], <int>(self.starts[k + 1] - self.starts[k]),
                      self.observed[k] < n)


def table_taus(str simd, int64_t n, PackedLevels x, PackedLevels y, bint tau_b, int64_t min_periods,
               double[:, ::1] out):
    """Fill `out` with the taus. If x is y, only above the diagonal."""
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t a, b, chunk, height = x.bits.shape[1], width = y.bits.shape[1]
    cdef Scratch scratch = Scratch()
    cdef double *differing = <double *>scratch.take(8 * height * width)
    cdef bint symmetric = x is y
    cdef int size
    cdef Counts counts
    with nogil:
        memset(differing, 0, 8 * height * width)
        for chunk in range(x.bits.shape[0]):
            size = <int>(round_up(min(<int64_t>CHUNK_BITS, n - chunk * CHUNK_BITS), 8 * CHUNK_STEP) // 8)
            for a in range(height // TILE):
                for b in range(a if symmetric else 0, width // TILE):
                    loops.gram_tile(&x.bits[chunk, a * TILE, 0], &y.bits[chunk, b * TILE, 0], size,
                                    differing + (a * width + b) * TILE, width)
        for a in range(out.shape[0]):
            for b in range(a + 1 if symmetric else 0, out.shape[1]):
                counts = counts_of_table(
                    x.planes(a, n), y.planes(b, n), differing + x.starts[a] * width + y.starts[b],
                    width, n)
                out[a, b] = tau_of(
                    counts.score, counts.overlap, counts.tied_x, counts.tied_y, tau_b, min_periods)
