/* The block estimator in time linear in p: for a pair of observations, the sum of sign products
 * over a block of columns is the product of the two groups' sums of signs. */
#include "vectors.h"

enum { ROW_SHORTS = PATCH_WIDTH / SHORTS };

/* Fills sums[r][j] with the sum over columns of sign(rows[r] - others[j]).
 * Both arrays hold PATCH_WIDTH observations of one column, then of the next. */
INLINE void sum_patch(const int16_t *rows, const int16_t *others, int columns, int16_t *out) {
    Shorts sums[PATCH_ROWS][ROW_SHORTS] = {{{0}}};
    for (int column = 0; column < columns; column++, rows += PATCH_WIDTH, others += PATCH_WIDTH)
        UNROLL for (int r = 0; r < PATCH_ROWS; r++)
            UNROLL for (int v = 0; v < ROW_SHORTS; v++) {
                const Shorts other = ((const Shorts *)others)[v];
                sums[r][v] += (other > rows[r]) - (other < rows[r]); /* true is -1 */
            }
    UNROLL for (int r = 0; r < PATCH_ROWS; r++)
        UNROLL for (int v = 0; v < ROW_SHORTS; v++) ((Shorts *)out)[r * ROW_SHORTS + v] = sums[r][v];
}

/* Adds `scale` times those sums to the patch. */
static TARGET void add_signs(const int16_t *rows, const int16_t *others, int columns, double scale,
                             double *patch) {
    int16_t sums[PATCH];
    sum_patch(rows, others, columns, sums);
    for (int k = 0; k < PATCH; k++) patch[k] += scale * sums[k];
}

INLINE double lane_sum(const Doubles4 *v) { return ((*v)[0] + (*v)[1]) + ((*v)[2] + (*v)[3]); }

typedef Doubles4 Products[PATCH_ROWS][PATCH_WIDTH / 4];

/* For each point, adds share * w[row + r] * w[other + j] * product[r][j], over the patch, to the
 * point's total and, if asked, to the sums of both observations. */
INLINE void weigh_products(Products product, const double *weights, ptrdiff_t stride, int points, int row,
                           int other, double share, double *totals, double *by_observation) {
    enum { VECTORS = PATCH_WIDTH / 4 };
    for (int point = 0; point < points; point++, weights += stride) {
        const Doubles4 *theirs = (const Doubles4 *)(weights + other);
        double *sums = by_observation ? by_observation + point * stride : NULL;
        Doubles4 total = {0};
        UNROLL for (int r = 0; r < PATCH_ROWS; r++) {
            const double mine = share * weights[row + r];
            Doubles4 along = {0};
            UNROLL for (int v = 0; v < VECTORS; v++) {
                const Doubles4 term = product[r][v] * theirs[v];
                along += term;
                if (sums) ((Doubles4 *)(sums + other))[v] += mine * term;
            }
            total += mine * along;
            if (sums) sums[row + r] += mine * lane_sum(&along);
        }
        totals[point] += lane_sum(&total);
    }
}

/* The products are those of two groups' patches. */
static TARGET void weigh_patch(const double *first, const double *second, const double *weights,
                               ptrdiff_t stride, int points, int row, int other, double share,
                               double *totals, double *by_observation) {
    Products product;
    UNROLL for (int k = 0; k < PATCH / 4; k++)
        ((Doubles4 *)product)[k] = ((const Doubles4 *)first)[k] * ((const Doubles4 *)second)[k];
    weigh_products(product, weights, stride, points, row, other, share, totals, by_observation);
}

/* The same for just two groups without scales, as in every simulation. Their products are taken
 * as integers, which spares most of the conversions. */
static TARGET void weigh_two_groups(const int16_t *rows, const int16_t *others, int first, int second,
                                    const double *weights, ptrdiff_t stride, int points, int row,
                                    int other, double share, double *totals) {
    int16_t of_first[PATCH], of_second[PATCH];
    double product[PATCH];
    sum_patch(rows, others, first, of_first);
    sum_patch(rows + first * PATCH_WIDTH, others + first * PATCH_WIDTH, second, of_second);
    for (int k = 0; k < PATCH; k++) product[k] = of_first[k] * of_second[k];
    weigh_products((void *)product, weights, stride, points, row, other, share, totals, NULL);
}
