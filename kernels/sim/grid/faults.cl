/* The check for a flow that has blown up. */
#include "kernels/sim/faults.h"

/* `rows` is the result of max_speed_in_rows. A NaN fails the comparison too. */
__kernel void flag_runaway(__global int *faults, __global const float *rows, int count, float most_squared)
{
    bool is_sound = true;
    for (int row = get_global_id(0); row < count; row += get_global_size(0)) is_sound &= rows[row] < most_squared;
    if (!is_sound) atomic_or(faults + FAULT_NOT_FINITE, 1);
}
