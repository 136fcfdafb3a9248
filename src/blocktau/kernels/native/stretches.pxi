# Sums over stretches of rows, from which their serial dependence is measured.

def stretch_sums(const double[:, ::1] terms, const double[::1] squares, double[:, ::1] sums,
                 double[::1] fourth_powers):
    """Cut each series into stretches with equal sums of squares, and add its terms to `sums`.

    `squares` holds each series' sum of squares. A series in which that is zero or NaN is skipped.
    """
    cdef Py_ssize_t a, row, stretch, count = sums.shape[1]
    cdef double term, square, step, end, so_far, total, fourth
    with nogil:
        for a in range(terms.shape[0]):
            if not squares[a] > 0:
                continue
            step = end = squares[a] / count
            stretch, so_far, total, fourth = 0, 0, 0, 0
            for row in range(terms.shape[1]):
                term = terms[a, row]
                square = term * term
                while so_far + square / 2 > end and stretch < count - 1:
                    sums[a, stretch], total = total, 0
                    stretch += 1
                    end += step
                total += term
                so_far += square
                fourth += square * square
            sums[a, stretch], fourth_powers[a] = total, fourth


def centre_ranks(const int32_t[:, ::1] ranks, Py_ssize_t count, double[:, ::1] scores,
                 double[::1] shares, double[::1] sizes):
    """Fill `scores` with each column's ranks less their mean, and with zero at a gap.

    `shares` gets the share of each column's variance that lies between `count` equal stretches of
    its values. To `sizes` is added each score's absolute value, less the mean of its column's.
    """
    cdef Py_ssize_t a, row, stretch, seen, start, end, observed, n = ranks.shape[1]
    cdef int64_t total
    cdef double mean, score, running, between, squares, size
    with nogil:
        for a in range(ranks.shape[0]):
            total = observed = 0
            for row in range(n):
                observed += ranks[a, row] >= 0
                total += max(ranks[a, row], 0)
            mean = total / <double>max(observed, 1)
            for row in range(n):
                scores[a, row] = (ranks[a, row] >= 0) * (ranks[a, row] - mean)
            between = squares = size = 0
            row = seen = 0
            for stretch in range(count):
                start, end, running = seen, observed * (stretch + 1) // count, 0
                while seen < end:
                    score = scores[a, row]
                    running += score
                    squares += score * score
                    size += fabs(score)
                    seen += ranks[a, row] >= 0
                    row += 1
                between += running * running / max(end - start, 1)
            shares[a] = between / squares if squares > 0 else 0
            size /= max(observed, 1)
            for row in range(n):
                sizes[row] += fabs(scores[a, row]) - (ranks[a, row] >= 0) * size
