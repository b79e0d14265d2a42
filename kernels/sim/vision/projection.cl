/* Drives a fluid by the camera's optical flow, which is extruded along the line of sight. */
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

/* Finds the `pixel` of the flow field that each cell projects to. Returns the weight with which the cell's velocity
 * follows that pixel's flow, which is 0 outside the picture. */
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

/* Blends the velocity toward the flow along the picture's two axes. The component along the line of sight is kept. */
INLINE void follow(Point *velocity, __global const float *motion, Grid grid, int_lanes pixel, Projection projection,
                   lanes share)
{
    UNROLLED_FOR (int k = 0; k < 2; k++) {
        const lanes target = within(projection.speed_scale * gather(motion + k * grid.plane, pixel),
                                    -projection.max_speed, projection.max_speed);
        const lanes change = share * (target - project(*velocity, projection.directions[k]));
        FOR_EACH_AXIS (axis) velocity->at[axis] += change * projection.directions[k][axis];
    }
}
