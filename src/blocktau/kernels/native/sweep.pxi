# Some rows of the sweep over a sorted covariate. See kernels/sweep.py.

def sweep_rows(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] first,
               const Py_ssize_t[::1] second, const Py_ssize_t[::1] bounds, const double[::1] z,
               const double[:, ::1] present, const double[:, ::1] shapes,
               const Py_ssize_t[:, ::1] rows, const Py_ssize_t[::1] events,
               const Py_ssize_t[::1] event_starts, Py_ssize_t start, Py_ssize_t stop,
               double[:, ::1] moments, double[:, ::1] scores, double[:, ::1] pairs):
    """Sweep the rows from `start` to `stop`. Lane k has the pairs bounds[k]:bounds[k + 1].

    `shapes` and `rows` hold the fields of each `SweptWindow`. The windows that end at row j, or
    leave it out, are events[event_starts[j]:event_starts[j + 1]].
    """
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t row, lane, k, w, n = ranks.shape[1]
    cdef Scratch scratch = Scratch()
    cdef Sweep sweep = Sweep(
        &z[0], &present[0, 0], <int32_t *>scratch.take(4 * SWEEP_LANES * n),
        <double *>scratch.take(8 * SWEEP_LANES * n), &moments[0, 0], n)
    cdef SweptWindow window
    with nogil:
        for row in range(start, stop):
            for lane in range(SWEEP_LANES):
                memset(sweep.sums + lane * n, 0, 4 * row)
            for lane in range(bounds.shape[0] - 1):
                for k in range(bounds[lane], bounds[lane + 1]):
                    loops.add_sign_products(
                        &ranks[first[k], 0], &ranks[second[k], 0], row, sweep.sums + lane * n)
            loops.add_moments(&sweep, row)
            for k in range(event_starts[row], event_starts[row + 1]):
                w = events[k]
                window = SweptWindow(
                    shapes[w, 0], shapes[w, 1], rows[w, 0], rows[w, 1], rows[w, 2], rows[w, 3])
                if row == window.left or row == window.right:
                    loops.leave_out_row(&sweep, &window, row, &scores[w, 0])
                if row == window.stop - 1:
                    loops.close_window(&sweep, &window, &scores[w, 0], &pairs[w, 0])
