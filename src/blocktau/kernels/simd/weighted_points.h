/* The walk of counting.h with weights, for several grid points at once. Each node of a binary tree
 * over the y ranks holds the weight seen below it, with a lane for each point. No quantity is a
 * difference of totals, so a weight of 1e-300 beside a weight of 1 keeps its digits. */
#include "vectors.h"

#define EACH_VECTOR(v) UNROLL for (int v = 0; v < vectors; v++)

INLINE void walk_points(int vectors, const int32_t *x, const int32_t *y, const int32_t *row,
                        int32_t steps, int depth, const Doubles *weights, Doubles *tree,
                        WeightedCounts *out) {
    enum { MOST = POINT_LANES / DOUBLES };
    static const double side[2] = {-1.0, 1.0};
    const size_t leaves = (size_t)1 << depth;
    Doubles score[MOST] = {{0}}, untied_x[MOST] = {{0}}, untied_y[MOST] = {{0}};
    Doubles all[MOST] = {{0}}, seen[MOST] = {{0}};
    memset(tree, 0, 2 * leaves * vectors * sizeof *tree);

    for (int32_t start = 0, stop = 0; start < steps; start = stop) {
        do {
            const Doubles *weight = weights + (size_t)row[stop] * vectors;
            Doubles balance[MOST] = {{0}};
            /* A right child's sibling holds smaller ranks, a left child's larger ones. */
            for (size_t node = leaves + y[stop]; node > 1; node >>= 1)
                EACH_VECTOR(v) balance[v] += side[node & 1] * tree[(node ^ 1) * vectors + v];
            EACH_VECTOR(v) {
                score[v] += weight[v] * balance[v];
                untied_x[v] += weight[v] * seen[v];
            }
        } while (++stop < steps && x[stop] == x[start]);
        for (int32_t step = start; step < stop; step++) {
            Doubles weight[MOST];
            EACH_VECTOR(v) {
                weight[v] = weights[(size_t)row[step] * vectors + v];
                all[v] += weight[v] * seen[v];
                seen[v] += weight[v];
            }
            for (size_t node = leaves + y[step]; node > 1; node >>= 1)
                EACH_VECTOR(v) tree[node * vectors + v] += weight[v];
        }
    }
    /* Two different ranks have exactly one lowest common ancestor, so each pair is counted once. */
    for (size_t node = 2; node < 2 * leaves; node += 2)
        EACH_VECTOR(v) untied_y[v] += tree[node * vectors + v] * tree[(node + 1) * vectors + v];

    EACH_VECTOR(v) {
        ((Doubles *)out->score)[v] = score[v];
        ((Doubles *)out->untied_x)[v] = untied_x[v];
        ((Doubles *)out->untied_y)[v] = untied_y[v];
        ((Doubles *)out->all)[v] = all[v];
    }
}

/* `weights` has a row of `lanes` for each observation, and `row` names each step's. `lanes` is a
 * multiple of 4 and of the register's width. */
static TARGET void count_points(const int32_t *x, const int32_t *y, const int32_t *row, int32_t steps,
                                int depth, const double *weights, int lanes, double *tree,
                                WeightedCounts *out) {
    const Doubles *w = (const Doubles *)weights;
    UNROLL for (int vectors = 1; vectors <= POINT_LANES / DOUBLES; vectors++)
        if (vectors * DOUBLES % 4 == 0 && vectors * DOUBLES == lanes)
            walk_points(vectors, x, y, row, steps, depth, w, (Doubles *)tree, out);
}

#undef EACH_VECTOR
