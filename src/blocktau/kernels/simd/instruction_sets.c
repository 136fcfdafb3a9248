#include <math.h>

#include "simd.h"

#ifdef __x86_64__
#include <cpuid.h>
#endif

#define NEVER INFINITY /* without a vector popcount, merging beats the packed signs at every length */

const Loops *portable_loops(void), *neon_loops(void), *avx2_loops(void), *avx512_loops(void);

/* lanes    columns that are sorted at once
 * pack     nanoseconds to pack one column's signs, for 1,000 pairs of rows
 * compare  to compare two packed columns, for as many
 * sort     to take a vector of keys through one stage of a sorting network
 * Measured on Zen 3; those of AVX-512 on Sapphire Rapids, relative to AVX2. NEON's are estimates. */
const InstructionSet instruction_sets[] = {
    /* name      loops           lanes  pack   compare sort */
    {"portable", portable_loops, 8,     NEVER, 10,    0.2},
    {"neon",     neon_loops,     8,     45,    6,     0.2},
    {"avx2",     avx2_loops,     16,    23,    2.7,   0.2},
    {"avx512",   avx512_loops,   32,    15,    1.1,   0.34},
    {NULL},
};

int splits_wide_vectors(void) {
#if defined(__x86_64__) && !defined(BLOCKTAU_EMULATE_AVX512)
    unsigned signature, unused;
    if (__builtin_cpu_is("amd") && __get_cpuid(1, &signature, &unused, &unused, &unused))
        return (signature >> 8 & 0xF) + (signature >> 20 & 0xFF) == 0x19; /* the family of Zen 4 */
#endif
    return 0;
}
