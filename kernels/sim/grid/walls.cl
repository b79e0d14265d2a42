/* The values that walls hold, and the ghost cells beyond them. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/walls.h"

/* The mean over a cell of a parabola across `count` cells, whose own mean is 1. Serves floats and lanes. */
#define PARABOLA(cell, count) ((6.0f * ((cell) + 0.5f) * ((count)-0.5f - (cell)) - 0.5f) / ((float)(count) * (count)))

INLINE float side_value(Side side, Grid grid, const int *at, int wall_axis)
{
    float value = side.value;
    FOR_EACH_AXIS (axis)
        if (side.parabolic && axis != wall_axis && !grid.periodic[axis])
            value *= PARABOLA((float)LESSER_OF(GREATER_OF(at[axis], 0), grid.cells[axis] - 1), grid.cells[axis]);
    return value;
}
