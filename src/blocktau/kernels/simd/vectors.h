/* Vector types of GCC and Clang. They may sit at any address and alias any array. */
#ifndef BLOCKTAU_VECTORS_H
#define BLOCKTAU_VECTORS_H

#include <string.h>

#include "simd.h"

#define INLINE static inline __attribute__((always_inline)) TARGET
#define VECTOR(bytes) __attribute__((vector_size(bytes), aligned(1), may_alias))
#ifdef __SANITIZE_ADDRESS__ /* checks in every copy of a loop would take minutes to compile */
#define UNROLL _Pragma("GCC unroll 1")
#else
#define UNROLL _Pragma("GCC unroll 32")
#endif
#define MIN(a, b) ((a) < (b) ? (a) : (b))

typedef int16_t Shorts VECTOR(VECTOR_BYTES);
typedef uint16_t Shorts16 VECTOR(32);
typedef uint32_t Ints8 VECTOR(32);
typedef double Doubles VECTOR(VECTOR_BYTES);
typedef double Doubles4 VECTOR(32);

typedef Shorts Keys;
typedef uint32_t KeyWords VECTOR(VECTOR_BYTES);

enum { SHORTS = VECTOR_BYTES / 2, KEY_LANES = SHORTS, DOUBLES = VECTOR_BYTES / 8 };

#endif
