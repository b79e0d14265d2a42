/* Sums over a grid, in a fixed order. Each work group leaves its part, and one more launch adds the parts up. */
#pragma once

#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/pressure.h"

enum { LARGEST_GROUP = 64 };

/* Only the group's first item gets it. */
INLINE float group_sum(lanes value, __local float *shared)
{
#if LANES == 1
    shared[get_local_id(0)] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int item = 1; item < get_local_size(0) && get_local_id(0) == 0; item++) value += shared[item];
#endif
    return sum_of_lanes(value);
}

INLINE void leave_part(__global float *sums, lanes value, __local float *shared)
{
    const float sum = group_sum(value, shared);
    if (get_local_id(0) != 0) return;
    const int group = get_group_id(0) + get_num_groups(0) * (get_global_id(1) + get_global_size(1) * get_global_id(2));
    sums[SUM_PARTS + group] = sum;
    if (group == 0) sums[SUM_COUNT] = get_num_groups(0) * get_global_size(1) * get_global_size(2);
}

INLINE float sum_of_parts(__global const float *sums, __local float *shared)
{
    float part = 0.0f;
    for (int i = get_local_id(0); i < (int)sums[SUM_COUNT]; i += get_local_size(0)) part += sums[SUM_PARTS + i];
    return LANES == 1 ? group_sum(part, shared) : part;
}

/* Slot `to` becomes `keep` times itself, plus `scale` times the sum. */
__kernel void collect_sum(__global float *sums, int to, float keep, float scale)
{
    __local float shared[LARGEST_GROUP];
    const float sum = sum_of_parts(sums, shared);
    if (get_global_id(0) == 0) sums[to] = (keep != 0.0f ? keep * sums[to] : 0.0f) + scale * sum;
}
