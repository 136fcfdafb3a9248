/* Ranks values by dealing them into buckets of rising value. Each value notes its place in the
 * dealt array, and fetches its rank from there afterwards, so row numbers never move.
 * With about as many buckets as values, the dealt array is nearly sorted, and a value's rank is its
 * place corrected by its neighbours. A crowded bucket is ranked again in the same way. */
#include <math.h>
#include <stdlib.h>

#include "vectors.h"

enum {
    COMPARED = 32, /* so few values are all compared with each other */
    NEIGHBOURS = 7, /* on each side; one less than a power of two */
    SAMPLED = 9,
};

typedef int64_t Longs VECTOR(VECTOR_BYTES);

INLINE uint64_t ordered_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, 8);
    return bits ^ ((uint64_t)((int64_t)bits >> 63) | 1ull << 63);
}

/* Assigns buckets by a heavy-tailed distribution function, fitted to SAMPLED of the values.
 * Fails if their spread is zero or extreme. */
INLINE int spread_by_shape(const double *values, ptrdiff_t size, int32_t count, int32_t *buckets) {
    double few[SAMPLED];
    for (int k = 0; k < SAMPLED; k++) {
        double value = values[(2 * k + 1) * size / (2 * SAMPLED)];
        for (int j = 0; j < k; j++) {
            const double other = few[j];
            few[j] = MIN(other, value), value = other > value ? other : value;
        }
        few[k] = value;
    }
    const double centre = few[SAMPLED / 2], scale = few[SAMPLED - 2] - few[1], half = (count - 1) / 2.0;
    if (!(scale > 1e-300 && scale < 1e300)) return 0;
    /* Every operation here is monotone, so rounding cannot reverse the order of two values. */
    for (ptrdiff_t k = 0; k < size; k++) {
        const double value = values[k] - centre;
        buckets[k] = (int32_t)(half + half * copysign(1 - scale / (fabs(value) + scale), value));
    }
    return 1;
}

/* Assigns buckets linearly in the values' bit patterns, which bounds the depth of the recursion.
 * Fails if all values are equal. */
INLINE int spread_by_bits(const double *values, ptrdiff_t size, int32_t count, int32_t *buckets) {
    double lows[8], highs[8];
    for (int j = 0; j < 8; j++) lows[j] = highs[j] = values[size - 8 + j];
    for (ptrdiff_t k = 0; k + 8 <= size; k += 8)
        UNROLL for (int j = 0; j < 8; j += DOUBLES) {
            const Doubles value = *(const Doubles *)(values + k + j);
            Longs *low = (Longs *)(lows + j), *high = (Longs *)(highs + j);
            *low ^= (*low ^ (Longs)value) & (value < (Doubles)*low);
            *high ^= (*high ^ (Longs)value) & (value > (Doubles)*high);
        }
    for (int j = 1; j < 8; j++) {
        lows[0] = MIN(lows[0], lows[j]);
        highs[0] = highs[0] > highs[j] ? highs[0] : highs[j];
    }
    const uint64_t low = ordered_bits(lows[0]), range = ordered_bits(highs[0]) - low;
    if (!range) return 0;
    int shift = 0;
    while (range >> shift >= (uint64_t)count) shift++;
    for (ptrdiff_t k = 0; k < size; k++) buckets[k] = (int32_t)((ordered_bits(values[k]) - low) >> shift);
    return 1;
}

/* Right for every value whose bucket has at most NEIGHBOURS + 1. Both arrays have padding. */
INLINE void rank_by_neighbours(double *dealt, ptrdiff_t size, int32_t base, int32_t *ranks) {
    typedef int32_t Ints VECTOR(VECTOR_BYTES / 2);
    Longs places;
    for (int j = 0; j < DOUBLES; j++) places[j] = (int64_t)base + j;
    for (int j = 1; j <= NEIGHBOURS; j++) dealt[-j] = NAN;
    for (int j = 0; j < NEIGHBOURS + DOUBLES; j++) dealt[size + j] = NAN;
    for (ptrdiff_t k = 0; k < size; k += DOUBLES, places += DOUBLES) {
        const Doubles value = *(Doubles *)(dealt + k);
        Longs rank = places;
        UNROLL for (int j = 1; j <= NEIGHBOURS; j++) /* true is -1 */
            rank += (*(Doubles *)(dealt + k - j) >= value) - (*(Doubles *)(dealt + k + j) < value);
        *(Ints *)(ranks + k) = __builtin_convertvector(rank, Ints);
    }
}

static TARGET int rank_part(const double *values, int32_t size, int32_t base, void *memory, int32_t *out);

/* `out` holds each value's bucket at first, then its place, and in the end its rank. */
INLINE int deal(const double *values, int32_t size, int32_t base, void *memory, int32_t *out) {
    const int32_t count = bucket_count(size), is_long = size > RANKED_IN_CACHE;
    double *dealt = (double *)memory + RANK_PADDING;
    int32_t *ranks = (int32_t *)(dealt + size + RANK_PADDING), *ends = ranks + size + RANK_PADDING;
    int32_t place = 0, sizes = 0;

    memset(ends, 0, count * sizeof *ends);
    for (int32_t k = 0; k < size; k++) ends[out[k]]++;
    for (int32_t b = 0; b < count; b++) {
        const int32_t own = ends[b];
        ends[b] = place, place += own, sizes |= own;
    }
    for (int32_t k = 0; k < size; k++) {
        out[k] = place = ends[out[k]]++;
        dealt[place] = values[k];
        if (is_long) __builtin_prefetch(dealt + place + 8, 1);
    }
    if (!is_long) rank_by_neighbours(dealt, size, base, ranks);
    const int32_t settled = is_long ? 0 : NEIGHBOURS + 1;
    for (int32_t b = 0, start = 0; (is_long || sizes > NEIGHBOURS) && b < count; start = ends[b++])
        if (ends[b] - start > settled &&
            !rank_part(dealt + start, ends[b] - start, base + start, NULL, ranks + start))
            return 0;
    for (int32_t k = 0; k < size; k++) out[k] = ranks[out[k]];
    return 1;
}

/* Fills `out` with `base` plus the ranks of values that include neither NaN nor -0.0. A whole
 * column brings `ranking_bytes` of memory. A bucket takes its own, and returns 0 if there is none. */
static TARGET int rank_part(const double *values, int32_t size, int32_t base, void *memory, int32_t *out) {
    if (size <= COMPARED) {
        for (int k = 0; k < size; k++) {
            int64_t smaller = base;
            for (int j = 0; j < size; j++) smaller += values[j] < values[k];
            out[k] = (int32_t)smaller;
        }
        return 1;
    }
    const int32_t count = bucket_count(size);
    if (!(memory && spread_by_shape(values, size, count, out)) && !spread_by_bits(values, size, count, out)) {
        for (int32_t k = 0; k < size; k++) out[k] = base;
        return 1;
    }
    void *own = memory ? NULL : malloc(ranking_bytes(size));
    const int is_done = (memory || own) && deal(values, size, base, memory ? memory : own, out);
    free(own);
    return is_done;
}
