/* For each row i and pair of groups: the sum over rows j of the product of the groups' sums of
 * signs. All is in 16 bits, with PATCH_WIDTH rows i side by side. */
#include "vectors.h"

enum { STRIP_VECTORS = PATCH_WIDTH / SHORTS };

/* A gap is -1 in `low` and the largest rank in `high`, so it is neither above nor below a value. */
static TARGET void sum_signs(const int16_t *low, const int16_t *high, ptrdiff_t stride, int columns,
                             int strip, int first, int count, int16_t *out) {
    memset(out, 0, 2 * PATCH_WIDTH * count);
    for (; columns > 0; columns--, low += stride, high += stride) {
        Shorts my_low[STRIP_VECTORS], my_high[STRIP_VECTORS], *sums = (Shorts *)out;
        memcpy(my_low, low + strip, sizeof my_low);
        memcpy(my_high, high + strip, sizeof my_high);
        for (int j = first; j < first + count; j++, sums++) {
            const int16_t other_low = low[j], other_high = high[j];
            UNROLL for (int v = 0; v < STRIP_VECTORS; v++)
                sums[v * count] += (my_high[v] < other_low) - (my_low[v] > other_high); /* true is -1 */
        }
    }
}

/* Adds times[k] * the products of a tile's cell k to out[k], unless that is NULL. */
static TARGET void multiply_sums(const int16_t *a, const int16_t *b, int count, double *const *out,
                                 const double *times) {
    enum { CELLS = POOL_TILE * POOL_TILE, APART = POOL_STRIDE / SHORTS };
    int16_t products[CELLS][PATCH_WIDTH];
    for (int v = 0; v < STRIP_VECTORS; v++) {
        const Shorts *x = (const Shorts *)a + v * count, *y = (const Shorts *)b + v * count;
        Shorts sums[CELLS];
        UNROLL for (int k = 0; k < CELLS; k++) sums[k] = (Shorts){0};
        for (int j = 0; j < count; j++, x++, y++)
            UNROLL for (int k = 0; k < CELLS; k++)
                sums[k] += x[k / POOL_TILE * APART] * y[k % POOL_TILE * APART];
        UNROLL for (int k = 0; k < CELLS; k++) ((Shorts *)products[k])[v] = sums[k];
    }
    for (int k = 0; k < CELLS; k++) {
        double *restrict own = out[k];
        const double factor = times[k];
        if (own)
            for (int i = 0; i < PATCH_WIDTH; i++) own[i] += factor * products[k][i];
    }
}
