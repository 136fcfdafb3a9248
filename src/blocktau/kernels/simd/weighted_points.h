/* The walk of counting.h with weights, for several grid points at once: each node of the tree over
 * the y ranks has a lane for each point. The tree is binomial. Every rank reads the same number of
 * nodes and writes the same, smaller number, so the loops have no unforeseeable branch. */
#include "vectors.h"

#define EACH_VECTOR(v) UNROLL for (int v = 0; v < vectors; v++)

enum { POINT_VECTORS = POINT_LANES / DOUBLES, AHEAD = 4 };

/* Where ties leave less than this share of the weight, a difference of totals would lose digits. */
static const double FEW_UNTIED = 1.0 / 64;

INLINE const Doubles *weights_of(int vectors, const PointWalk *walk, ptrdiff_t step) {
    return (const Doubles *)walk->weights + (size_t)walk->row[step] * vectors;
}

INLINE void add_below(int vectors, const double *tree, const uint32_t *path, int reads, const Doubles *weight,
                      Doubles *total) {
    Doubles below[POINT_VECTORS];
    EACH_VECTOR(v) below[v] = ((const Doubles *)(tree + path[0]))[v];
    for (int k = 1; k < reads; k += 2) { /* in twos, which halves the chain of additions */
        const Doubles *one = (const Doubles *)(tree + path[k]), *other = (const Doubles *)(tree + path[k + 1]);
        EACH_VECTOR(v) below[v] += one[v] + other[v];
    }
    EACH_VECTOR(v) total[v] += weight[v] * below[v];
}

INLINE void insert_row(int vectors, double *tree, const uint32_t *path, int writes, const Doubles *weight) {
    Doubles own[POINT_VECTORS];
    EACH_VECTOR(v) own[v] = weight[v];
    for (int k = 0; k < writes; k++) {
        Doubles *node = (Doubles *)(tree + path[k]);
        EACH_VECTOR(v) node[v] += own[v];
    }
}

/* The weight of the pairs of steps whose later one has another x and a larger y. Those are the
 * concordant pairs, or the discordant ones if the walk goes backward. */
INLINE void weigh_rises(int vectors, const PointWalk *shared, int has_ties, int backward, double *out) {
    const PointWalk walk = *shared; /* which no store to the tree can change */
    const int reads = walk.reads, writes = walk.writes;
    const ptrdiff_t step = backward ? -1 : 1, first = backward ? walk.steps - 1 : 0;
    const ptrdiff_t end = backward ? -1 : walk.steps, width = reads + writes;
    Doubles total[POINT_VECTORS] = {{0}};
    memset(walk.tree, 0, ((size_t)walk.n + writes) * vectors * sizeof(Doubles));
    for (ptrdiff_t at = first, run = first; at != end; at += step) {
        const uint32_t *path = walk.paths + walk.y[at] * width;
        if (!backward && at + AHEAD < end) {
            __builtin_prefetch(walk.paths + walk.y[at + AHEAD] * width);
            __builtin_prefetch(walk.paths + walk.y[at + AHEAD] * width + width - 1);
            __builtin_prefetch(weights_of(vectors, &walk, at + AHEAD));
            __builtin_prefetch(weights_of(vectors, &walk, at + AHEAD) + vectors - 1);
        }
        add_below(vectors, walk.tree, path, reads, weights_of(vectors, &walk, at), total);
        /* Rows that are tied in x are inserted only once all of them have been looked up. */
        if (has_ties && at + step != end && walk.x[at + step] == walk.x[at]) continue;
        for (; has_ties && run != at; run += step)
            insert_row(vectors, walk.tree, walk.paths + walk.y[run] * width + reads, writes,
                       weights_of(vectors, &walk, run));
        insert_row(vectors, walk.tree, path + reads, writes, weights_of(vectors, &walk, at));
        run += step;
    }
    EACH_VECTOR(v) ((Doubles *)out)[v] = total[v];
}

/* Fills in all but the score. `tied_y` gets the weight of the pairs that are tied in y alone. */
INLINE void weigh_pairs(int vectors, const PointWalk *walk, int has_ties, WeightedCounts *out, double *tied_y) {
    const int32_t *x = walk->x, *y = walk->y, *row = walk->row, steps = walk->steps;
    const Doubles *weights = (const Doubles *)walk->weights;
    Doubles *at_rank = (Doubles *)walk->tree, seen[POINT_VECTORS] = {{0}}, all[POINT_VECTORS] = {{0}};
    Doubles untied_x[POINT_VECTORS] = {{0}}, untied_y[POINT_VECTORS] = {{0}}, tied[POINT_VECTORS] = {{0}};
    if (has_ties) memset(at_rank, 0, (size_t)walk->n * vectors * sizeof *at_rank);
    for (int32_t start = 0, stop = 0; start < steps; start = stop) {
        do {
            if (has_ties) EACH_VECTOR(v) {
                const Doubles weight = weights[(size_t)row[stop] * vectors + v];
                untied_x[v] += weight * seen[v];
                tied[v] += weight * at_rank[(size_t)y[stop] * vectors + v];
            }
        } while (++stop < steps && has_ties && x[stop] == x[start]);
        for (int32_t at = start; at < stop; at++) EACH_VECTOR(v) {
            /* Without ties or gaps the rows come as stored, so that every pair has the same sum. */
            const Doubles weight = weights[(size_t)(!has_ties && steps == walk->n ? at : row[at]) * vectors + v];
            all[v] += weight * seen[v];
            seen[v] += weight;
            if (has_ties) at_rank[(size_t)y[at] * vectors + v] += weight;
        }
    }
    EACH_VECTOR(v) seen[v] = (Doubles){0};
    for (size_t rank = 0; has_ties && rank < (size_t)walk->n; rank++) EACH_VECTOR(v) {
        untied_y[v] += at_rank[rank * vectors + v] * seen[v];
        seen[v] += at_rank[rank * vectors + v];
    }
    EACH_VECTOR(v) {
        ((Doubles *)out->all)[v] = all[v];
        ((Doubles *)out->untied_x)[v] = has_ties ? untied_x[v] : all[v];
        ((Doubles *)out->untied_y)[v] = has_ties ? untied_y[v] : all[v];
        ((Doubles *)tied_y)[v] = tied[v];
    }
}

INLINE void walk_points(int vectors, const PointWalk *walk, WeightedCounts *out) {
    double concordant[POINT_LANES], discordant[POINT_LANES], tied_y[POINT_LANES] = {0};
    int went_back = 0;
    if (walk->has_ties) weigh_rises(vectors, walk, 1, 0, concordant);
    else weigh_rises(vectors, walk, 0, 0, concordant);
    if (walk->has_ties) weigh_pairs(vectors, walk, 1, out, tied_y);
    else if (!walk->knows_pairs) weigh_pairs(vectors, walk, 0, out, tied_y);
    for (int lane = 0; lane < vectors * DOUBLES; lane++) {
        if (MIN(out->untied_x[lane], out->untied_y[lane]) >= FEW_UNTIED * out->all[lane]) {
            out->score[lane] = 2 * concordant[lane] - (out->untied_x[lane] - tied_y[lane]);
        } else {
            if (!went_back++) weigh_rises(vectors, walk, 1, 1, discordant);
            out->score[lane] = concordant[lane] - discordant[lane];
        }
    }
}

/* The number of lanes is a multiple of 4 and of the register's width. */
static TARGET void count_points(const PointWalk *walk, WeightedCounts *out) {
    UNROLL for (int vectors = 1; vectors <= POINT_VECTORS; vectors++)
        if (vectors * DOUBLES % 4 == 0 && vectors * DOUBLES == walk->lanes) walk_points(vectors, walk, out);
}

#undef EACH_VECTOR
