/* The walk of counting.h with weights. Each node of a binary tree over the y ranks holds the weight
 * seen below it, one lane a grid point. No quantity is a difference of totals, so a weight of 1e-300
 * beside a weight of 1 keeps its digits. */
#include "vectors.h"

#define EACH_VECTOR(v) UNROLL for (int v = 0; v < vectors; v++)

INLINE void walk_weighted(int vectors, const int32_t *x, const int32_t *y, const int32_t *row,
                          int32_t steps, int depth, const Doubles4 *weights, Doubles4 *tree,
                          WeightedCounts *out, Doubles4 *balances) {
    static const double side[2] = {-1.0, 1.0};
    const size_t leaves = (size_t)1 << depth;
    Doubles4 score[LANES / 4] = {{0}}, untied_x[LANES / 4] = {{0}}, untied_y[LANES / 4] = {{0}};
    Doubles4 all[LANES / 4] = {{0}}, seen[LANES / 4] = {{0}};
    memset(tree, 0, 2 * leaves * vectors * sizeof *tree);

    for (int32_t start = 0, stop = 0; start < steps; start = stop) {
        do {
            const Doubles4 *weight = weights + (size_t)row[stop] * vectors;
            Doubles4 balance[LANES / 4] = {{0}};
            /* A right child's sibling holds smaller ranks, a left child's larger ones. */
            for (size_t node = leaves + y[stop]; node > 1; node >>= 1)
                EACH_VECTOR(v) balance[v] += side[node & 1] * tree[(node ^ 1) * vectors + v];
            EACH_VECTOR(v) {
                score[v] += weight[v] * balance[v];
                untied_x[v] += weight[v] * seen[v];
                if (balances) balances[(size_t)stop * vectors + v] = balance[v];
            }
        } while (++stop < steps && x[stop] == x[start]);
        for (int32_t step = start; step < stop; step++) {
            Doubles4 weight[LANES / 4];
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
        ((Doubles4 *)out->score)[v] = score[v];
        ((Doubles4 *)out->untied_x)[v] = untied_x[v];
        ((Doubles4 *)out->untied_y)[v] = untied_y[v];
        ((Doubles4 *)out->all)[v] = all[v];
    }
}

/* `weights` has a row of `lanes` (4, 8 or 12) for each observation; `row` names each step's.
 * `balances`, if given, gets for each step what count_tied's does, in lanes. */
static TARGET void count_weighted(const int32_t *x, const int32_t *y, const int32_t *row,
                                  int32_t steps, int depth, const double *weights, int lanes,
                                  double *tree, WeightedCounts *out, double *balances) {
    const Doubles4 *w = (const Doubles4 *)weights;
    Doubles4 *nodes = (Doubles4 *)tree, *each = (Doubles4 *)balances;
    if (lanes == 4) walk_weighted(1, x, y, row, steps, depth, w, nodes, out, each);
    else if (lanes == 8) walk_weighted(2, x, y, row, steps, depth, w, nodes, out, each);
    else walk_weighted(3, x, y, row, steps, depth, w, nodes, out, each);
}
