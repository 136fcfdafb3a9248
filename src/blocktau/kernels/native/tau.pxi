# Converts counts of pairs to tau. Every unweighted kernel uses this, so all agree bit for bit.

cdef inline double tau_of(double score, int64_t overlap, int64_t tied_x, int64_t tied_y,
                          bint tau_b, int64_t min_periods) noexcept nogil:
    cdef int64_t pairs = overlap * (overlap - 1) >> 1
    if overlap < min_periods:
        return NAN
    if not tau_b:
        return score / pairs
    if tied_x == pairs or tied_y == pairs:
        return NAN
    if tied_x == tied_y:
        return score / (pairs - tied_x)
    return score / sqrt(<double>(pairs - tied_x) * <double>(pairs - tied_y))
