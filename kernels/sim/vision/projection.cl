/* A camera's motion, drawn through the fluid along the line of sight. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/vision/projection.h"

INLINE lanes project(Point position, const float *row)
{
    lanes sum = row[3];
    FOR_EACH_AXIS (axis) sum += row[axis] * position.at[axis];
    return sum;
}

/* The share of the way that these cells' velocity goes toward that of their `pixel`. */
INLINE lanes motion_behind(Span span, __global const float *motion, Grid grid, Projection projection, int_lanes *pixel)
{
    Point at;
    FOR_EACH_AXIS (axis) at.at[axis] = to_float(coordinate(span, axis)) + 0.5f;
    const lanes x = project(at, projection.to_pixels[0]), y = project(at, projection.to_pixels[1]);
    const lanes column = within(x, 0.0f, grid.cells[0] - 0.5f), row = within(y, 0.0f, grid.cells[1] - 0.5f);
    *pixel = grid.origin + to_int(column) + to_int(row) * grid.stride[1];
    return magnitude(x - column) + magnitude(y - row) < 0.5f
               ? projection.share * gather(motion + 2 * grid.plane, *pixel)
               : 0.0f;
}

INLINE void follow(Point *velocity, __global const float *motion, Grid grid, int_lanes pixel, Projection projection,
                   lanes share)
{
    UNROLLED_FOR (int k = 0; k < 2; k++) {
        const lanes wished = within(projection.speed_scale * gather(motion + k * grid.plane, pixel),
                                    -projection.fastest, projection.fastest);
        const lanes change = share * (wished - project(*velocity, projection.directions[k]));
        FOR_EACH_AXIS (axis) velocity->at[axis] += change * projection.directions[k][axis];
    }
}
