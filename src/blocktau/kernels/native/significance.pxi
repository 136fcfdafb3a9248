# The null distribution of a pair's score, which depends on the number of common observations and on
# the ties among them.

def overlap_ties(const int32_t[:, ::1] ranks, const Py_ssize_t[::1] rows,
                 const Py_ssize_t[::1] columns, double[:, :, :] out):
    """Fill `out` with each pair's number of common observations, and two sums over its ties.

    The sums are of t (t - 1) and t (t - 1) (t - 2), over the sizes t of the groups of ties that the
    column in `rows` has among those observations. The last axis of `out` must be contiguous.
    """
    cdef Py_ssize_t a, b, row, start, size, n = ranks.shape[1], width = columns.shape[0]
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef uint8_t *present = <uint8_t *>scratch.take(n * width)
    cdef int32_t *count = <int32_t *>scratch.take(4 * width)
    cdef int32_t *observed = <int32_t *>scratch.take(4 * width)
    cdef const int32_t *column
    cdef double *pairs
    cdef double *triples
    cdef double t
    with nogil:
        for b in range(width):
            column, observed[b] = &ranks[columns[b], 0], 0
            for row in range(n):
                present[row * width + b] = column[row] >= 0
                observed[b] += column[row] >= 0
        for a in range(rows.shape[0]):
            column, size = &ranks[rows[a], 0], 0
            for row in range(n):
                walk.row[size] = <int32_t>row
                size += column[row] < 0
            count_rows(present, width, walk.row, size, count)
            pairs, triples = &out[1, a, 0], &out[2, a, 0]
            for b in range(width):
                out[0, a, b], pairs[b], triples[b] = observed[b] - count[b], 0, 0
            lead_with(&walk, column, False)
            start = 0
            while start < walk.present:
                size = walk.taken[start]
                if size > 1:
                    count_rows(present, width, walk.order + start, size, count)
                    for b in range(width):
                        t = count[b]
                        pairs[b] += t * (t - 1)
                        triples[b] += t * (t - 1) * (t - 2)
                start += size


cdef inline void count_rows(const uint8_t *present, Py_ssize_t width, const int32_t *rows,
                            Py_ssize_t size, int32_t *count) noexcept nogil:
    cdef Py_ssize_t k, b
    cdef const uint8_t *row
    memset(count, 0, 4 * width)
    for k in range(size):
        row = present + rows[k] * width
        for b in range(width):
            count[b] += row[b]


cdef inline double rank_skewness(double cubed_share) noexcept nogil:
    """Return the skewness of the midranks of a column with one group of ties at an extreme.

    `cubed_share` is the cube of that group's share of the observations.
    """
    cdef double variance = (1 - cubed_share) / 12
    return cubed_share * (1 - cbrt(cubed_share)) / 8 / (variance * sqrt(variance))


def normal_pvalues(const double[:, :] tau, const double[:, :, :] x, const double[:, :, :] y,
                   bint symmetric, double lopsided, double least_error, double most_skew,
                   double[:, ::1] pvalue, uint8_t[:, ::1] doubtful):
    """Compute two-sided p-values of tau-b, from both columns' `overlap_ties`.

    If `symmetric`, only those above the diagonal are filled. A pair is flagged `doubtful` if
    skewness makes the normal approximation of its tail poor.
    """
    cdef Py_ssize_t a, b
    cdef double n, pairs, triples, untied, variance, z, skew
    with nogil:
        for a in range(tau.shape[0]):
            for b in range(a + 1 if symmetric else 0, tau.shape[1]):
                n = x[0, a, b]
                pairs, triples = n * (n - 1), max(1.0, n * (n - 1) * (n - 2))
                untied = (pairs - x[1, a, b]) * (pairs - y[1, a, b])
                variance = untied / (2 * pairs) + (
                    (triples - x[2, a, b]) * (triples - y[2, a, b]) / (9 * triples))
                z = fabs(tau[a, b]) * sqrt(untied / variance) / 2
                pvalue[a, b] = erfc(z * M_SQRT1_2)
                if z > 0 and max(x[2, a, b], y[2, a, b]) > lopsided * triples:
                    skew = rank_skewness(x[2, a, b] / triples) * rank_skewness(y[2, a, b] / triples)
                    skew /= sqrt(n)
                    doubtful[a, b] = skew * z > most_skew and skew * z * z * z / 6 > least_error


cdef inline Py_ssize_t fewer_pairs(double tau, double pairs) noexcept nogil:
    """Without ties, return the smaller of the numbers of concordant and discordant pairs."""
    return <Py_ssize_t>((1 - fabs(tau)) * pairs / 2 + 0.5)


def tally_taus(const double[:, :] tau, bint symmetric, double pairs, int64_t[::1] counts):
    """Count the taus of columns without ties or gaps, by their `fewer_pairs`."""
    cdef Py_ssize_t a, b
    with nogil:
        for a in range(tau.shape[0]):
            for b in range(a + 1 if symmetric else 0, tau.shape[1]):
                counts[fewer_pairs(tau[a, b], pairs)] += 1


def look_up_taus(const double[:, ::1] tau, double pairs, const double[::1] table,
                 double[:, ::1] out):
    """Fill `out` with the entries of `table` at each tau's `fewer_pairs`."""
    cdef Py_ssize_t a, b
    with nogil:
        for a in range(tau.shape[0]):
            for b in range(tau.shape[1]):
                out[a, b] = table[fewer_pairs(tau[a, b], pairs)]


def tally_pvalues(const double[:, ::1] pvalue, bint symmetric, int shift, int64_t[::1] counts,
                  double[::1] low, double[::1] high):
    """Count p-values in bins by their leading bits, and keep each bin's least and greatest."""
    cdef Py_ssize_t a, b
    cdef uint64_t place
    cdef double value
    with nogil:
        for a in range(pvalue.shape[0]):
            for b in range(a + 1 if symmetric else 0, pvalue.shape[1]):
                value = pvalue[a, b]
                if 0 <= value <= 1:
                    value = fabs(value)
                    memcpy(&place, &value, 8)
                    place >>= shift
                    counts[place] += 1
                    low[place], high[place] = min(low[place], value), max(high[place], value)
