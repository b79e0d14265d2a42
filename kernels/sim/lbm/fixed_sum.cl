/* Sums over many tiles that do not depend on the order: two ints, of whole units and of units of 1 / TALLY_UNIT. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

/* A term that is not finite, or would overflow, is left out. */
INLINE void add_to_fixed_sum(__global int *total, lanes terms)
{
    const float sum = sum_of_lanes(terms);
    if (sum == 0.0f || !(sum * sum < 1e12f)) return;
    const int whole = (int)(sum + (sum > 0.0f ? 0.5f : -0.5f));
    const float rest = (sum - whole) * TALLY_UNIT;
    atomic_add(total, whole);
    atomic_add(total + 1, (int)(rest + (rest > 0.0f ? 0.5f : -0.5f)));
}
