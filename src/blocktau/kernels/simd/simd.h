/* The innermost loops, compiled once for each instruction set and chosen at run time. */
#ifndef BLOCKTAU_SIMD_H
#define BLOCKTAU_SIMD_H

#include <stddef.h>
#include <stdint.h>

#if !defined(__GNUC__) || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "blocktau needs GCC or Clang and a little-endian machine"
#endif

enum {
    TILE = 4,             /* columns along a side of a Gram tile */
    CHUNK_BYTES = 2048,   /* sign bits of one column that are packed at a time */
    CHUNK_BITS = 8 * CHUNK_BYTES,
    CHUNK_STEP = 128,     /* a chunk is padded with zeros to a multiple of this */
    PLANE_BYTES = CHUNK_BYTES + 64, /* the odd cache line keeps columns in different cache sets */
    PATCH_ROWS = 4,       /* a patch holds PATCH_ROWS x PATCH_WIDTH pairs of observations */
    PATCH_WIDTH = 32,
    PATCH = PATCH_ROWS * PATCH_WIDTH,
    POINT_LANES = 16,     /* most grid points that are counted side by side */
    SWEEP_LANES = 8,      /* sets of pairs of columns that are swept side by side */
    TABLE_WIDTH = 16,     /* columns in a strip of weighted_tables.h */
    TABLE_PAIRS = 21,     /* pairs of rows whose tables fit in the first cache together */
    POOL_TILE = 3,        /* groups along a side of a tile of pooled products */
    POOL_ROWS = 128,      /* rows whose sums of signs are held at a time */
    POOL_STRIDE = (POOL_ROWS + 5) * PATCH_WIDTH, /* from one group's sums to the next one's */
    MOST_KEY_LANES = 32,  /* columns that are sorted side by side */
    GAP_KEY = 32766,      /* the key of a missing value, above that of every rank */
    TIED_STEP = 0x8000,   /* flags a row of an Order that is tied with the previous row */
    LEAST_BUCKETED = 2048, MOST_BUCKETED = 1 << 26,
    RANKED_IN_CACHE = 1 << 14, /* more values are first dealt into a few large buckets */
    RANK_PADDING = 16,
    BUCKET_PADDING = 32,  /* keeps the ends of the buckets in different cache sets */
};

/* The key of a rank below 32767, or of the gap's -1. */
static inline int16_t key_of(int32_t rank) { return (int16_t)(2 * (rank & 0x7FFF) - 32768); }

/* Pairs of observations, among those that two columns x and y both have. */
typedef struct {
    int64_t score; /* concordant less discordant */
    int64_t tied_x, tied_y, overlap;
} Counts;

/* The rows in which a column is observed, sorted by its value. */
typedef struct {
    const uint16_t *rows;
    int steps, has_ties;
} Order;

/* The sort keys of several columns, row by row, and whether any has ties or missing values. */
typedef struct {
    const int16_t *keys;
    const int64_t *tied; /* pairs in each column */
    int n, has_ties, has_gaps;
} KeyTable;

/* The rows in which a column is observed, sorted by its value, with their weights. `x` holds their
 * ranks, or is NULL if there are no ties. All ranks are below n. */
typedef struct {
    const int32_t *order, *x;
    const double *weights;
    double *tree;
    int32_t *y; /* scratch, one for each step */
    int32_t steps, n;
} WeightedWalk;

/* For each step, the ranks of two columns and the row, in the order of x. `weights` has `lanes` for
 * each row. For each rank below n, `paths` lists the places in `tree` to read, then those to write.
 * `reads` is odd. With `knows_pairs`, all counts but the score are those that the last walk left. */
typedef struct {
    const int32_t *x, *y, *row;
    const uint32_t *paths;
    const double *weights;
    double *tree;
    int32_t steps, n;
    int reads, writes, lanes, has_ties, knows_pairs;
} PointWalk;

/* Like Counts, with a weight on each pair of observations. Each lane is a grid point. */
typedef struct {
    double score[POINT_LANES], untied_x[POINT_LANES], untied_y[POINT_LANES], all[POINT_LANES];
} WeightedCounts;

/* The weighted scores of the first `height` columns against those from `first` to `last`, leaving
 * out the strips below the diagonal. `ranks` is rows x width, and `scores` is strips x height x
 * TABLE_WIDTH. `signs` is scratch for 2 * TABLE_PAIRS rows. */
typedef struct {
    const int32_t *ranks;
    const double *weights;
    int32_t *signs;
    double *scores;
    int rows, width, height, first, last;
} SignProduct;

/* The state of sweep.h. `sums` is lanes x n. The others have lanes for each row: the latest row's
 * products of signs with it, its three moments, and 1 where the lane's columns have a value. */
typedef struct {
    const double *z, *present;
    int32_t *sums;
    double *products, *moments;
    ptrdiff_t n;
} Sweep;

/* The rows from `start` to before `stop`, but for `left` and `right`, each with the weight
 * 1 - curvature (z - centre)^2. */
typedef struct {
    double centre, curvature;
    int64_t start, stop, left, right;
} SweptWindow;

/* A moving matrix's numerators and denominators: the upper triangles of p x p arrays. */
typedef struct {
    double *score, *scale_x, *scale_y;
    ptrdiff_t p;
    int tau_b;
} Sums;

/* Weights that fall with age, laid out for the planes of running.h. */
typedef struct {
    const double *byte; /* for each byte of a word and each value of it, the weight of its bits */
    const double *word; /* the factor of each word */
    const double *rest; /* a bound on the weight of each word and all after it */
    double whole_word, pair, tolerance; /* `pair` is the decay of a pair's weight per row */
} Decay;

/* The totals of one column's bit planes, for the row that enters or leaves. */
typedef struct {
    double untied, counted;
    int absent, distinct, complete;
} ColumnTotals;

typedef struct {
    int (*rank_part)(const double *values, int32_t size, int32_t base, void *memory, int32_t *out);
    void (*pack_signs)(const int16_t *ranks, int first, int last, int bytes, uint8_t *greater,
                       uint8_t *untied);
    void (*gram_tile)(const uint8_t *a, const uint8_t *b, int bytes, double *out, ptrdiff_t stride);
    void (*short_tile)(const uint8_t *a, const uint8_t *b, int bytes, double *out, ptrdiff_t stride);
    void (*masked_gram_tile)(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                             ptrdiff_t stride);
    int (*pack_above)(const int32_t *ranks, int count, int32_t rank, uint8_t *bits);
    void (*count_lanes)(const Order *order, const KeyTable *table, void *keys, void *spare,
                        Counts *out);
    int64_t (*count_distinct)(const int32_t *order, const int32_t *ranks, int32_t n, void *memory);
    Counts (*count_tied)(const int32_t *x, const int32_t *y, int32_t steps, int32_t n, void *tree,
                         int32_t *filled, double *balance);
    double (*count_weighted)(const WeightedWalk *walk, const int32_t *y, int has_gaps, double *balances);
    void (*count_points)(const PointWalk *walk, WeightedCounts *out);
    void (*multiply_signs)(const SignProduct *product);
    void (*add_sign_products)(const int32_t *x, const int32_t *y, ptrdiff_t row, int32_t *sums);
    void (*add_moments)(const Sweep *sweep, ptrdiff_t row);
    void (*leave_out_row)(const Sweep *sweep, const SweptWindow *window, ptrdiff_t row, double *scores);
    void (*close_window)(const Sweep *sweep, const SweptWindow *window, double *scores, double *pairs);
    void (*count_present)(const int16_t *present, int width, const int32_t *rows, int count,
                          int16_t *out, int32_t *pairs);
    void (*add_signs)(const int16_t *rows, const int16_t *others, int columns, double scale,
                      double *patch);
    void (*weigh_patch)(const double *first, const double *second, const double *weights,
                        ptrdiff_t stride, int points, int row, int other, double share,
                        double *totals, double *by_observation);
    void (*weigh_two_groups)(const int16_t *rows, const int16_t *others, int first, int second,
                             const double *weights, ptrdiff_t stride, int points, int row, int other,
                             double share, double *totals);
    void (*sum_signs)(const int16_t *low, const int16_t *high, ptrdiff_t stride, int columns,
                      int strip, int first, int count, int16_t *out);
    void (*multiply_sums)(const int16_t *a, const int16_t *b, int count, double *const *out,
                          const double *times);
    void (*add_row)(const Sums *sums, const double *row, const double *others, ptrdiff_t stride,
                    int count, double sign, const Decay *decay, uint64_t *planes,
                    ColumnTotals *totals);
    uint64_t (*popcount_in_registers)(uint64_t seed, int64_t bytes);
} Loops;

/* What an instruction set offers, and its nanoseconds for each kind of step: see costs.py. */
typedef struct {
    const char *name;
    const Loops *(*loops)(void); /* NULL if this CPU lacks a feature that they use */
    int key_lanes;
    double pack, compare, sort;
} InstructionSet;

/* Slowest first. The last has no name. */
extern const InstructionSet instruction_sets[];

/* Whether the CPU would run a 512-bit instruction as two halves. */
int splits_wide_vectors(void);

/* The buckets into which ranking.h deals so many values, and the bytes that this takes. */
static inline int32_t bucket_count(int32_t size) {
    return size <= RANKED_IN_CACHE ? size : size < 1 << 19 ? size / 1024 : 512;
}

static inline size_t ranking_bytes(int32_t size) {
    return 12 * ((size_t)size + 2 * RANK_PADDING) + 4 * (size_t)(size < RANKED_IN_CACHE ? size : RANKED_IN_CACHE);
}

/* The base-2 logarithm of the bucket size, which is about 2 sqrt(n). See buckets.h. */
static inline int bucket_bits(int32_t n) { return (33 - __builtin_clz(n - 1)) / 2 + 1; }

/* Bytes that a counting tree over n ranks needs; see counting.h. */
static inline size_t tree_bytes(int32_t n) { return (size_t)n / 4 + 1024; }

/* Bytes that the tree of weighted.h needs. */
static inline size_t weighted_tree_bytes(int32_t n) { return 8 * ((size_t)n + n / 7 + 128); }

/* Bytes that count_distinct needs. */
static inline size_t distinct_bytes(int32_t n) {
    if (n < LEAST_BUCKETED) return tree_bytes(n);
    const size_t size = (size_t)1 << bucket_bits(n), buckets = n / size + 1;
    return 2 * (buckets + 3 * MOST_KEY_LANES) * (size + BUCKET_PADDING) + 4 * size + 8 * buckets;
}

#endif
