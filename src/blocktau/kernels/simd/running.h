/* Updates the sums of every pair of columns when one row enters or leaves the window, by comparing
 * that row with the others. Each column has three bit planes, with one bit for each other row:
 * whether this row is greater, whether the two differ, and whether both have a value. Rows come in
 * blocks of 256, newest first, and bit j of a block's word k stands for its row 4j + k. */
#include <math.h>

typedef uint64_t Bits4 VECTOR(32); /* unsigned, since the top bit is shifted into too */

INLINE void compare_row(double value, const double *others, int count, uint64_t *planes, int words) {
    for (int word = 0; word < words; word += 4, others += 256, count -= 256) {
        Bits4 greater = {0}, less = {0}, present = {0};
        for (int at = (count < 256 ? count - 1 : 255) & ~3; at >= 0; at -= 4) {
            Doubles4 x = {NAN, NAN, NAN, NAN};
            if (at + 4 <= count)
                x = *(const Doubles4 *)(others + at);
            else
                for (int k = 0; at + k < count; k++) x[k] = others[at + k];
            greater += greater - (Bits4)(x < value);
            less += less - (Bits4)(x > value);
            present += present - (Bits4)(x == x);
        }
        *(Bits4 *)(planes + word) = greater;
        *(Bits4 *)(planes + words + word) = greater | less;
        *(Bits4 *)(planes + 2 * words + word) = present;
    }
}

/* Returns the total weight of the rows whose bit is set in (x ^ y) & u & v. The factor x ^ y is
 * omitted if x is NULL, and u & v if u is NULL. Without decay, the result is a count. */
INLINE double weigh(const Decay *decay, int words, const uint64_t *x, const uint64_t *y,
                    const uint64_t *u, const uint64_t *v) {
    int64_t count = 0;
    double total = 0;
    for (int word = 0; word < words; word += 4) {
        UNROLL for (int k = word; k < word + 4; k++) {
            uint64_t bits = x ? x[k] ^ y[k] : ~(uint64_t)0;
            if (u) bits &= u[k] & v[k];
            if (!decay) {
                count += popcount(bits);
            } else if (!x && !~bits) {
                total += decay->word[k] * decay->whole_word;
            } else if (x || bits) {
                double sum[2] = {0};
                UNROLL for (int byte = 0; byte < 8; byte++)
                    sum[byte & 1] += decay->byte[256 * byte + (uint8_t)(bits >> 8 * byte)];
                total += decay->word[k] * (sum[0] + sum[1]);
            }
        }
    }
    return decay ? total : (double)count;
}

/* Returns the number of words beyond which older rows change `sum` by less than the tolerance. */
INLINE int words_needed(const Decay *decay, double sum, int words) {
    int needed = 4;
    while (needed < words && decay->rest[needed] > decay->tolerance * sum) needed += 4;
    return needed < words ? needed : words;
}

/* Decays every sum by one step. Returns the smallest denominator among the pairs of columns that
 * are observed in this row. */
INLINE double age_sums(const Sums *sums, const double *row, ptrdiff_t stride, double factor) {
    double least = INFINITY;
    for (ptrdiff_t a = 0; a < sums->p; a++)
        for (ptrdiff_t b = a; b < sums->p; b++) {
            const ptrdiff_t at = a * sums->p + b;
            const double x = sums->scale_x[at] * factor, y = sums->scale_y[at] * factor;
            const double smaller = x < y ? x : y;
            sums->scale_x[at] = x < 1e-300 ? 0 : x; /* before they turn denormal */
            sums->scale_y[at] = y < 1e-300 ? 0 : y;
            sums->score[at] = smaller < 1e-300 ? 0 : sums->score[at] * factor;
            if (smaller < least && !isnan(row[a * stride]) && !isnan(row[b * stride])) least = smaller;
        }
    return least;
}

INLINE void add_row_with(const Sums *sums, const double *row, const double *others, ptrdiff_t stride,
                         int count, double sign, const Decay *decay, uint64_t *planes,
                         ColumnTotals *totals) {
    const ptrdiff_t p = sums->p;
    int words = (count + 255) / 256 * 4;
    if (decay) words = words_needed(decay, age_sums(sums, row, stride, decay->pair), words);
    if (count > 64 * words) count = 64 * words;
    const int counted = (sums->tau_b ? 1 : 2) * words; /* the plane that the denominator sums */

    for (ptrdiff_t a = 0; a < p; a++) {
        uint64_t *own = planes + 3 * words * a, *untied = own + words, *present = own + 2 * words;
        if ((totals[a].absent = isnan(row[a * stride]))) continue;
        compare_row(row[a * stride], others + a * stride, count, own, words);
        totals[a].untied = weigh(decay, words, NULL, NULL, untied, untied);
        totals[a].counted = weigh(decay, words, NULL, NULL, own + counted, own + counted);
        const double n_present = weigh(NULL, words, NULL, NULL, present, present);
        totals[a].distinct = weigh(NULL, words, NULL, NULL, untied, untied) == n_present;
        totals[a].complete = n_present == count;
    }
    for (ptrdiff_t a = 0; a < p; a++) {
        const ColumnTotals first = totals[a];
        const uint64_t *x = planes + 3 * words * a;
        double *restrict score = sums->score + a * p;
        double *restrict scale_x = sums->scale_x + a * p, *restrict scale_y = sums->scale_y + a * p;
        for (ptrdiff_t b = a; b < p && !first.absent; b++) {
            const ColumnTotals *second = totals + b;
            if (second->absent) continue;
            const uint64_t *y = planes + 3 * words * b;
            const double smaller = scale_x[b] < scale_y[b] ? scale_x[b] : scale_y[b];
            const int used = decay ? words_needed(decay, smaller, words) : words;
            double both = first.untied, own = first.counted, other = second->counted, discordant;
            if (first.distinct && second->distinct && first.complete && second->complete) {
                discordant = weigh(decay, used, x, y, NULL, NULL);
            /* without ties, three of the sums are equal */
            } else if (first.distinct && second->distinct) {
                discordant = weigh(decay, used, x, y, x + words, y + words);
                both = own = other = weigh(decay, used, NULL, NULL, x + words, y + words);
            } else {
                discordant = weigh(decay, used, x, y, x + words, y + words);
                both = weigh(decay, used, NULL, NULL, x + words, y + words);
                if (!second->complete) own = weigh(decay, used, NULL, NULL, x + counted, y + 2 * words);
                if (!first.complete) other = weigh(decay, used, NULL, NULL, y + counted, x + 2 * words);
            }
            score[b] += sign * (both - 2 * discordant);
            scale_x[b] += sign * own;
            scale_y[b] += sign * other;
        }
    }
}

TARGET static void add_row(const Sums *sums, const double *row, const double *others,
                           ptrdiff_t stride, int count, double sign, const Decay *decay,
                           uint64_t *planes, ColumnTotals *totals) {
    if (decay) /* two copies of the loops, each without the other's branches */
        add_row_with(sums, row, others, stride, count, sign, decay, planes, totals);
    else
        add_row_with(sums, row, others, stride, count, sign, NULL, planes, totals);
}
