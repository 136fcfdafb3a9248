/* Vector types of GCC and Clang. They may sit at any address and alias any array. */
#ifndef BLOCKTAU_VECTORS_H
#define BLOCKTAU_VECTORS_H

#include <string.h>

#include "simd.h"

#define INLINE static inline __attribute__((always_inline)) TARGET
#define VECTOR(bytes) __attribute__((vector_size(bytes), aligned(1), may_alias))
#define UNROLL _Pragma("GCC unroll 16")

typedef int16_t Shorts VECTOR(VECTOR_BYTES);
typedef uint16_t Shorts16 VECTOR(32);
typedef uint32_t Ints8 VECTOR(32);
typedef double Doubles4 VECTOR(32);

enum { SHORTS = VECTOR_BYTES / 2 };

#endif
