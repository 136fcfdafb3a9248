/* AVX-512 with vector popcount. A 4 x 4 tile keeps its 16 running counts in registers. */
#include "simd.h"

#ifdef __x86_64__
#ifdef BLOCKTAU_EMULATE_AVX512 /* SIMDe stands in for the intrinsics, to test this file on any CPU */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#ifndef _mm512_cmpgt_epi16_mask /* older versions lack these two */
#define _mm512_cmpgt_epi16_mask(a, b) (~_mm512_cmpge_epi16_mask(b, a))
#endif
#ifndef _mm512_cmpeq_epi16_mask
#define _mm512_cmpeq_epi16_mask(a, b) (_mm512_cmpge_epi16_mask(a, b) & _mm512_cmpge_epi16_mask(b, a))
#endif
#define TARGET
#define CPU_HAS(feature) 1
#define FORGET(vector) __asm__ volatile("" : "+m"(vector))
#else
#include <immintrin.h>
#define TARGET __attribute__((target("avx512f,avx512bw,avx512vl,avx512vpopcntdq,avx2,bmi2,popcnt")))
#define CPU_HAS(feature) __builtin_cpu_supports(feature)
#define FORGET(vector) __asm__ volatile("" : "+v"(vector))
#endif

#define VECTOR_BYTES 64
#define HAS_GRAM
#include "vectors.h"

#define popcount __builtin_popcountll
#define EACH(i) UNROLL for (int i = 0; i < TILE; i++)

INLINE __m512i load(const void *from) { return _mm512_loadu_si512(from); }

#define KEEP FORGET

INLINE Keys smaller_keys(Keys a, Keys b) { return (Keys)_mm512_min_epi16((__m512i)a, (__m512i)b); }

/* The maximum, as a ^ b ^ min(a, b). Intel's cores have one execution port for min and max, and two
 * for ternary logic. */
INLINE Keys larger_keys(Keys a, Keys b) {
    return (Keys)_mm512_ternarylogic_epi32((__m512i)a, (__m512i)b, (__m512i)smaller_keys(a, b), 0x96);
}

INLINE uint32_t greater_bits(int16_t rank, const int16_t *others) {
    return _mm512_cmpgt_epi16_mask(_mm512_set1_epi16(rank), load(others));
}

INLINE uint32_t equal_bits(int16_t rank, const int16_t *others) {
    return _mm512_cmpeq_epi16_mask(_mm512_set1_epi16(rank), load(others));
}

INLINE __m512i add_count(__m512i count, __m512i bits) {
    return _mm512_add_epi64(count, _mm512_popcnt_epi64(bits));
}

/* out[j] += factor * the sum of the lanes of v[j]. A chunk's count fits 16 bits, so the four sums
 * share one reduction. */
INLINE void add_lane_sums(double *out, double factor, const __m512i v[TILE]) {
    const __m512i packed = v[0] | v[1] << 16 | v[2] << 32 | v[3] << 48;
    uint64_t lanes[8], sums = 0;
    _mm512_storeu_si512(lanes, packed);
    for (int lane = 0; lane < 8; lane++) sums += lanes[lane];
    EACH(j) out[j] += factor * (int)(sums >> 16 * j & 0xFFFF);
}

static TARGET void gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                             ptrdiff_t stride) {
    __m512i discordant[TILE][TILE];
    EACH(i) EACH(j) discordant[i][j] = _mm512_setzero_si512();
    for (int at = 0; at < bytes; at += 64)
        EACH(i) EACH(j) discordant[i][j] = add_count(
            discordant[i][j], load(a + i * PLANE_BYTES + at) ^ load(b + j * PLANE_BYTES + at));
    EACH(i) add_lane_sums(out + i * stride, -2, discordant[i]);
}

/* Each pair needs two counts, so the registers hold half a tile at a time. */
static TARGET void masked_gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out,
                                    ptrdiff_t stride) {
    for (int half = 0; half < 2; half++, a += 4 * PLANE_BYTES, out += 2 * stride) {
        __m512i untied[2][TILE], discordant[2][TILE];
        UNROLL for (int i = 0; i < 2; i++) EACH(j) untied[i][j] = discordant[i][j] = _mm512_setzero_si512();
        for (int at = 0; at < bytes; at += 64)
            UNROLL for (int i = 0; i < 2; i++) EACH(j) {
                const uint8_t *x = a + 2 * i * PLANE_BYTES + at, *y = b + 2 * j * PLANE_BYTES + at;
                const __m512i both = load(x + PLANE_BYTES) & load(y + PLANE_BYTES);
                untied[i][j] = add_count(untied[i][j], both);
                discordant[i][j] = add_count(discordant[i][j], (load(x) ^ load(y)) & both);
            }
        UNROLL for (int i = 0; i < 2; i++) {
            add_lane_sums(out + i * stride, 1, untied[i]);
            add_lane_sums(out + i * stride, -2, discordant[i]);
        }
    }
}

/* The arithmetic of gram_tile without memory access: the peak rate, for the benchmark. */
static TARGET uint64_t popcount_in_registers(uint64_t seed, int64_t bytes) {
    __m512i x = _mm512_set1_epi64(seed), y = ~x, counts[8], total = _mm512_setzero_si512();
    UNROLL for (int k = 0; k < 8; k++) counts[k] = total;
    for (int64_t at = 0; at < bytes; at += 8 * 64)
        UNROLL for (int k = 0; k < 8; k++) {
            FORGET(x); /* the compiler must assume a new operand */
            counts[k] = add_count(counts[k], x ^ y);
        }
    UNROLL for (int k = 0; k < 8; k++) total = _mm512_add_epi64(total, counts[k]);
    return total[0];
}

#include "loops.h"

const Loops *avx512_loops(void) {
    const int supported = CPU_HAS("avx512f") && CPU_HAS("avx512bw") && CPU_HAS("avx512vl") &&
                          CPU_HAS("avx512vpopcntdq") && CPU_HAS("avx2") && CPU_HAS("bmi2") &&
                          CPU_HAS("popcnt");
    return supported ? &loops : NULL;
}
#else
const Loops *avx512_loops(void) { return NULL; }
#endif
