/* The weighted product of signs, for many columns and few rows. On three pairs of rows, a column x
 * has one of 27 patterns of signs. A table holds each pattern's weighted score against a strip of
 * columns y. So x scores three pairs of rows against the whole strip by adding one row of the table. */
#include "vectors.h"

enum { PATTERNS = 27, TABLE_VECTORS = TABLE_WIDTH / DOUBLES };
typedef Doubles Table[PATTERNS][TABLE_VECTORS];

/* The sign is 0 where either rank is a gap's -1. */
INLINE void signs_of_pair(const int32_t *one, const int32_t *other, ptrdiff_t width, int32_t *signs) {
    typedef int32_t Ints VECTOR(VECTOR_BYTES);
    for (ptrdiff_t k = 0; k < width; k += VECTOR_BYTES / 4) {
        const Ints a = *(const Ints *)(one + k), b = *(const Ints *)(other + k);
        *(Ints *)(signs + k) = (((b - a) >> 31 & 1) | (a - b) >> 31) & ~((a | b) >> 31);
    }
}

INLINE Doubles terms_of(const int32_t *signs, double weight) {
    typedef int32_t Ints VECTOR(VECTOR_BYTES / 2);
    return weight * __builtin_convertvector(*(const Ints *)signs, Doubles);
}

INLINE void fill_table(const int32_t *signs, ptrdiff_t width, const double *weights, Table table) {
    UNROLL for (int v = 0; v < TABLE_VECTORS; v++, signs += DOUBLES) {
        const Doubles a = terms_of(signs, weights[0]), b = terms_of(signs + width, weights[1]);
        const Doubles c = terms_of(signs + 2 * width, weights[2]), none = {0};
        const Doubles two[9] = {-a - b, -b, a - b, -a, none, a, b - a, b, a + b};
        UNROLL for (int k = 0; k < 9; k++)
            table[k][v] = two[k] - c, table[9 + k][v] = two[k], table[18 + k][v] = two[k] + c;
    }
}

INLINE void add_batch(const SignProduct *product, const double *weights) {
    const ptrdiff_t width = product->width, height = product->height;
    int32_t *signs = product->signs, *patterns = signs + TABLE_PAIRS * width;
    Table tables[TABLE_PAIRS / 3] __attribute__((aligned(64)));
    for (int t = 0; t < TABLE_PAIRS / 3; t++) /* as places in the tables, counted in doubles */
        for (ptrdiff_t x = 0; x < height; x++) {
            const int32_t *own = signs + 3 * t * width + x;
            patterns[t * width + x] =
                TABLE_WIDTH * (PATTERNS * t + 13 + own[0] + 3 * own[width] + 9 * own[2 * width]);
        }
    for (ptrdiff_t y = product->first; y < product->last; y += TABLE_WIDTH) {
        for (int t = 0; t < TABLE_PAIRS / 3; t++)
            fill_table(signs + 3 * t * width + y, width, weights + 3 * t, tables[t]);
        Doubles *scores = (Doubles *)(product->scores + (size_t)(y - product->first) * height);
        for (ptrdiff_t x = 0, stop = MIN(height, y + TABLE_WIDTH); x < stop; x++, scores += TABLE_VECTORS) {
            Doubles sum[TABLE_VECTORS];
            UNROLL for (int v = 0; v < TABLE_VECTORS; v++) sum[v] = scores[v];
            UNROLL for (int t = 0; t < TABLE_PAIRS / 3; t++) {
                const Doubles *row = (Doubles *)((double *)tables + patterns[t * width + x]);
                UNROLL for (int v = 0; v < TABLE_VECTORS; v++) sum[v] += row[v];
            }
            UNROLL for (int v = 0; v < TABLE_VECTORS; v++) scores[v] = sum[v];
        }
    }
}

static TARGET void multiply_signs(const SignProduct *product) {
    const ptrdiff_t width = product->width;
    double weights[TABLE_PAIRS];
    int filled = 0;
    for (int one = 1; one < product->rows; one++)
        for (int other = 0; other < one; other++) {
            signs_of_pair(product->ranks + one * width, product->ranks + other * width, width,
                          product->signs + filled * width);
            weights[filled] = product->weights[one] * product->weights[other];
            if (++filled == TABLE_PAIRS) add_batch(product, weights), filled = 0;
        }
    if (!filled) return;
    memset(weights + filled, 0, (TABLE_PAIRS - filled) * sizeof *weights);
    memset(product->signs + filled * width, 0, (TABLE_PAIRS - filled) * width * sizeof(int32_t));
    add_batch(product, weights);
}
