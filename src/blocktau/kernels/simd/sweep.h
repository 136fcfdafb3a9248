/* Weighted scores for many windows of a sorted covariate z, in one sweep. See kernels/sweep.py.
 * A lane is a set of pairs of columns. The arrays hold SWEEP_LANES numbers for each row. */
#include "vectors.h"

enum { SWEEP_VECTORS = SWEEP_LANES / DOUBLES };
typedef Doubles SweepRow[SWEEP_VECTORS];

#define EACH_VECTOR(v) UNROLL for (int v = 0; v < SWEEP_VECTORS; v++)

/* Adds to `sums` the product of two columns' signs, between `row` and each earlier row. */
static TARGET void add_sign_products(const int32_t *restrict x, const int32_t *restrict y, ptrdiff_t row,
                                     int32_t *restrict sums) {
    const int32_t own_x = x[row], own_y = y[row];
    if ((own_x | own_y) < 0) return;
    for (ptrdiff_t k = 0; k < row; k++) {
        const int32_t dx = x[k] - own_x, dy = y[k] - own_y;
        const int32_t counts = -((dx != 0) & (dy != 0) & ((x[k] | y[k]) >= 0));
        sums[k] += ((dx ^ dy) >> 31 | 1) & counts;
    }
}

/* Adds the products with `row` to each earlier row's moments, of degree 0, 1 and 2 in their distance. */
static TARGET void add_moments(const Sweep *sweep, ptrdiff_t row) {
    const ptrdiff_t n = sweep->n;
    const int32_t *sums = sweep->sums;
    const double *z = sweep->z;
    SweepRow *moments = (SweepRow *)sweep->moments, *products = (SweepRow *)sweep->products;
    for (ptrdiff_t k = 0; k < row; k++, moments += 3) {
        const double distance = z[row] - z[k];
        EACH_VECTOR(v) {
            Doubles product;
            UNROLL for (int j = 0; j < DOUBLES; j++) product[j] = sums[(v * DOUBLES + j) * n + k];
            products[k][v] = product;
            moments[0][v] += product;
            moments[1][v] += product * distance;
            moments[2][v] += product * (distance * distance);
        }
    }
}

INLINE double weight_in(const SweptWindow *window, const double *z, ptrdiff_t row) {
    const double offset = z[row] - window->centre, weight = 1 - window->curvature * offset * offset;
    return weight > 0 && row != window->left && row != window->right ? weight : 0;
}

/* Takes from `scores` the pairs of the latest row, which the window leaves out, with earlier ones. */
static TARGET void leave_out_row(const Sweep *sweep, const SweptWindow *window, ptrdiff_t row, double *scores) {
    const SweepRow *products = (const SweepRow *)sweep->products;
    const double offset = sweep->z[row] - window->centre, own = 1 - window->curvature * offset * offset;
    SweepRow total = {{0}};
    for (ptrdiff_t k = window->start; k < row; k++) {
        const double weight = weight_in(window, sweep->z, k);
        EACH_VECTOR(v) total[v] += weight * products[k][v];
    }
    EACH_VECTOR(v) ((Doubles *)scores)[v] -= own * total[v];
}

/* Adds the score of a window that ends with the latest row, and fills the weight of its pairs. */
static TARGET void close_window(const Sweep *sweep, const SweptWindow *window, double *scores, double *pairs) {
    const SweepRow *moments = (const SweepRow *)sweep->moments, *present = (const SweepRow *)sweep->present;
    SweepRow total = {{0}}, seen = {{0}}, all = {{0}};
    for (ptrdiff_t k = window->start; k < window->stop; k++) {
        /* A row at a further distance d has the weight `weight - slope d - curvature d^2`. */
        const double weight = weight_in(window, sweep->z, k), curvature = window->curvature;
        const double slope = 2 * curvature * (sweep->z[k] - window->centre);
        const SweepRow *own = moments + 3 * k;
        EACH_VECTOR(v) {
            total[v] += weight * (weight * own[0][v] - slope * own[1][v] - curvature * own[2][v]);
            all[v] += weight * present[k][v] * seen[v];
            seen[v] += weight * present[k][v];
        }
    }
    EACH_VECTOR(v) ((Doubles *)scores)[v] += total[v], ((Doubles *)pairs)[v] = all[v];
}

#undef EACH_VECTOR
