/* Arm's NEON, which every 64-bit Arm CPU has. It counts the bits of each byte directly. */
#include "simd.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define TARGET
#define VECTOR_BYTES 16
#define HAS_GRAM
#include "vectors.h"

#define popcount __builtin_popcountll
#define EACH(i) UNROLL for (int i = 0; i < TILE; i++)
#define KEEP(vector) __asm__("" : "+w"(vector))

INLINE Keys smaller_keys(Keys a, Keys b) { return (Keys)vminq_s16((int16x8_t)a, (int16x8_t)b); }
INLINE Keys larger_keys(Keys a, Keys b) { return (Keys)vmaxq_s16((int16x8_t)a, (int16x8_t)b); }

/* NEON has no movemask, so each flag is masked to its own bit, and the bits are added pairwise. */
INLINE uint32_t to_bits(const uint16x8_t flags[4]) {
    const uint8x16_t places = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t sums = vpaddq_u8(vuzp1q_u8((uint8x16_t)flags[0], (uint8x16_t)flags[1]) & places,
                                vuzp1q_u8((uint8x16_t)flags[2], (uint8x16_t)flags[3]) & places);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32((uint32x4_t)vpaddq_u8(sums, sums), 0);
}

INLINE uint32_t greater_bits(int16_t rank, const int16_t *others) {
    uint16x8_t flags[4];
    EACH(k) flags[k] = vcgtq_s16(vdupq_n_s16(rank), vld1q_s16(others + 8 * k));
    return to_bits(flags);
}

INLINE uint32_t equal_bits(int16_t rank, const int16_t *others) {
    uint16x8_t flags[4];
    EACH(k) flags[k] = vceqq_s16(vdupq_n_s16(rank), vld1q_s16(others + 8 * k));
    return to_bits(flags);
}

/* A chunk's count fits 16 bits. */
INLINE uint16x8_t add_count(uint16x8_t count, uint8x16_t bits) { return vpadalq_u8(count, vcntq_u8(bits)); }

static void gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out, ptrdiff_t stride) {
    uint16x8_t discordant[TILE][TILE];
    EACH(i) EACH(j) discordant[i][j] = vdupq_n_u16(0);
    for (int at = 0; at < bytes; at += 16)
        EACH(i) EACH(j) discordant[i][j] = add_count(
            discordant[i][j], vld1q_u8(a + i * PLANE_BYTES + at) ^ vld1q_u8(b + j * PLANE_BYTES + at));
    EACH(i) EACH(j) out[i * stride + j] -= 2 * vaddvq_u16(discordant[i][j]);
}

/* Each pair needs two counts, so the registers hold one row of the tile at a time. */
static void masked_gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                             ptrdiff_t stride) {
    for (int i = 0; i < TILE; i++, a += 2 * PLANE_BYTES, out += stride) {
        uint16x8_t untied[TILE], discordant[TILE];
        EACH(j) untied[j] = discordant[j] = vdupq_n_u16(0);
        for (int at = 0; at < bytes; at += 16)
            EACH(j) {
                const uint8_t *x = a + at, *y = b + 2 * j * PLANE_BYTES + at;
                const uint8x16_t both = vld1q_u8(x + PLANE_BYTES) & vld1q_u8(y + PLANE_BYTES);
                untied[j] = add_count(untied[j], both);
                discordant[j] = add_count(discordant[j], (vld1q_u8(x) ^ vld1q_u8(y)) & both);
            }
        EACH(j) out[j] += vaddvq_u16(untied[j]) - 2 * vaddvq_u16(discordant[j]);
    }
}

/* The arithmetic of gram_tile without memory access: the peak rate, for the benchmark. */
static uint64_t popcount_in_registers(uint64_t seed, int64_t bytes) {
    uint8x16_t x = (uint8x16_t)vdupq_n_u64(seed), y = ~x;
    uint16x8_t counts[8], total = vdupq_n_u16(0);
    UNROLL for (int k = 0; k < 8; k++) counts[k] = total;
    for (int64_t at = 0; at < bytes; at += 8 * 16)
        UNROLL for (int k = 0; k < 8; k++) {
            __asm__ volatile("" : "+w"(x)); /* the compiler must assume a new operand */
            counts[k] = add_count(counts[k], x ^ y);
        }
    UNROLL for (int k = 0; k < 8; k++) total += counts[k];
    return total[0];
}

#include "loops.h"

const Loops *neon_loops(void) { return &loops; }
#else
const Loops *neon_loops(void) { return NULL; }
#endif
