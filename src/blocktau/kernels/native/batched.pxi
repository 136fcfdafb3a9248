# The steps of batched.py on either side of its matrix products.

def weighted_signs(const double[:, :] rows, Py_ssize_t first_lag, const float[:, ::1] roots,
                   float[:, :, ::1] out):
    """Fill out[column, new, lag] with the root times the sign of a new row less an older one.

    `rows` holds one variable in each row, newest first and without a stride. The sign is 0 where
    either value is NaN.
    """
    cdef Py_ssize_t column, new, lag
    cdef const double *older
    cdef const float *root
    cdef float *signs
    cdef double value
    with nogil:
        for column in range(out.shape[0]):
            for new in range(out.shape[1]):
                value, older = rows[column, new], &rows[column, new + first_lag]
                root, signs = &roots[new, 0], &out[column, new, 0]
                for lag in range(out.shape[2]):
                    signs[lag] = root[lag] * <float>(
                        (1.0 if value > older[lag] else 0.0) - (1.0 if value < older[lag] else 0.0))


def add_to_sums(const Py_ssize_t[::1] columns, const float[:, ::1] scores,
                const float[:, ::1] untied, const Py_ssize_t[::1] patterns, double factor,
                double[:, :, ::1] sums):
    """Add to the sums of each pair that involves one of `columns`, which are in rising order.

    `scores` has a row for each of those. untied[g, a] is the weight of the pairs of rows that are
    untied in column a, and present in the columns whose pattern of gaps is g.
    """
    cdef Py_ssize_t k, a, b, listed, p = sums.shape[1]
    cdef const float *shared
    with nogil:
        for k in range(columns.shape[0]):
            a, listed = columns[k], 0
            shared = &untied[patterns[a], 0]
            for b in range(a if k < a else 0):
                if b == columns[listed]:
                    listed += 1
                else:
                    sums[0, b, a] += factor * scores[k, b]
                    sums[1, b, a] += factor * shared[b]
                    sums[2, b, a] += factor * untied[patterns[b], a]
            for b in range(a, p):
                sums[0, a, b] += factor * scores[k, b]
            for b in range(a, p):
                sums[1, a, b] += factor * untied[patterns[b], a]
            for b in range(a, p):
                sums[2, a, b] += factor * shared[b]


def count_overlaps(const double[:, :] rows, int32_t sign, int32_t[:, ::1] overlap):
    """Count the observations that enter or leave. `rows` holds one variable in each row."""
    cdef Scratch scratch = Scratch()
    cdef int32_t *present = <int32_t *>scratch.take(4 * rows.shape[0])
    cdef Py_ssize_t at
    with nogil:
        for at in range(rows.shape[1]):
            count_overlap(&rows[0, at], rows.strides[0] // 8, sign, present, overlap)
