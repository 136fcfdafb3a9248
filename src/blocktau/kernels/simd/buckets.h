/* One long pair of columns without ties or gaps. Both columns' ranks are cut into buckets, and a
 * lane of the sorting network takes a bucket. A discordant pair of rows lies
 *   in one bucket of y: an inversion of y's low bits there, in the order of x;
 *   or else in one bucket of x: an inversion of y's bucket numbers there;
 *   or in different buckets of both, which the buckets' running sizes count. */
#include "counting.h"
#include "network.h"

/* The inversions within each of KEY_LANES buckets, which lie `stride` apart. */
INLINE int64_t inversions_in(const int16_t *restrict buckets, ptrdiff_t stride, int size,
                             int16_t *restrict keys) {
    Totals totals = {{0}, {0}};
    int64_t sum = 0;
    for (ptrdiff_t at = 0; at < size; at++)
        UNROLL for (int lane = 0; lane < KEY_LANES; lane++)
            keys[at * KEY_LANES + lane] = buckets[lane * stride + at];
    sort_keys((Keys *)keys, size, 0, &totals);
    for (int lane = 0; lane < KEY_LANES; lane++) sum += total_of(&totals, lane);
    return sum;
}

INLINE void fill_with_gaps(int16_t *keys, ptrdiff_t count) {
    for (ptrdiff_t at = 0; at < count; at++) keys[at] = GAP_KEY;
}

static TARGET int64_t discordant_by_buckets(const int32_t *order, const int32_t *ranks, int32_t n,
                                            void *memory) {
    const int bits = bucket_bits(n), size = 1 << bits, buckets = (n + size - 1) >> bits;
    const int stride = size + BUCKET_PADDING, lanes = (buckets + KEY_LANES - 1) & -KEY_LANES;
    int16_t *keys = memory, *of_x = keys + KEY_LANES * size, *of_y = of_x + KEY_LANES * stride;
    int32_t *y = (int32_t *)(of_y + lanes * stride), *next = y + size, *before = next + buckets;
    int64_t discordant = 0;

    fill_with_gaps(of_y + (buckets - 1) * stride, (lanes - buckets + 1) * stride);
    for (int b = 0; b < buckets; b++) next[b] = before[b] = b * stride;
    for (int a = 0; a < buckets; a++) {
        const int lane = a % KEY_LANES, count = MIN(size, n - a * size);
        if (a == buckets - 1) fill_with_gaps(of_x + lane * stride, (KEY_LANES - lane) * stride);
        /* A separate loop lets the cache misses of these loads overlap. */
        for (int at = 0; at < count; at++) y[at] = ranks[order[a * size + at]];
        for (int at = 0; at < count; at++) of_x[lane * stride + at] = 2 * (y[at] >> bits);
        for (int at = 0; at < count; at++) of_y[next[y[at] >> bits]++] = 2 * (y[at] & (size - 1));
        int64_t above = 0; /* the rows of earlier buckets of x in higher buckets of y */
        for (int b = buckets - 1; b >= 0; b--) {
            discordant += above * (next[b] - before[b]);
            above += before[b] - b * stride;
            before[b] = next[b];
        }
        if (lane == KEY_LANES - 1 || a == buckets - 1)
            discordant += inversions_in(of_x, stride, size, keys);
    }
    for (int b = 0; b < buckets; b += KEY_LANES)
        discordant += inversions_in(of_y + b * stride, stride, size, keys);
    return discordant;
}

/* Returns the score of `ranks` against the column that `order` sorts. */
static TARGET int64_t count_distinct(const int32_t *order, const int32_t *ranks, int32_t n,
                                     void *memory) {
    if (n >= LEAST_BUCKETED)
        return (int64_t)n * (n - 1) / 2 - 2 * discordant_by_buckets(order, ranks, n, memory);
    if (n > 1 << 10) return walk_distinct(2, order, ranks, n, memory);
    return n > 1 << 6 ? walk_distinct(1, order, ranks, n, memory) : walk_distinct(0, order, ranks, n, memory);
}
