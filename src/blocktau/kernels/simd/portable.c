/* Runs on any CPU. SSE2 is part of x86-64, so it needs no check. */
#define TARGET
#define VECTOR_BYTES 16
#include "vectors.h"

#ifdef __SSE2__
#include <emmintrin.h>
#define KEEP(vector) __asm__("" : "+x"(vector))
INLINE Keys smaller_keys(Keys a, Keys b) { return (Keys)_mm_min_epi16((__m128i)a, (__m128i)b); }
INLINE Keys larger_keys(Keys a, Keys b) { return (Keys)_mm_max_epi16((__m128i)a, (__m128i)b); }
#else
#define KEEP(vector)
INLINE Keys smaller_keys(Keys a, Keys b) { return a ^ ((a ^ b) & (b < a)); }
INLINE Keys larger_keys(Keys a, Keys b) { return b ^ ((a ^ b) & (b < a)); }
#endif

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

static void gram_tile(const uint8_t *a, const uint8_t *b, int bytes, double *out, ptrdiff_t stride) {
    typedef uint64_t Words VECTOR(VECTOR_BYTES);
    for (int i = 0; i < TILE; i++)
        for (int j = 0; j < TILE; j++) {
            const Words *x = (const Words *)(a + i * PLANE_BYTES), *y = (const Words *)(b + j * PLANE_BYTES);
            Words total = {0};
            for (int at = 0; at < bytes; at += CHUNK_STEP) {
                Words in_bytes = {0};
                UNROLL for (int k = 0; k < CHUNK_STEP / VECTOR_BYTES; k++) {
                    Words bits = *x++ ^ *y++;
                    bits -= (bits >> 1) & 0x5555555555555555u;
                    bits = (bits & 0x3333333333333333u) + ((bits >> 2) & 0x3333333333333333u);
                    in_bytes += (bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fu;
                }
                total += (in_bytes + (in_bytes >> 8)) & 0x00ff00ff00ff00ffu;
            }
            out[i * stride + j] -= 2.0 * (int)((total[0] + total[1]) * 0x0001000100010001u >> 48);
        }
}

#include "loops.h"

const Loops *portable_loops(void) { return &loops; }
