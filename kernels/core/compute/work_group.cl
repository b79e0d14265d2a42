/* For kernels that run as a single work-group (LAUNCH_GROUP), so that barriers can part their phases. They make the
 * small decisions that the host would otherwise have to wait for. On a CPU the group is one work item. */
#pragma once

#include "kernels/core/compute/maths.cl"

#if LANES > 1
#define MEMBER 0
#define MEMBERS 1
#define GROUP_BARRIER() ((void)0)
#else
/* A device that cannot take the group's size runs several smaller groups. All but the first get no work. */
#define MEMBER (get_group_id(0) ? 1 << 28 : (int)get_local_id(0))
#define MEMBERS ((int)get_local_size(0))
#define GROUP_BARRIER() barrier(CLK_GLOBAL_MEM_FENCE)
#endif

#define IS_LEADER (MEMBER == 0)
/* Shares a loop among the group. */
#define GROUP_FOR(i, count) for (int i = MEMBER; i < (count); i += MEMBERS)

/* Reductions in global memory. They are of integers, so the order of the work items changes no bit. */
INLINE void group_add(__global int *sum, int value)
{
#if LANES > 1
    *sum += value;
#else
    atomic_add(sum, value);
#endif
}

/* Returns the value before. */
INLINE int group_min(__global int *least, int value)
{
#if LANES > 1
    const int before = *least;
    *least = LESSER_OF(before, value);
    return before;
#else
    return atomic_min(least, value);
#endif
}

INLINE void group_max(__global int *most, int value)
{
#if LANES > 1
    *most = GREATER_OF(*most, value);
#else
    atomic_max(most, value);
#endif
}
