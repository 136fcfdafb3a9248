# Updates the sums of a rolling tau matrix as rows enter and leave the window.

cdef void count_overlap(const double *row, Py_ssize_t stride, int32_t sign, int32_t *present,
                        int32_t[:, ::1] overlap) noexcept nogil:
    cdef Py_ssize_t a, b, p = overlap.shape[0]
    cdef int32_t *counts
    for a in range(p):
        present[a] = sign if row[a * stride] == row[a * stride] else 0
    for a in range(p):
        counts = &overlap[a, 0]
        if present[a]:
            for b in range(a, p):
                counts[b] += present[b]


def advance(str simd, const double[:, ::1] rows, Py_ssize_t newest, Py_ssize_t count,
            Py_ssize_t end, Py_ssize_t reach, bint tau_b, double[:, :, ::1] sums,
            int32_t[:, ::1] overlap, const double[::1] by_byte, const double[:, ::1] by_word,
            double decay, double tolerance):
    """Add `count` new observations to the sums.

    `rows` holds one variable in each row, with its observations newest first from `newest` to
    `end`. If `decay` is 1, the observation that leaves the window of length `reach` is subtracted.
    Otherwise its weight is already negligible.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t at, others, p = rows.shape[0], stride = rows.shape[1]
    cdef Scratch scratch = Scratch()
    cdef uint64_t *planes = <uint64_t *>scratch.take(
        3 * p * round_up(min(reach, end - newest), 256) // 8)
    cdef ColumnTotals *totals = <ColumnTotals *>scratch.take(p * sizeof(ColumnTotals))
    cdef int32_t *present = <int32_t *>scratch.take(4 * p)
    cdef Sums state = Sums(&sums[0, 0, 0], &sums[1, 0, 0], &sums[2, 0, 0], p, tau_b)
    cdef Decay weights = Decay(&by_byte[0], &by_word[0, 0], &by_word[1, 0], 0, decay**2, tolerance)
    cdef const double *row
    for at in range(8):
        weights.whole_word += by_byte[256 * at + 255]
    with nogil:
        for at in range(newest + count - 1, newest - 1, -1):
            row, others = &rows[0, at], min(reach, end - at) - 1
            loops.add_row(&state, row, row + 1, stride, <int>others, 1,
                          &weights if decay < 1 else NULL, planes, totals)
            count_overlap(row, stride, 1, present, overlap)
            if at + reach < end:
                count_overlap(row + reach, stride, -1, present, overlap)
                if decay == 1:
                    loops.add_row(&state, row + reach, row + 1, stride, <int>others, -1, NULL,
                                  planes, totals)


def sums_to_taus(const double[:, :, ::1] sums, const int32_t[:, ::1] overlap, int64_t min_periods,
                 double[:, ::1] out):
    cdef Py_ssize_t a, b, strip, p = out.shape[0]
    cdef double x, y, tau
    with nogil:
        for a in range(p):
            for b in range(a, p):
                x, y = sums[1, a, b], sums[2, a, b]
                if overlap[a, b] < min_periods or x <= 0 or y <= 0:
                    tau = NAN
                elif a == b:
                    tau = 1
                else:
                    if x != y:
                        x = sqrt(x * y) if min(x, y) > 1e-150 else sqrt(x) * sqrt(y)
                    tau = max(-1.0, min(1.0, sums[0, a, b] / x))
                out[a, b] = tau
        for strip in range(0, p, 16):  # sixteen rows at a time, so that whole cache lines are used
            for b in range(strip, p):
                for a in range(strip, min(b, strip + 16)):
                    out[b, a] = out[a, b]
