/* Counts concordant pairs in O(n log n): walk in the order of x, and ask how many of the y ranks
 * seen so far are smaller. The ranks seen are a bitset under a tree with 16 children to a node.
 * A node stores running totals, so a query reads one number a level and an insert adds one vector. */
#pragma once
#include "vectors.h"

enum { NARROW_LEVELS = 2, MOST_LEVELS = 7 }; /* the totals of the lowest two levels fit 16 bits */

typedef struct {
    uint64_t *bits;
    void *level[MOST_LEVELS];
} Tree;

#define AFTER(k) {0 > k, 1 > k, 2 > k, 3 > k, 4 > k, 5 > k, 6 > k, 7 > k, \
                  8 > k, 9 > k, 10 > k, 11 > k, 12 > k, 13 > k, 14 > k, 15 > k}
#define STEPS {AFTER(0), AFTER(1), AFTER(2), AFTER(3), AFTER(4), AFTER(5), AFTER(6), AFTER(7), \
               AFTER(8), AFTER(9), AFTER(10), AFTER(11), AFTER(12), AFTER(13), AFTER(14), AFTER(15)}
static const uint16_t narrow_steps[16][16] __attribute__((aligned(64))) = STEPS;
static const uint32_t wide_steps[16][16] __attribute__((aligned(64))) = STEPS;

INLINE Tree empty_tree(void *memory, int32_t n, int levels) {
    Tree tree = {.bits = memory};
    char *end = (char *)memory + ((size_t)(n >> 9) + 1) * 64;
    UNROLL for (int l = 0; l < levels; l++) {
        tree.level[l] = end;
        end += (size_t)(((int64_t)n >> (10 + 4 * l)) + 1) * (l < NARROW_LEVELS ? 32 : 64);
    }
    memset(memory, 0, end - (char *)memory);
    return tree;
}

INLINE uint32_t count_below(const Tree *tree, uint32_t rank, int levels) {
    uint32_t count = popcount(tree->bits[rank >> 6] & ((1ull << (rank & 63)) - 1));
    UNROLL for (int l = 0; l < levels; l++) {
        const uint32_t child = rank >> (6 + 4 * l);
        count += l < NARROW_LEVELS ? ((uint16_t *)tree->level[l])[child]
                                   : ((uint32_t *)tree->level[l])[child];
    }
    return count;
}

INLINE void insert(const Tree *tree, uint32_t rank, int levels) {
    tree->bits[rank >> 6] |= 1ull << (rank & 63);
    UNROLL for (int l = 0; l < levels; l++) {
        const uint32_t child = rank >> (6 + 4 * l);
        if (l < NARROW_LEVELS) {
            ((Shorts16 *)tree->level[l])[child >> 4] += *(const Shorts16 *)narrow_steps[child & 15];
        } else {
            Ints8 *node = (Ints8 *)tree->level[l] + 2 * (child >> 4);
            const Ints8 *step = (const Ints8 *)wide_steps[child & 15];
            node[0] += step[0];
            node[1] += step[1];
        }
    }
}

INLINE int64_t walk_distinct(int levels, const int32_t *order, const int32_t *ranks, int32_t n,
                             void *memory) {
    const Tree tree = empty_tree(memory, n, levels);
    int64_t concordant = 0;
    for (int32_t step = 0; step < n; step++) {
        const uint32_t rank = ranks[order[step]];
        concordant += count_below(&tree, rank, levels);
        insert(&tree, rank, levels);
    }
    return 2 * concordant - (int64_t)n * (n - 1) / 2;
}

/* Tied values share their lowest rank, so the ranks just above it are unused. The k-th tied value
 * to be inserted takes the k-th of these ranks, and `filled` counts the insertions. A run of equal
 * x is queried completely before any of it is inserted. */
INLINE Counts walk_tied(int levels, const int32_t *x, const int32_t *y, int32_t steps, int32_t n,
                        void *memory, int32_t *filled, double *balance) {
    const Tree tree = empty_tree(memory, n, levels);
    Counts counts = {0, 0, 0, steps};
    memset(filled, 0, (size_t)n * sizeof *filled);
    for (int32_t start = 0, stop = 0; start < steps; start = stop) {
        do {
            const int64_t below = count_below(&tree, y[stop], levels);
            const int64_t above = start - below - filled[y[stop]];
            counts.score += below - above;
            if (balance) balance[stop] = (double)(below - above);
        } while (++stop < steps && x[stop] == x[start]);
        for (int32_t step = start; step < stop; step++) {
            const int32_t earlier = filled[y[step]]++;
            counts.tied_x += step - start;
            counts.tied_y += earlier;
            insert(&tree, y[step] + earlier, levels);
        }
    }
    return counts;
}

/* With the depth a constant, the loops over levels unroll. */
#define AT_FIXED_DEPTH(walk, ...)                  \
    (n <= 1 << 6    ? walk(0, __VA_ARGS__)         \
     : n <= 1 << 10 ? walk(1, __VA_ARGS__)         \
     : n <= 1 << 14 ? walk(2, __VA_ARGS__)         \
     : n <= 1 << 18 ? walk(3, __VA_ARGS__)         \
     : n <= 1 << 22 ? walk(4, __VA_ARGS__)         \
                    : walk(MOST_LEVELS, __VA_ARGS__))

/* If `balance` is given, it receives for each step the number of smaller y minus the number of
 * larger y, among the steps with strictly earlier x. */
static TARGET Counts count_tied(const int32_t *x, const int32_t *y, int32_t steps, int32_t n,
                                void *tree, int32_t *filled, double *balance) {
    return AT_FIXED_DEPTH(walk_tied, x, y, steps, n, tree, filled, balance);
}
