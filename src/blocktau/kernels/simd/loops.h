/* Builds the table of loops for one instruction set. The including file defines
 *   TARGET                     the attribute that enables the instruction set
 *   VECTOR_BYTES               its register width
 *   popcount(word)
 *   smaller_keys, larger_keys  in each lane
 *   KEEP(vector)               stops the compiler from regrouping a sum, which spills registers
 *   gram_tile
 * and, with HAS_GRAM,
 *   greater_bits, equal_bits   compare one rank with 32 others, giving a bit for each
 *   masked_gram_tile, popcount_in_registers
 * The rest is written once. Floating-point sums keep one order at every register width. */

#include "buckets.h"
#include "counting.h"
#include "group_sums.h"
#include "levels.h"
#include "merging.h"
#include "pooling.h"
#include "ranking.h"
#include "running.h"
#include "sweep.h"
#include "weighted.h"
#include "weighted_points.h"
#include "weighted_tables.h"
#ifdef HAS_GRAM
#include "packing.h"
#endif

static const Loops loops = {
#ifdef HAS_GRAM
    .pack_signs = pack_signs,
    .short_tile = short_tile,
    .masked_gram_tile = masked_gram_tile,
    .count_present = count_present,
    .popcount_in_registers = popcount_in_registers,
#endif
    .rank_part = rank_part,
    .gram_tile = gram_tile,
    .pack_above = pack_above,
    .count_lanes = count_lanes,
    .count_distinct = count_distinct,
    .count_tied = count_tied,
    .count_weighted = count_weighted,
    .count_points = count_points,
    .multiply_signs = multiply_signs,
    .add_sign_products = add_sign_products,
    .add_moments = add_moments,
    .leave_out_row = leave_out_row,
    .close_window = close_window,
    .add_signs = add_signs,
    .weigh_patch = weigh_patch,
    .weigh_two_groups = weigh_two_groups,
    .sum_signs = sum_signs,
    .multiply_sums = multiply_sums,
    .add_row = add_row,
};
