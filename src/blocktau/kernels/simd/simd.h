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
    CHUNK_STEP = 128,     /* a chunk is padded with zeros to a multiple of this */
    PLANE_BYTES = CHUNK_BYTES + 64, /* the odd cache line keeps columns in different cache sets */
    PATCH_ROWS = 4,       /* a patch holds PATCH_ROWS x PATCH_WIDTH pairs of observations */
    PATCH_WIDTH = 32,
    PATCH = PATCH_ROWS * PATCH_WIDTH,
    LANES = 12,           /* most weights that a node of the weighted tree holds */
};

/* Pairs of observations, among those that two columns x and y both have. */
typedef struct {
    int64_t score; /* concordant less discordant */
    int64_t tied_x, tied_y;
} Counts;

/* The same with a weight on each pair; a lane is a grid point. */
typedef struct {
    double score[LANES], untied_x[LANES], untied_y[LANES], all[LANES];
} WeightedCounts;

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
    double whole_word, pair, tolerance; /* `pair` is what one row's passing leaves of a pair */
} Decay;

/* What one column's planes hold for the row that comes or goes. */
typedef struct {
    double untied, counted;
    int absent, distinct, complete;
} ColumnTotals;

typedef struct {
    void (*pack_signs)(const int16_t *ranks, int first, int last, int bytes, uint8_t *greater,
                       uint8_t *untied);
    void (*gram_tile)(const uint8_t *a, const uint8_t *b, int bytes, double *out, ptrdiff_t stride);
    void (*masked_gram_tile)(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                             ptrdiff_t stride);
    int64_t (*count_distinct)(const int32_t *y, int32_t n, void *tree);
    Counts (*count_tied)(const int32_t *x, const int32_t *y, int32_t steps, int32_t n, void *tree,
                         int32_t *filled, double *balance);
    void (*count_weighted)(const int32_t *x, const int32_t *y, const int32_t *row, int32_t steps,
                           int depth, const double *weights, int lanes, double *tree,
                           WeightedCounts *out, double *balances);
    void (*count_present)(const int16_t *present, int width, const int32_t *rows, int count,
                          int16_t *out, int32_t *pairs);
    void (*add_signs)(const int16_t *rows, const int16_t *others, int columns, double scale,
                      double *patch);
    void (*weigh_patch)(const double *first, const double *second, const double *weights,
                        ptrdiff_t stride, int points, int row, int other, double share,
                        double *totals, double *by_observation);
    void (*add_row)(const Sums *sums, const double *row, const double *others, ptrdiff_t stride,
                    int count, double sign, const Decay *decay, uint64_t *planes,
                    ColumnTotals *totals);
    uint64_t (*popcount_in_registers)(uint64_t seed, int64_t bytes);
} Loops;

/* Each gives NULL when this CPU lacks a feature that its loops use. */
const Loops *portable_loops(void);
const Loops *avx2_loops(void);
const Loops *avx512_loops(void);

/* Bytes that a counting tree over n ranks needs; see counting.h. */
static inline size_t tree_bytes(int32_t n) { return (size_t)n / 4 + 1024; }

#endif
