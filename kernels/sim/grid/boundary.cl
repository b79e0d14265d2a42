/* The values that Dirichlet and inflow conditions give along a wall. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/grid/boundary.h"

/* The mean over one cell of a parabola that spans `count` cells and has a mean of 1. Serves floats and lanes. */
#define PARABOLA(cell, count) ((6.0f * ((cell) + 0.5f) * ((count)-0.5f - (cell)) - 0.5f) / ((float)(count) * (count)))

INLINE float boundary_value(BoundaryCondition side, Grid grid, const int *at, int wall_axis)
{
    float value = side.value;
    FOR_EACH_AXIS (axis)
        if (side.parabolic && axis != wall_axis && !grid.periodic[axis])
            value *= PARABOLA((float)LESSER_OF(GREATER_OF(at[axis], 0), grid.cells[axis] - 1), grid.cells[axis]);
    return value;
}
