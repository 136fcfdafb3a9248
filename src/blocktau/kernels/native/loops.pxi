# The table of inner loops for each instruction set.

cdef extern from "simd/simd.h" nogil:
    enum:
        TILE, CHUNK_BYTES, CHUNK_STEP, PLANE_BYTES, PATCH_ROWS, PATCH_WIDTH, PATCH, LANES

    ctypedef struct Counts:
        int64_t score, tied_x, tied_y

    ctypedef struct WeightedCounts:
        double score[LANES]
        double untied_x[LANES]
        double untied_y[LANES]
        double all[LANES]

    ctypedef struct Sums:
        double *score
        double *scale_x
        double *scale_y
        Py_ssize_t p
        int tau_b

    ctypedef struct Decay:
        const double *byte
        const double *word
        const double *rest
        double whole_word, pair, tolerance

    ctypedef struct ColumnTotals:
        pass

    ctypedef struct Loops:
        void pack_signs(const int16_t *, int, int, int, uint8_t *, uint8_t *) nogil
        void gram_tile(const uint8_t *, const uint8_t *, int, double *, Py_ssize_t) nogil
        void masked_gram_tile(const uint8_t *, const uint8_t *, int, double *, Py_ssize_t) nogil
        int64_t count_distinct(const int32_t *, int32_t, void *) nogil
        Counts count_tied(
            const int32_t *, const int32_t *, int32_t, int32_t, void *, int32_t *, double *) nogil
        void count_weighted(
            const int32_t *, const int32_t *, const int32_t *, int32_t, int, const double *, int,
            double *, WeightedCounts *, double *) nogil
        void count_present(const int16_t *, int, const int32_t *, int, int16_t *, int32_t *) nogil
        void add_signs(const int16_t *, const int16_t *, int, double, double *) nogil
        void weigh_patch(
            const double *, const double *, const double *, Py_ssize_t, int, int, int, double,
            double *, double *) nogil
        void add_row(
            const Sums *, const double *, const double *, Py_ssize_t, int, double, const Decay *,
            uint64_t *, ColumnTotals *) nogil
        uint64_t popcount_in_registers(uint64_t, int64_t) nogil

    const Loops *portable_loops()
    const Loops *avx2_loops()
    const Loops *avx512_loops()
    size_t tree_bytes(int32_t n)

GRAM_TILE = TILE
GRAM_MAX_ROWS = 8 * CHUNK_BYTES
STRIP_WIDTH = PATCH_WIDTH
MAX_LANES = LANES


cdef const Loops *loops_of(str simd):
    if simd == "avx512":
        return avx512_loops()
    return avx2_loops() if simd == "avx2" else portable_loops()


def supports(str simd):
    """Whether this CPU has every feature that the named loops use."""
    return loops_of(simd) != NULL


def popcount_in_registers(str simd, int64_t n_bytes):
    """Xor and count `n_bytes` without touching memory."""
    cdef const Loops *loops = loops_of(simd)
    cdef uint64_t count
    with nogil:
        count = loops.popcount_in_registers(<uint64_t>n_bytes, n_bytes)
    return count
