# Tau-a as the paper's software computes it, starting afresh for each pair. The timing figures
# compare with these. They take finite values without ties.

cdef struct Point:
    double x, y


cdef int compare_points(const void *a, const void *b) noexcept nogil:
    cdef double first = (<const Point *>a).x, second = (<const Point *>b).x
    return (first > second) - (first < second)


cdef int64_t merge_sort(double *values, double *spare, Py_ssize_t n) noexcept nogil:
    """Sort, and return the number of inversions."""
    if n < 2:
        return 0
    cdef Py_ssize_t half = n // 2, left = 0, right = half, place
    cdef int64_t swaps = merge_sort(values, spare, half)
    swaps += merge_sort(values + half, spare, n - half)
    for place in range(n):
        if right == n or (left < half and values[left] <= values[right]):
            spare[place] = values[left]
            left += 1
        else:
            spare[place] = values[right]
            right += 1
            swaps += half - left
    memcpy(values, spare, 8 * n)
    return swaps


def sorted_pair_by_pair(const double[:, ::1] columns, const Py_ssize_t[:] first,
                        const Py_ssize_t[:] second, double[::1] out):
    """Knight's O(n log n) method: sort by x, then count the inversions of y."""
    cdef Py_ssize_t pair, row, n = columns.shape[1]
    cdef Scratch scratch = Scratch()
    cdef Point *points = <Point *>scratch.take(sizeof(Point) * n)
    cdef double *y = <double *>scratch.take(16 * n)
    with nogil:
        for pair in range(first.shape[0]):
            for row in range(n):
                points[row].x, points[row].y = columns[first[pair], row], columns[second[pair], row]
            qsort(points, n, sizeof(Point), compare_points)
            for row in range(n):
                y[row] = points[row].y
            out[pair] = 1 - 4.0 * merge_sort(y, y + n, n) / (n * (n - 1.0))


def summed_pair_by_pair(const double[:, ::1] columns, const Py_ssize_t[:] first,
                        const Py_ssize_t[:] second, const double[:, ::1] weights,
                        double[:, ::1] out):
    """The weighted double sum over i < j, once for each pair and point."""
    cdef Py_ssize_t pair, point, i, j, n = columns.shape[1]
    cdef const double *x
    cdef const double *y
    cdef const double *w
    cdef double total, along
    with nogil:
        for pair in range(first.shape[0]):
            x, y = &columns[first[pair], 0], &columns[second[pair], 0]
            for point in range(weights.shape[0]):
                w, total = &weights[point, 0], 0
                for i in range(n):
                    along = 0
                    for j in range(i):
                        along += copysign(w[j], (x[i] - x[j]) * (y[i] - y[j]))
                    total += w[i] * along
                out[pair, point] = total
