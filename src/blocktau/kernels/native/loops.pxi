# The table of inner loops for each instruction set.

cdef extern from "simd/simd.h" nogil:
    enum:
        TILE, CHUNK_BYTES, CHUNK_BITS, CHUNK_STEP, PLANE_BYTES, PATCH_ROWS, PATCH_WIDTH, PATCH
        MOST_KEY_LANES, TIED_STEP, LEAST_BUCKETED, MOST_BUCKETED, POOL_TILE, POOL_ROWS, POOL_STRIDE
        POINT_LANES, SWEEP_LANES, TABLE_WIDTH, TABLE_PAIRS

    ctypedef struct Counts:
        int64_t score, tied_x, tied_y, overlap

    ctypedef struct Order:
        const uint16_t *rows
        int steps, has_ties

    ctypedef struct KeyTable:
        const int16_t *keys
        const int64_t *tied
        int n, has_ties, has_gaps

    ctypedef struct WeightedWalk:
        const int32_t *order
        const int32_t *x
        const double *weights
        double *tree
        int32_t *y
        int32_t steps, n

    ctypedef struct PointWalk:
        const int32_t *x
        const int32_t *y
        const int32_t *row
        const uint32_t *paths
        const double *weights
        double *tree
        int32_t steps, n
        int reads, writes, lanes, has_ties, knows_pairs

    ctypedef struct WeightedCounts:
        double score[POINT_LANES]
        double untied_x[POINT_LANES]
        double untied_y[POINT_LANES]
        double all[POINT_LANES]

    ctypedef struct SignProduct:
        const int32_t *ranks
        const double *weights
        int32_t *signs
        double *scores
        int rows, width, height, first, last

    ctypedef struct Sweep:
        const double *z
        const double *present
        int32_t *sums
        double *products
        double *moments
        Py_ssize_t n

    ctypedef struct SweptWindow:
        double centre, curvature
        int64_t start, stop, left, right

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
        int rank_part(const double *, int32_t, int32_t, void *, int32_t *) nogil
        void pack_signs(const int16_t *, int, int, int, uint8_t *, uint8_t *) nogil
        void gram_tile(const uint8_t *, const uint8_t *, int, double *, Py_ssize_t) nogil
        void short_tile(const uint8_t *, const uint8_t *, int, double *, Py_ssize_t) nogil
        void masked_gram_tile(const uint8_t *, const uint8_t *, int, double *, Py_ssize_t) nogil
        int pack_above(const int32_t *, int, int32_t, uint8_t *) nogil
        void count_lanes(const Order *, const KeyTable *, void *, void *, Counts *) nogil
        int64_t count_distinct(const int32_t *, const int32_t *, int32_t, void *) nogil
        Counts count_tied(
            const int32_t *, const int32_t *, int32_t, int32_t, void *, int32_t *, double *) nogil
        double count_weighted(const WeightedWalk *, const int32_t *, int, double *) nogil
        void count_points(const PointWalk *, WeightedCounts *) nogil
        void multiply_signs(const SignProduct *) nogil
        void add_sign_products(const int32_t *, const int32_t *, Py_ssize_t, int32_t *) nogil
        void add_moments(const Sweep *, Py_ssize_t) nogil
        void leave_out_row(const Sweep *, const SweptWindow *, Py_ssize_t, double *) nogil
        void close_window(const Sweep *, const SweptWindow *, double *, double *) nogil
        void count_present(const int16_t *, int, const int32_t *, int, int16_t *, int32_t *) nogil
        void add_signs(const int16_t *, const int16_t *, int, double, double *) nogil
        void weigh_patch(
            const double *, const double *, const double *, Py_ssize_t, int, int, int, double,
            double *, double *) nogil
        void weigh_two_groups(
            const int16_t *, const int16_t *, int, int, const double *, Py_ssize_t, int, int, int,
            double, double *) nogil
        void sum_signs(
            const int16_t *, const int16_t *, Py_ssize_t, int, int, int, int, int16_t *) nogil
        void multiply_sums(const int16_t *, const int16_t *, int, double **, const double *) nogil
        void add_row(
            const Sums *, const double *, const double *, Py_ssize_t, int, double, const Decay *,
            uint64_t *, ColumnTotals *) nogil
        uint64_t popcount_in_registers(uint64_t, int64_t) nogil

    ctypedef struct InstructionSet:
        const char *name
        const Loops *(*loops)() nogil
        int key_lanes
        double pack, compare, sort

    const InstructionSet *instruction_sets
    bint splits_wide_vectors()
    int16_t key_of(int32_t rank)
    size_t ranking_bytes(int32_t size)
    size_t tree_bytes(int32_t n)
    size_t weighted_tree_bytes(int32_t n)
    size_t distinct_bytes(int32_t n)

GRAM_TILE = TILE
CHUNK_ROWS = CHUNK_BITS
CHUNK_STRIDE = PLANE_BYTES
MERGING_MAX_ROWS = TIED_STEP - 1
BUCKETED_ROWS = range(LEAST_BUCKETED, MOST_BUCKETED + 1)
STRIP_WIDTH = PATCH_WIDTH
POOLED_ROWS = POOL_ROWS
MAX_LANES = POINT_LANES
SWEPT_TOGETHER = SWEEP_LANES
TABLE_COLUMNS = TABLE_WIDTH
SPLITS_WIDE_VECTORS = splits_wide_vectors()


def known_instruction_sets():
    """Map each instruction set's name to its availability, number of lanes, and three costs."""
    cdef const InstructionSet *one = instruction_sets
    known = {}
    while one.name:
        known[one.name.decode()] = (
            one.loops() != NULL, one.key_lanes, one.pack, one.compare, one.sort)
        one += 1
    return known


cdef const InstructionSet *set_named(str simd) except NULL:
    cdef const InstructionSet *one = instruction_sets
    cdef bytes name = simd.encode()
    while one.name:
        if strcmp(one.name, name) == 0 and one.loops():
            return one
        one += 1
    raise ValueError(f"This CPU has no instruction set {simd!r}.")


cdef const Loops *loops_of(str simd) except NULL:
    return set_named(simd).loops()


def popcount_in_registers(str simd, int64_t n_bytes):
    """Xor and count `n_bytes` without touching memory."""
    cdef const Loops *loops = loops_of(simd)
    cdef uint64_t count
    with nogil:
        count = loops.popcount_in_registers(<uint64_t>n_bytes, n_bytes)
    return count
