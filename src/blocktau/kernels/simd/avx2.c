/* AVX2 has no vector popcount. Carry-save adders fold four vectors into one of weight four, and
 * only that one is counted, by a table of nibbles (Mula, Kurz and Lemire, 2018). */
#include "simd.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi2,popcnt")))
#define VECTOR_BYTES 32
#define HAS_GRAM
#include "vectors.h"

#define popcount __builtin_popcountll

INLINE __m256i load(const void *from) { return _mm256_loadu_si256(from); }

#define KEEP(vector) __asm__("" : "+x"(vector))

INLINE Keys smaller_keys(Keys a, Keys b) { return (Keys)_mm256_min_epi16((__m256i)a, (__m256i)b); }
INLINE Keys larger_keys(Keys a, Keys b) { return (Keys)_mm256_max_epi16((__m256i)a, (__m256i)b); }

INLINE uint32_t to_bits(__m256i low, __m256i high) {
    return _mm256_movemask_epi8(_mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0xD8));
}

INLINE uint32_t greater_bits(int16_t rank, const int16_t *others) {
    const __m256i mine = _mm256_set1_epi16(rank);
    return to_bits(_mm256_cmpgt_epi16(mine, load(others)), _mm256_cmpgt_epi16(mine, load(others + 16)));
}

INLINE uint32_t equal_bits(int16_t rank, const int16_t *others) {
    const __m256i mine = _mm256_set1_epi16(rank);
    return to_bits(_mm256_cmpeq_epi16(mine, load(others)), _mm256_cmpeq_epi16(mine, load(others + 16)));
}

/* `weight` times the bits set in each byte. */
INLINE __m256i count_bytes(__m256i bits, char weight) {
    const char w = weight, w2 = 2 * w, w3 = 3 * w, w4 = 4 * w;
    const __m256i table = _mm256_setr_epi8(0, w, w, w2, w, w2, w2, w3, w, w2, w2, w3, w2, w3, w3, w4,
                                           0, w, w, w2, w, w2, w2, w3, w, w2, w2, w3, w2, w3, w3, w4);
    const __m256i nibble = _mm256_set1_epi8(15);
    return _mm256_add_epi8(_mm256_shuffle_epi8(table, bits & nibble),
                           _mm256_shuffle_epi8(table, _mm256_srli_epi16(bits, 4) & nibble));
}

/* Adds x and y to `sum`, bit by bit, and returns the carries. `sum` comes in last, which keeps the
 * chain from one call to the next a single instruction long. */
INLINE __m256i carry_save(__m256i *sum, __m256i x, __m256i y) {
    const __m256i odd = x ^ y, carry = (x & y) | (odd & *sum);
    *sum ^= odd;
    return carry;
}

/* A running popcount. A byte of `fours` holds 31 rounds; a chunk has at most 16. */
typedef struct {
    __m256i ones, twos, fours;
} Tally;

INLINE void tally_four(Tally *tally, const __m256i v[4]) {
    const __m256i first = carry_save(&tally->ones, v[0], v[1]);
    const __m256i second = carry_save(&tally->ones, v[2], v[3]);
    tally->fours = _mm256_add_epi8(tally->fours, count_bytes(carry_save(&tally->twos, first, second), 1));
}

/* The count, still spread over four lanes. */
INLINE __m256i tally_lanes(const Tally *tally) {
    const __m256i zero = _mm256_setzero_si256();
    const __m256i rest = _mm256_add_epi8(count_bytes(tally->ones, 1), count_bytes(tally->twos, 2));
    return _mm256_sad_epu8(rest, zero) + (_mm256_sad_epu8(tally->fours, zero) << 2);
}

/* out[j] += the sum of the lanes of v[j]. */
INLINE void add_lane_sums(double *out, const __m256i v[TILE]) {
    const __m256i left = _mm256_blend_epi32(v[0], v[1] << 32, 0xAA);
    const __m256i right = _mm256_blend_epi32(v[2], v[3] << 32, 0xAA);
    const __m256i halves = _mm256_add_epi32(_mm256_unpacklo_epi64(left, right), _mm256_unpackhi_epi64(left, right));
    const __m128i sums = _mm_add_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1));
    _mm256_storeu_pd(out, _mm256_loadu_pd(out) + _mm256_cvtepi32_pd(sums));
}

/* One round for each of two columns, whose chains of additions overlap. */
INLINE void tally_differences(Tally tallies[2], const uint8_t *x, const uint8_t *y) {
    UNROLL for (int k = 0; k < 2; k++, y += PLANE_BYTES) {
        __m256i differ[4];
        UNROLL for (int v = 0; v < 4; v++) differ[v] = load(x + 32 * v) ^ load(y + 32 * v);
        tally_four(tallies + k, differ);
    }
}

static TARGET void gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                             ptrdiff_t stride) {
    for (int i = 0; i < TILE; i++, a += PLANE_BYTES, out += stride) {
        __m256i scores[TILE];
        UNROLL for (int j = 0; j < TILE; j += 2) {
            Tally discordant[2];
            UNROLL for (int k = 0; k < 2; k++) discordant[k] = (Tally){{0}, {0}, {0}};
            tally_differences(discordant, a, b + j * PLANE_BYTES);
            for (int at = CHUNK_STEP; at < bytes; at += CHUNK_STEP)
                tally_differences(discordant, a + at, b + j * PLANE_BYTES + at);
            UNROLL for (int k = 0; k < 2; k++) scores[j + k] = -(tally_lanes(discordant + k) << 1);
        }
        add_lane_sums(out, scores);
    }
}

static TARGET void masked_gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                                    ptrdiff_t stride) {
    for (int i = 0; i < TILE; i++, a += 2 * PLANE_BYTES, out += stride) {
        __m256i scores[TILE];
        UNROLL for (int j = 0; j < TILE; j++) {
            const uint8_t *y = b + 2 * j * PLANE_BYTES;
            Tally untied = {{0}, {0}, {0}}, discordant = untied;
            for (int at = 0; at < bytes; at += CHUNK_STEP) {
                __m256i both[4];
                UNROLL for (int v = 0; v < 4; v++)
                    both[v] = load(a + PLANE_BYTES + at + 32 * v) & load(y + PLANE_BYTES + at + 32 * v);
                tally_four(&untied, both);
                UNROLL for (int v = 0; v < 4; v++) both[v] &= load(a + at + 32 * v) ^ load(y + at + 32 * v);
                tally_four(&discordant, both);
            }
            scores[j] = tally_lanes(&untied) - (tally_lanes(&discordant) << 1);
        }
        add_lane_sums(out, scores);
    }
}

/* The arithmetic of gram_tile without memory access: the peak rate, for the benchmark. */
static TARGET uint64_t popcount_in_registers(uint64_t seed, int64_t bytes) {
    __m256i x = _mm256_set1_epi64x(seed), y = ~x;
    Tally tally = {{0}, {0}, {0}};
    for (int64_t at = 0; at < bytes; at += CHUNK_STEP) {
        __m256i differ[4];
        UNROLL for (int v = 0; v < 4; v++) {
            __asm__ volatile("" : "+x"(x), "+x"(y)); /* the compiler must assume new operands */
            differ[v] = x ^ y;
        }
        tally_four(&tally, differ);
    }
    return tally_lanes(&tally)[0];
}

#include "loops.h"

const Loops *avx2_loops(void) {
    const int supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                          __builtin_cpu_supports("popcnt");
    return supported ? &loops : NULL;
}
#else
const Loops *avx2_loops(void) { return NULL; }
#endif
