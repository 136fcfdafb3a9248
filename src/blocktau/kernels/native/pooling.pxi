# Jackknife terms of whole blocks, with their pairs of columns pooled. See kernels/pooling.py.

cdef enum:
    RUNS_IN_CACHE = 7 * POOL_TILE


cdef void add_products(const Loops *loops, const int16_t *sums, int count, const Py_ssize_t[::1] owners,
                       const Py_ssize_t[:, ::1] place, double *scores) noexcept nogil:
    cdef Py_ssize_t top, u, v, a, b, k, block, runs = owners.shape[0]
    cdef double *targets[POOL_TILE * POOL_TILE]
    cdef double times[POOL_TILE * POOL_TILE]
    cdef bint wanted
    for top from 0 <= top < runs by RUNS_IN_CACHE:
        for v from top <= v < runs by POOL_TILE:
            for u from top <= u < min(v + 1, top + RUNS_IN_CACHE) by POOL_TILE:
                wanted = False
                for k in range(POOL_TILE * POOL_TILE):
                    a, b, targets[k] = u + k // POOL_TILE, v + k % POOL_TILE, NULL
                    block = place[owners[a], owners[b]] if a <= b < runs else -1
                    times[k] = 2 if block >= 0 and a < b and owners[a] == owners[b] else 1
                    if block >= 0:
                        targets[k], wanted = scores + block * PATCH_WIDTH, True
                if wanted:
                    loops.multiply_sums(
                        sums + u * POOL_STRIDE, sums + v * POOL_STRIDE, count, targets, times)


cdef inline double sum_of(const double *values, Py_ssize_t n) noexcept nogil:
    """Sum with four independent accumulators, so that the additions overlap in the pipeline."""
    cdef double a = 0, b = 0, c = 0, d = 0
    cdef Py_ssize_t i
    for i in range(0, n - 3, 4):
        a, b, c, d = a + values[i], b + values[i + 1], c + values[i + 2], d + values[i + 3]
    for i in range(n - n % 4, n):
        a += values[i]
    return (a + b) + (c + d)


def pooled_scores(str simd, const int16_t[:, ::1] low, const int16_t[:, ::1] high,
                  const Py_ssize_t[::1] starts, const Py_ssize_t[::1] owners,
                  const Py_ssize_t[:, ::1] place, int step, int first, int last, double[:, ::1] out):
    """Fill out[block, first:last] with each observation's sum of sign products in the block.

    The sum is over ordered pairs of columns. Columns come in runs that begin at `starts`, and
    `owners` gives each run's group. `place` gives the block of two groups, or -1. The sum of the
    products of `step` rows must fit in 16 bits.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t u, block, runs = owners.shape[0], n = out.shape[1]
    cdef Scratch scratch = Scratch()
    cdef size_t size = 2 * round_up(runs, POOL_TILE) * POOL_STRIDE
    cdef int16_t *sums = <int16_t *>scratch.take(size)
    cdef double *scores = <double *>scratch.take(8 * out.shape[0] * PATCH_WIDTH)
    cdef int strip, row, count
    with nogil:
        memset(sums, 0, size)
        for strip from first <= strip < last by PATCH_WIDTH:
            memset(scores, 0, 8 * out.shape[0] * PATCH_WIDTH)
            row = 0
            while row < n:
                count = <int>min(<Py_ssize_t>step, n - row)
                for u in range(runs):
                    loops.sum_signs(&low[starts[u], 0], &high[starts[u], 0], low.shape[1],
                                    <int>(starts[u + 1] - starts[u]), strip, row, count,
                                    sums + u * POOL_STRIDE)
                add_products(loops, sums, count, owners, place, scores)
                row += count
            for block in range(out.shape[0]):
                memcpy(&out[block, strip], scores + block * PATCH_WIDTH,
                       8 * min(<Py_ssize_t>PATCH_WIDTH, n - strip))


def centre_scores(double[:, ::1] scores, const Py_ssize_t[:, ::1] blocks, const double[:, :, ::1] parts,
                  const double[::1] factors):
    """Turn scores into terms, in place. `parts` is (groups, 4, n), as `margins` gives it."""
    cdef Py_ssize_t block, i, n = scores.shape[1]
    cdef Scratch scratch = Scratch()
    cdef double *expected = <double *>scratch.take(8 * n)
    cdef const double *x
    cdef const double *y
    cdef double *score
    cdef double own, weight, mean, factor
    with nogil:
        for block in range(blocks.shape[0]):
            x, y, score = &parts[blocks[block, 0], 0, 0], &parts[blocks[block, 1], 0, 0], &scores[block, 0]
            own = x == y
            for i in range(n):
                score[i] -= own * x[2 * n + i]
                expected[i] = (x[i] * y[n + i] + y[i] * x[n + i]) / 2 - own * x[3 * n + i]
            mean = factor = 0  # a block may have no pair of pooled columns
            if factors[block] > 0:
                weight = sum_of(expected, n)
                mean, factor = sum_of(score, n) / weight, factors[block] / weight / weight
            for i in range(n):
                score[i] = factor * (score[i] - mean * expected[i])
