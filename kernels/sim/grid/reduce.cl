/* Sums over a grid, in a fixed order so that the bits repeat. Each work group stores a partial sum, and one more launch
 * adds those up. */
#pragma once

#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/poisson.h"

enum { LARGEST_GROUP = 64 };

/* The sum over a work group. Only its first item gets the result. */
INLINE float group_sum(lanes value, __local float *shared)
{
#if LANES == 1
    shared[get_local_id(0)] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int item = 1; item < get_local_size(0) && get_local_id(0) == 0; item++) value += shared[item];
#endif
    return sum_of_lanes(value);
}

INLINE void store_partial_sum(__global float *sums, lanes value, __local float *shared)
{
    const float sum = group_sum(value, shared);
    if (get_local_id(0) != 0) return;
    const int group = get_group_id(0) + get_num_groups(0) * (get_global_id(1) + get_global_size(1) * get_global_id(2));
    sums[SUM_PARTIALS + group] = sum;
    if (group == 0) sums[SUM_COUNT] = get_num_groups(0) * get_global_size(1) * get_global_size(2);
}

INLINE float add_partial_sums(__global const float *sums, __local float *shared)
{
    float part = 0.0f;
    for (int i = get_local_id(0); i < (int)sums[SUM_COUNT]; i += get_local_size(0)) part += sums[SUM_PARTIALS + i];
    return LANES == 1 ? group_sum(part, shared) : part;
}

/* Slot `to` becomes `keep` times itself, plus `scale` times the sum. */
__kernel void finish_sum(__global float *sums, int to, float keep, float scale)
{
    __local float shared[LARGEST_GROUP];
    const float sum = add_partial_sums(sums, shared);
    if (get_global_id(0) == 0) sums[to] = (keep != 0.0f ? keep * sums[to] : 0.0f) + scale * sum;
}
