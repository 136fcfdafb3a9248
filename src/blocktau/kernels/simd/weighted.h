/* The walk of counting.h with weights. The y ranks seen so far lie under a tree with eight children
 * to a node. For each child, the node holds the weight under the children before it, less the weight
 * under those after it. So a query reads one number at each level, and an insertion adds one vector.
 * A row's weight enters a query only if the two ranks differ, and then once. Nothing is a difference
 * of totals, so a weight of 1e-300 beside a weight of 1 keeps its digits. */
#include "vectors.h"

enum { NODE_VECTORS = 64 / VECTOR_BYTES, MOST_WEIGHTED_LEVELS = 11 };

/* The sign of each child's place less that of the child which gets the weight. */
static const double SIDES[8][8] __attribute__((aligned(64))) = {
    {0, 1, 1, 1, 1, 1, 1, 1},       {-1, 0, 1, 1, 1, 1, 1, 1},
    {-1, -1, 0, 1, 1, 1, 1, 1},     {-1, -1, -1, 0, 1, 1, 1, 1},
    {-1, -1, -1, -1, 0, 1, 1, 1},   {-1, -1, -1, -1, -1, 0, 1, 1},
    {-1, -1, -1, -1, -1, -1, 0, 1}, {-1, -1, -1, -1, -1, -1, -1, 0},
};

#define EACH_VECTOR(v) UNROLL for (int v = 0; v < NODE_VECTORS; v++)

INLINE double balance_of(int levels, double *const *level, size_t rank) {
    double balance = level[0][rank];
    for (int up = 1; up < levels; up++) balance += level[up][rank >> 3 * up];
    return balance;
}

/* Every insertion changes the root, so that is summed in registers. */
INLINE void insert_weight(int levels, double *const *level, Doubles *root, size_t rank, double weight) {
    for (int up = 0; up < levels - 1; up++, rank >>= 3) {
        Doubles *node = (Doubles *)(level[up] + (rank & ~(size_t)7));
        EACH_VECTOR(v) node[v] += weight * ((const Doubles *)SIDES[rank & 7])[v];
    }
    EACH_VECTOR(v) ((Doubles *)level[levels - 1])[v] = root[v] += weight * ((const Doubles *)SIDES[rank])[v];
}

INLINE double walk_weighted(int levels, const WeightedWalk *walk, const int32_t *y, int has_gaps,
                            double *balances) {
    const int32_t *order = walk->order, *x = walk->x, steps = walk->steps;
    const double *weights = walk->weights;
    double *level[MOST_WEIGHTED_LEVELS], *end = walk->tree, score = 0;
    Doubles root[NODE_VECTORS] = {{0}};
    for (int up = 0; up < levels; up++) {
        level[up] = end;
        end += ((size_t)(walk->n - 1) >> 3 * up | 7) + 1;
    }
    memset(walk->tree, 0, (end - walk->tree) * sizeof *end);

    if (!x && !has_gaps) {
        /* Gathered first, so that the place of each insertion is known well ahead. */
        for (int32_t step = 0; step < steps; step++) walk->y[step] = y[order[step]];
        for (int32_t step = 0; step < steps; step++) {
            const size_t rank = (uint32_t)walk->y[step];
            const double weight = weights[step], balance = balance_of(levels, level, rank);
            score += weight * balance;
            if (balances) balances[step] = balance;
            insert_weight(levels, level, root, rank, weight);
        }
        return score;
    }
    /* A row that y lacks takes the rank 0, with no weight. Rows that are tied in x are inserted only
     * once all of them have been looked up. */
    static const double is_present[2] = {1, 0};
    for (int32_t step = 0, inserted = 0; step < steps; step++) {
        const int32_t rank = y[order[step]];
        const double balance = balance_of(levels, level, rank < 0 ? 0 : rank);
        score += weights[step] * is_present[(uint32_t)rank >> 31] * balance;
        if (balances) balances[step] = balance;
        if (x && step + 1 < steps && x[step + 1] == x[step]) continue;
        for (; inserted <= step; inserted++) {
            const int32_t own = y[order[inserted]];
            const double weight = weights[inserted] * is_present[(uint32_t)own >> 31];
            insert_weight(levels, level, root, own < 0 ? 0 : own, weight);
        }
    }
    return score;
}

/* Returns the weighted score of the column `y` against the walk's. `balances`, if given, gets for each
 * step the weight of the earlier ones with a smaller y, less that of those with a larger. */
static TARGET double count_weighted(const WeightedWalk *walk, const int32_t *y, int has_gaps,
                                    double *balances) {
    const int levels = (34 - __builtin_clz((walk->n - 1) | 1)) / 3;
    switch (levels) { /* with a constant number, the loops over the levels are unrolled */
    case 2: return walk_weighted(2, walk, y, has_gaps, balances);
    case 3: return walk_weighted(3, walk, y, has_gaps, balances);
    case 4: return walk_weighted(4, walk, y, has_gaps, balances);
    case 5: return walk_weighted(5, walk, y, has_gaps, balances);
    default: return walk_weighted(levels, walk, y, has_gaps, balances);
    }
}

#undef EACH_VECTOR
