/* Counts discordant pairs by a branch-free merge sort, so that each SIMD lane sorts its own column.
 * A key is twice a rank. Its lowest bit marks the keys from the second half of a merge, and the
 * number of positions that the marked keys move forward is the number of inversions between the
 * halves. */
#pragma once
#include "vectors.h"

enum { LEAF = 8, WIDEST_PASS = 16, TALLIED = 128 }; /* the tally of so many keys fits 16 bits */

/* A 32-bit sum for each lane. A word of `both` holds its even lane plus 65536 times its odd one. */
typedef struct {
    KeyWords both, odd;
} Totals;

INLINE void add_to(Totals *totals, Keys counts, uint32_t times) {
    totals->both += (KeyWords)counts * times;
    totals->odd += ((KeyWords)counts >> 16) * times;
}

INLINE void take_from_each(Totals *totals, uint32_t amount) {
    totals->both -= amount * 65537u;
    totals->odd -= amount;
}

INLINE uint32_t total_of(const Totals *totals, int lane) {
    const uint32_t odd = totals->odd[lane / 2];
    return lane % 2 ? odd : totals->both[lane / 2] - (odd << 16);
}

INLINE void order_two(Keys *low, Keys *high) {
    const Keys least = smaller_keys(*low, *high);
    *high = larger_keys(*low, *high);
    *low = least;
}

/* The stages of a bitonic merge from `distance` down, on keys in registers. */
INLINE void clean_held(Keys *x, int count, int distance) {
    UNROLL for (int stage = 3; stage >= 0; stage--)
        UNROLL for (int k = 0; k < count; k++)
            if (1 << stage <= distance && !(k & 1 << stage)) order_two(x + k, x + k + (1 << stage));
}

INLINE Keys marked(Keys keys, int later) { return later ? keys | 1 : keys & ~1; }

/* Counts the inversions of eight keys by comparing all pairs, and sorts them by Batcher's network
 * of 19 comparisons. */
INLINE Keys sort_leaf(Keys *keys, int later) {
    static const int network[19][2] = {{0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {1, 3}, {4, 6},
                                       {5, 7}, {1, 2}, {5, 6}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
                                       {2, 4}, {3, 5}, {1, 2}, {3, 4}, {5, 6}};
    Keys x[LEAF], inversions = {0};
    UNROLL for (int k = 0; k < LEAF; k++) {
        x[k] = keys[k];
        UNROLL for (int j = 0; j < k; j++) inversions -= x[j] > x[k]; /* true is -1 */
        KEEP(inversions);
    }
    UNROLL for (int k = 0; k < 19; k++) order_two(x + network[k][0], x + network[k][1]);
    UNROLL for (int k = 0; k < LEAF; k++) keys[k] = marked(x[k], later);
    return inversions;
}

/* The first stages of a merge, which leave `count` bitonic runs of `step` keys, in order. */
INLINE void fold(Keys *keys, int count, ptrdiff_t step) {
    for (Keys *low = keys, *high = keys + step - 1; high >= keys; low++, high--) {
        Keys x[WIDEST_PASS];
        UNROLL for (int k = 0; k < count / 2; k++) {
            x[k] = low[k * step], x[count - 1 - k] = high[(count - 1 - k) * step];
            order_two(x + k, x + count - 1 - k);
        }
        clean_held(x, count, count / 4);
        UNROLL for (int k = 0; k < count; k++) (k < count / 2 ? low : high)[k * step] = x[k];
    }
}

/* Three more stages, which cut a bitonic run into eight of `step` keys. */
INLINE void split(Keys *keys, ptrdiff_t step) {
    for (Keys *at = keys; at < keys + step; at++) {
        Keys x[8];
        UNROLL for (int k = 0; k < 8; k++) x[k] = at[k * step];
        clean_held(x, 8, 4);
        UNROLL for (int k = 0; k < 8; k++) at[k * step] = x[k];
    }
}

/* The last three stages. Adds, for each marked key, the places from it to the end of the merge. */
INLINE void finish(Keys *keys, int count, int after, int later, Totals *totals) {
    Keys marks = {0}, places = {0};
    for (Keys *at = keys; at < keys + count; at += 8) {
        Keys x[8];
        UNROLL for (int k = 0; k < 8; k++) x[k] = at[k];
        clean_held(x, 8, 4);
        UNROLL for (int k = 0; k < 8; k++) {
            places += marks += x[k] & 1;
            KEEP(places);
            at[k] = marked(x[k], later);
        }
    }
    add_to(totals, places, 1);
    if (after) add_to(totals, marks, after);
}

/* Sorts bitonic runs of `step` keys, where `step` is a power of eight. `count` is the number of
 * keys here without padding, and `left` is the number up to the end of the merge. */
static TARGET void clean(Keys *keys, int count, int step, int left, int later, Totals *totals) {
    if (step > 64) {
        for (int at = 0; at < count; at += step) {
            if (step == 512) split(keys + at, 64); /* a constant step makes constant addresses */
            else split(keys + at, 512);
            clean(keys + at, MIN(step, count - at), step / 8, left - at, later, totals);
        }
        return;
    }
    for (int first = 0; first < count; first += TALLIED) {
        const int size = MIN(TALLIED, count - first), after = left - first - size;
        for (int at = first; step == 64 && at < first + size; at += 64) split(keys + at, 8);
        if (later) finish(keys + first, size, after, 1, totals);
        else finish(keys + first, size, after, 0, totals);
    }
}

/* With both sizes known at compile time, every address offset in the pass is a constant. */
#define FOLD(count, step) case count * step: fold(keys, count, step); return step

INLINE int fold_any(Keys *keys, int size) {
    switch (size) {
        FOLD(2, 8); FOLD(4, 8); FOLD(8, 8); FOLD(16, 8);
        FOLD(4, 64); FOLD(8, 64); FOLD(16, 64);
        FOLD(4, 512); FOLD(8, 512);
        FOLD(2, 4096); FOLD(4, 4096);
    default: FOLD(8, 4096);
    }
}

/* Sorts `count` keys, a multiple of eight, and adds their inversions. From there to the next power
 * of two, the keys must be marked gaps. */
static TARGET void sort_keys(Keys *keys, int count, int later, Totals *totals) {
    if (count == LEAF) {
        add_to(totals, sort_leaf(keys, later), 1);
        return;
    }
    const int half = 1 << (31 - __builtin_clz(count - 1));
    if (count == 2 * LEAF) {
        add_to(totals, sort_leaf(keys, 0) + sort_leaf(keys + LEAF, 1), 1);
    } else {
        sort_keys(keys, half, 0, totals);
        sort_keys(keys + half, count - half, 1, totals);
    }
    clean(keys, count, fold_any(keys, 2 * half), count, later, totals);
    take_from_each(totals, (uint32_t)(count - half) * (count - half + 1) / 2);
}

/* Like sort_keys, for any count. `keys` needs room up to the next power of two, at least LEAF. */
INLINE void sort_padded(Keys *keys, int count, Totals *totals) {
    int at = count;
    for (; at % LEAF || !at; at++) keys[at] = (Keys){0} + GAP_KEY;
    for (count = at; at & (at - 1); at += LEAF)
        UNROLL for (int k = 0; k < LEAF; k++) keys[at + k] = (Keys){0} + (GAP_KEY + 1);
    sort_keys(keys, count, 0, totals);
}
