# Sums of taus by block, and their means. `sums` is (2, points, K, K): the total of the defined
# taus, and their number. A pair counts in its block (k, l) and in (l, k).

cdef inline void add_to_block(double[:, :, :, ::1] sums, Py_ssize_t point, Py_ssize_t one,
                              Py_ssize_t other, double total, double count) noexcept nogil:
    sums[0, point, one, other] += total
    sums[0, point, other, one] += total
    sums[1, point, one, other] += count
    sums[1, point, other, one] += count


def add_listed_taus(const double[:, :] taus, const Py_ssize_t[::1] first,
                    const Py_ssize_t[::1] second, const Py_ssize_t[::1] codes,
                    double[:, :, :, ::1] sums):
    """`taus` is (points, pairs), and `codes` has the group of every column."""
    cdef Py_ssize_t point, k
    with nogil:
        for point in range(taus.shape[0]):
            for k in range(taus.shape[1]):
                if taus[point, k] == taus[point, k]:
                    add_to_block(sums, point, codes[first[k]], codes[second[k]], taus[point, k], 1)


def add_panel_taus(const double[:, :, :] taus, const Py_ssize_t[::1] rows,
                   const Py_ssize_t[::1] columns, bint symmetric, const Py_ssize_t[::1] codes,
                   double[:, :, :, ::1] sums):
    """`taus` is (points, rows, columns). It is fastest if the columns of a group are adjacent."""
    cdef Py_ssize_t point, a, b, group, width = taus.shape[2]
    cdef double total, count
    with nogil:
        for point in range(taus.shape[0]):
            for a in range(taus.shape[1]):
                b = a + 1 if symmetric else 0
                while b < width:
                    group, total, count = codes[columns[b]], 0, 0
                    while b < width and codes[columns[b]] == group:
                        if taus[point, a, b] == taus[point, a, b]:
                            total += taus[point, a, b]
                            count += 1
                        b += 1
                    add_to_block(sums, point, codes[rows[a]], group, total, count)


def divide_sums(const double[:, :, :, ::1] sums, const uint8_t[:, ::1] wanted, double[:, :, ::1] means):
    """A block that is not wanted, or has no tau, gets NaN. Rounding must not pass 1 or -1."""
    cdef Py_ssize_t point, a, b
    for point in range(means.shape[0]):
        for a in range(means.shape[1]):
            for b in range(means.shape[2]):
                if wanted[a, b] and sums[1, point, a, b] > 0:
                    means[point, a, b] = sums[0, point, a, b] / sums[1, point, a, b]
                    if fabs(means[point, a, b]) > 1:
                        means[point, a, b] = copysign(1, means[point, a, b])
                else:
                    means[point, a, b] = NAN


def spread_means(const double[:, :, :] means, const uint8_t[:, ::1] wanted,
                 const Py_ssize_t[::1] codes, double[:, :, :] out):
    """Write each wanted block's mean into all its entries of the (points, p, p) matrices."""
    cdef Py_ssize_t point, a, b
    with nogil:
        for point in range(out.shape[0]):
            for a in range(out.shape[1]):
                for b in range(out.shape[2]):
                    if wanted[codes[a], codes[b]]:
                        out[point, a, b] = means[point, codes[a], codes[b]]
