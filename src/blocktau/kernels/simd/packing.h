/* Turns a column's ranks into bit planes, for the Gram product. A gap has rank -1. */
#include "vectors.h"

INLINE void store_bits(uint8_t *to, uint32_t bits) { memcpy(to, &bits, sizeof bits); }

INLINE uint64_t load_word(const uint8_t *from) {
    uint64_t word;
    memcpy(&word, from, sizeof word);
    return word;
}

/* Observation i gives a bit for each j < i, padded to a whole byte. Its last word may run over
 * into the place of observation i + 1, which then overwrites it. */
INLINE int pack_row(const int16_t *ranks, int i, uint8_t *greater, uint8_t *untied,
                    const uint32_t *present) {
    const int16_t rank = ranks[i];
    const uint32_t keep = rank < 0 ? 0 : ~0u, tail = (1u << (i % 32)) - 1;
    int word = 0;
    for (; word < i / 32; word++) {
        const int16_t *others = ranks + 32 * word;
        store_bits(greater + 4 * word, greater_bits(rank, others));
        if (untied) store_bits(untied + 4 * word, ~equal_bits(rank, others) & present[word] & keep);
    }
    const int16_t *others = ranks + 32 * word;
    store_bits(greater + 4 * word, greater_bits(rank, others) & tail);
    if (untied)
        store_bits(untied + 4 * word, ~equal_bits(rank, others) & present[word] & keep & tail);
    return (i + 7) / 8;
}

/* Packs observations first..last-1 and pads to `bytes`. `untied` is NULL without ties and gaps. */
static TARGET void pack_signs(const int16_t *ranks, int first, int last, int bytes,
                              uint8_t *greater, uint8_t *untied) {
    int at = 0;
    if (untied) {
        uint32_t present[CHUNK_BYTES / 4 + 1];
        for (int word = 0; 32 * word < last; word++) present[word] = ~equal_bits(-1, ranks + 32 * word);
        for (int i = first; i < last; i++) at += pack_row(ranks, i, greater + at, untied + at, present);
        memset(untied + at, 0, bytes - at);
    } else {
        for (int i = first; i < last; i++) at += pack_row(ranks, i, greater + at, NULL, NULL);
    }
    memset(greater + at, 0, bytes - at);
}

/* The version of gram_tile for bit planes so short that full vectors would be mostly padding. */
static TARGET void short_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                              ptrdiff_t stride) {
    for (int i = 0; i < TILE; i++, a += PLANE_BYTES, out += stride) {
        int discordant[TILE] = {0};
        for (int at = 0; at < bytes; at += 8)
            UNROLL for (int j = 0; j < TILE; j++)
                discordant[j] += popcount(load_word(a + at) ^ load_word(b + j * PLANE_BYTES + at));
        for (int j = 0; j < TILE; j++) out[j] -= 2 * discordant[j];
    }
}

/* For each of `width` columns (a multiple of 32): how many of `rows` it has. If `pairs` is given,
 * the number of pairs among those is added to it. */
static TARGET void count_present(const int16_t *present, int width, const int32_t *rows, int count,
                                 int16_t *out, int32_t *pairs) {
    for (int column = 0; column < width; column += SHORTS) {
        Shorts sum = {0};
        for (int k = 0; k < count; k++)
            sum += *(const Shorts *)(present + (ptrdiff_t)rows[k] * width + column);
        *(Shorts *)(out + column) = sum;
    }
    if (pairs)
        for (int column = 0; column < width; column++)
            pairs[column] += (int32_t)out[column] * (out[column] - 1) >> 1;
}
