# A panel of the matrix as a binary Gram product of packed signs.

cdef void narrow(const int32_t[:, ::1] ranks, const Py_ssize_t[::1] columns, int length,
                 Py_ssize_t stride, int16_t *out) noexcept nogil:
    cdef Py_ssize_t k, row
    cdef const int32_t *column
    for k in range(columns.shape[0]):
        column = &ranks[columns[k], 0]
        for row in range(length):
            out[k * stride + row] = <int16_t>column[row]
        memset(out + k * stride + length, 0, 2 * (stride - length))


def gram_scores(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] rows,
                const Py_ssize_t[::1] columns, bint symmetric, bint masked, int first, int last,
                double[:, ::1] out):
    """Fill `out` with the score over the pairs of observations j < i, for first <= i < last.

    Both sides of `out` are padded to whole tiles. If `symmetric`, only the upper tiles are filled.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef Py_ssize_t a, b, k, height = out.shape[0], width = out.shape[1]
    cdef Py_ssize_t offset = 0 if symmetric else height, slots = offset + width
    cdef Py_ssize_t stride = round_up(last, 32), span = PLANE_BYTES * (2 if masked else 1)
    cdef Scratch scratch = Scratch()
    cdef int16_t *narrowed = <int16_t *>scratch.take(2 * slots * stride)
    cdef uint8_t *planes = <uint8_t *>scratch.take(slots * span)
    cdef uint8_t *theirs = planes + offset * span
    cdef int start = first, stop, size
    cdef void (*tile)(const uint8_t *, const uint8_t *, int, double *, Py_ssize_t) noexcept nogil
    # Without ties, the score is all pairs less twice the discordant ones.
    cdef double base = 0 if masked else (last * (last - 1.0) - first * (first - 1.0)) / 2
    with nogil:
        for a in range(height):
            for b in range(width):
                out[a, b] = base
        narrow(ranks, columns, last, stride, narrowed + offset * stride)
        memset(theirs + columns.shape[0] * span, 0, (width - columns.shape[0]) * span)
        if not symmetric:
            narrow(ranks, rows, last, stride, narrowed)
            memset(planes + rows.shape[0] * span, 0, (height - rows.shape[0]) * span)

        while start < last:
            stop, size = start, 0
            while stop < last and size + (stop + 7) // 8 <= CHUNK_BYTES:
                size += (stop + 7) // 8
                stop += 1
            if size < CHUNK_STEP * 3 // 4 and not masked:
                tile, size = loops.short_tile, <int>round_up(size, 8)
            else:
                tile = loops.masked_gram_tile if masked else loops.gram_tile
                size = <int>round_up(size, CHUNK_STEP)
            for k in range(slots):
                if k < rows.shape[0] or offset <= k < offset + columns.shape[0]:
                    loops.pack_signs(narrowed + k * stride, start, stop, size, planes + k * span,
                                     planes + k * span + PLANE_BYTES if masked else NULL)
            for a in range(height // TILE):
                for b in range(a if symmetric else 0, width // TILE):
                    tile(planes + a * TILE * span, theirs + b * TILE * span, size,
                         &out[a * TILE, b * TILE], width)
            start = stop


def shared_counts(str simd, const int32_t[:, ::1] ranks, const Py_ssize_t[::1] rows,
                  const Py_ssize_t[::1] columns, int32_t[:, ::1] overlap, int32_t[:, ::1] tied):
    """Count each pair's common observations, and the tied pairs of its row column among them.

    The width of both outputs is padded to a multiple of 32, and `tied` must start at zero.
    """
    cdef const Loops *loops = loops_of(simd)
    cdef int n = <int>ranks.shape[1], width = <int>overlap.shape[1], row, gaps, start, size
    cdef Scratch scratch = Scratch()
    cdef Walk walk = new_walk(scratch, n)
    cdef int16_t *present = <int16_t *>scratch.take(2 * <size_t>n * width)
    cdef int16_t *count = <int16_t *>scratch.take(2 * width)
    cdef int32_t *observed = <int32_t *>scratch.take(4 * width)
    cdef const int32_t *column
    cdef Py_ssize_t a, b
    with nogil:
        memset(present, 0, 2 * <size_t>n * width)
        for b in range(columns.shape[0]):
            column, observed[b] = &ranks[columns[b], 0], 0
            for row in range(n):
                present[row * width + b] = column[row] >= 0
                observed[b] += column[row] >= 0
        for a in range(rows.shape[0]):
            column, gaps = &ranks[rows[a], 0], 0
            for row in range(n):
                walk.row[gaps] = row
                gaps += column[row] < 0
            loops.count_present(present, width, walk.row, gaps, count, NULL)
            for b in range(columns.shape[0]):
                overlap[a, b] = observed[b] - count[b]
            lead_with(&walk, column, False)
            start = 0
            while start < walk.present:
                size = walk.taken[start]
                if size > 1:
                    loops.count_present(present, width, walk.order + start, size, count, &tied[a, 0])
                start += size


def scores_to_taus(double[:, :] scores, const int32_t[:, :] overlap, const int32_t[:, :] tied_x,
                   const int32_t[:, :] tied_y, bint symmetric, bint tau_b, int64_t min_periods):
    """Normalise a panel in place. If `symmetric`, only its upper triangle."""
    cdef Py_ssize_t a, b
    with nogil:
        for a in range(scores.shape[0]):
            for b in range(a if symmetric else 0, scores.shape[1]):
                scores[a, b] = tau_of(
                    scores[a, b], overlap[a, b], tied_x[a, b], tied_y[a, b], tau_b, min_periods)


def mirror(double[:, :] square):
    """Copy the upper triangle into the lower."""
    cdef Py_ssize_t a, b
    with nogil:
        for a in range(square.shape[0]):
            for b in range(a):
                square[a, b] = square[b, a]
