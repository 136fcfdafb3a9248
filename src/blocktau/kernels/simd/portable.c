/* No intrinsics: runs on any x86-64 or Arm CPU. */
#define TARGET
#define VECTOR_BYTES 16
#include "vectors.h"

INLINE uint64_t popcount(uint64_t word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    /* Here the builtin would be a library call. */
    word -= (word >> 1) & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + ((word >> 2) & 0x3333333333333333u);
    word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu;
    word += word >> 8;
    word += word >> 16;
    return (word + (word >> 32)) & 0x7f;
#else
    return __builtin_popcountll(word);
#endif
}

INLINE uint64_t load_word(const uint8_t *from) {
    uint64_t word;
    memcpy(&word, from, sizeof word);
    return word;
}

/* The multiplication gathers the lowest bits of eight bytes into the top byte. */
INLINE uint32_t gather_flags(const uint8_t *flags) {
    uint32_t bits = 0;
    for (int k = 0; k < 32; k += 8)
        bits |= (uint32_t)(load_word(flags + k) * 0x0102040810204080u >> 56) << k;
    return bits;
}

INLINE uint32_t greater_bits(int16_t rank, const int16_t *others) {
    uint8_t flags[32];
    for (int k = 0; k < 32; k++) flags[k] = rank > others[k];
    return gather_flags(flags);
}

INLINE uint32_t equal_bits(int16_t rank, const int16_t *others) {
    uint8_t flags[32];
    for (int k = 0; k < 32; k++) flags[k] = rank == others[k];
    return gather_flags(flags);
}

static void gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out, ptrdiff_t stride) {
    for (int i = 0; i < TILE; i++)
        for (int j = 0; j < TILE; j++) {
            const uint8_t *x = a + i * PLANE_BYTES, *y = b + j * PLANE_BYTES;
            int64_t discordant = 0;
            for (int at = 0; at < bytes; at += 8)
                discordant += popcount(load_word(x + at) ^ load_word(y + at));
            out[i * stride + j] -= 2 * discordant;
        }
}

static void masked_gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                             ptrdiff_t stride) {
    for (int i = 0; i < TILE; i++)
        for (int j = 0; j < TILE; j++) {
            const uint8_t *x = a + 2 * i * PLANE_BYTES, *y = b + 2 * j * PLANE_BYTES;
            int64_t untied = 0, discordant = 0;
            for (int at = 0; at < bytes; at += 8) {
                const uint64_t both = load_word(x + PLANE_BYTES + at) & load_word(y + PLANE_BYTES + at);
                untied += popcount(both);
                discordant += popcount((load_word(x + at) ^ load_word(y + at)) & both);
            }
            out[i * stride + j] += untied - 2 * discordant;
        }
}

static uint64_t popcount_in_registers(uint64_t seed, int64_t bytes) {
    uint64_t total = 0;
    for (int64_t at = 0; at < bytes; at += 8) total += popcount(seed ^ (uint64_t)at);
    return total;
}

#include "loops.h"

const Loops *portable_loops(void) { return &loops; }
