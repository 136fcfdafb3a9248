/* The block estimator in time linear in p: for a pair of observations, the sum of sign products
 * over a block of columns is the product of the two groups' sums of signs. */
#include "vectors.h"

/* Adds `scale` times the sum over columns of sign(rows[r] - others[j]) to patch[r][j].
 * Both arrays hold PATCH_WIDTH observations of one column, then of the next. */
static TARGET void add_signs(const int16_t *rows, const int16_t *others, int columns, double scale,
                             double *patch) {
    enum { VECTORS = PATCH_WIDTH / SHORTS };
    Shorts sums[PATCH_ROWS][VECTORS] = {{{0}}};
    for (int column = 0; column < columns; column++, rows += PATCH_WIDTH, others += PATCH_WIDTH)
        UNROLL for (int r = 0; r < PATCH_ROWS; r++)
            UNROLL for (int v = 0; v < VECTORS; v++) {
                const Shorts other = ((const Shorts *)others)[v];
                sums[r][v] += (other > rows[r]) - (other < rows[r]); /* true is -1 */
            }
    int16_t flat[PATCH];
    UNROLL for (int r = 0; r < PATCH_ROWS; r++)
        UNROLL for (int v = 0; v < VECTORS; v++) ((Shorts *)flat)[r * VECTORS + v] = sums[r][v];
    for (int k = 0; k < PATCH; k++) patch[k] += scale * flat[k];
}

INLINE double lane_sum(const Doubles4 *v) { return ((*v)[0] + (*v)[1]) + ((*v)[2] + (*v)[3]); }

/* For each point, adds share * w[row + r] * w[other + j] * first[r][j] * second[r][j], over the
 * patch, to the point's total and, if asked, to the sums of both observations. */
static TARGET void weigh_patch(const double *first, const double *second, const double *weights,
                               ptrdiff_t stride, int points, int row, int other, double share,
                               double *totals, double *by_observation) {
    enum { VECTORS = PATCH_WIDTH / 4 };
    Doubles4 product[PATCH_ROWS][VECTORS];
    for (int r = 0; r < PATCH_ROWS; r++)
        UNROLL for (int v = 0; v < VECTORS; v++)
            product[r][v] = ((const Doubles4 *)first)[r * VECTORS + v] *
                            ((const Doubles4 *)second)[r * VECTORS + v];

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
