/* Packs a bit for each row of a column, for its contingency tables with other columns. */
#include "vectors.h"

/* The bits are in no natural order, but in the same order for every column. */
INLINE void pack_step(const int32_t *ranks, int32_t rank, uint8_t *bits) {
    typedef int32_t Ints VECTOR(VECTOR_BYTES);
    const Ints *from = (const Ints *)ranks;
    for (int at = 0; at < CHUNK_STEP; at += VECTOR_BYTES, from += 32) {
        KeyWords words = {0};
        UNROLL for (int bit = 0; bit < 32; bit++) words += words - (KeyWords)(from[bit] > rank);
        *(KeyWords *)(bits + at) = words;
    }
}

/* Marks the ranks above `rank`, pads the bits to whole steps, and returns how many are set. */
static TARGET int pack_above(const int32_t *ranks, int count, int32_t rank, uint8_t *bits) {
    enum { ROWS = 8 * CHUNK_STEP };
    int marked = 0;
    for (int row = 0; row < count; row += ROWS, bits += CHUNK_STEP) {
        int32_t padded[ROWS];
        if (count - row < ROWS) {
            memset(padded, -1, sizeof padded);
            memcpy(padded, ranks + row, (count - row) * sizeof *ranks);
        }
        pack_step(count - row < ROWS ? padded : ranks + row, rank, bits);
        for (int at = 0; at < CHUNK_STEP; at += 8) {
            uint64_t word;
            memcpy(&word, bits + at, 8);
            marked += popcount(word);
        }
    }
    return marked;
}
