/* Knight's method for one column against a SIMD vector of others: order the rows by the one column,
 * and count the inversions of the others. A missing value sorts last, and its inversions are
 * subtracted. */
#include "network.h"

/* Counts the pairs of equal keys in each lane, ignoring missing values. The keys must be sorted. */
INLINE void count_equal(const Keys *keys, int count, Totals *pairs) {
    Keys run = {0};
    for (int at = 1; at < count; at++) {
        run = (run + 1) & (keys[at] == keys[at - 1]) & (keys[at] != GAP_KEY);
        add_to(pairs, run, 1);
    }
}

/* Sorts the keys of each set of tied rows, which leaves no inversion among them. */
static TARGET void settle_ties(const Order *order, Keys *keys, Keys *spare, Totals *tied_x,
                               Totals *tied_both) {
    Totals unused = {{0}, {0}}, x = unused, both = unused;
    for (int start = 0, size; start < order->steps; start += size) {
        Keys *run = keys + start;
        for (size = 1; start + size < order->steps && order->rows[start + size] & TIED_STEP;) size++;
        if (size == 1) continue;
        const Keys *sorted = size == 2 ? run : spare;
        if (size == 2) {
            order_two(run, run + 1);
        } else {
            for (int at = 0; at < size; at++) spare[at] = run[at];
            sort_padded(spare, size, &unused);
        }
        Keys earlier = {0};
        for (int at = 0; at < size; at++, earlier += 1)
            add_to(&x, earlier & ((run[at] = sorted[at]) != GAP_KEY), 1);
        count_equal(run, size, &both);
    }
    *tied_x = x, *tied_both = both;
}

/* Returns the number of missing values in each lane, and adds to `inversions` the pairs in which a
 * missing value precedes an observed one. */
INLINE Keys count_gaps(const Keys *keys, int count, Totals *inversions) {
    Keys gaps = {0};
    for (int at = 0; at < count; at++) {
        const Keys is_gap = keys[at] == GAP_KEY;
        add_to(inversions, gaps & ~is_gap, 1);
        gaps -= is_gap;
    }
    return gaps;
}

/* Counts the inversions of keys that are all the ranks of their columns. The last merge is not needed:
 * the ranks of the first part add up to its inversions with the second, plus its own untied pairs. */
INLINE void count_in_two_parts(Keys *keys, int count, int has_ties, Totals *inversions) {
    typedef uint16_t Unsigned VECTOR(VECTOR_BYTES);
    const int first = 1 << (31 - __builtin_clz(count - 1));
    Totals sums = {{0}, {0}};
    for (int at = 0; at < first; at += 2) /* two ranks fit 16 bits */
        add_to(&sums, (Keys)((((Unsigned)keys[at] ^ 0x8000) >> 1) + (((Unsigned)keys[at + 1] ^ 0x8000) >> 1)), 1);
    take_from_each(&sums, (uint32_t)first * (first - 1) / 2);
    *inversions = sums;
    sort_keys(keys, first, 0, inversions);
    if (has_ties) count_equal(keys, first, inversions);
    sort_padded(keys + first, count - first, inversions);
}

/* Fills the counts of each lane. `memory` and `spare` each hold a power-of-two number of
 * vectors. */
static TARGET void count_lanes(const Order *order, const KeyTable *table, void *memory, void *spare,
                               Counts *out) {
    const Keys *all = (const Keys *)table->keys;
    const uint16_t *rows = order->rows;
    const int steps = order->steps;
    Keys *keys = memory, gaps = {0};
    Totals inversions = {{0}, {0}}, of_gaps = inversions;
    Totals tied_x = inversions, tied_y = inversions, tied_both = inversions;

    for (int at = 0; at < steps; at++) keys[at] = all[rows[at] & ~TIED_STEP];
    if (order->has_ties) settle_ties(order, keys, spare, &tied_x, &tied_both);
    const int is_whole = steps == table->n && !table->has_gaps && steps > LEAF;
    if (is_whole) {
        count_in_two_parts(keys, steps, table->has_ties, &inversions);
    } else {
        if (table->has_gaps) gaps = count_gaps(keys, steps, &of_gaps);
        sort_padded(keys, steps, &inversions);
        if (table->has_ties) count_equal(keys, steps, &tied_y);
    }

    for (int lane = 0; lane < KEY_LANES; lane++) {
        const int64_t overlap = steps - gaps[lane];
        const int64_t x = total_of(&tied_x, lane);
        const int64_t y = is_whole ? table->tied[lane] : total_of(&tied_y, lane);
        const int64_t untied = overlap * (overlap - 1) / 2 - x - y + total_of(&tied_both, lane);
        const int64_t discordant = total_of(&inversions, lane) - total_of(&of_gaps, lane);
        out[lane] = (Counts){untied - 2 * discordant, x, y, overlap};
    }
}
