/* Builds the table of loops for one instruction set. The including file defines
 *   TARGET                     the attribute that enables the instruction set
 *   VECTOR_BYTES               its register width
 *   popcount(word)
 *   greater_bits, equal_bits   compare one rank with 32 others, giving a bit for each
 *   gram_tile, masked_gram_tile, popcount_in_registers
 * The rest is written once. Floating-point sums keep one order at every register width. */

#include "counting.h"
#include "group_sums.h"
#include "packing.h"
#include "running.h"
#include "weighted.h"

static const Loops loops = {
    .pack_signs = pack_signs,
    .gram_tile = gram_tile,
    .masked_gram_tile = masked_gram_tile,
    .count_distinct = count_distinct,
    .count_tied = count_tied,
    .count_weighted = count_weighted,
    .count_present = count_present,
    .add_signs = add_signs,
    .weigh_patch = weigh_patch,
    .add_row = add_row,
    .popcount_in_registers = popcount_in_registers,
};
