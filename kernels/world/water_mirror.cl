/* Lets water follow what moves before a camera, along the plane of the picture. */
#include "kernels/water/lattice.cl"
#include "kernels/world/mirror.h"

INLINE lanes project(Point place, const float *row)
{
    lanes sum = row[3];
    FOR_EACH_AXIS (axis) sum += row[axis] * place.at[axis];
    return sum;
}

__kernel void water_follows_motion(TILE_PARAMETERS, __global const float *motion, Grid grid, Projection projection)
{
    OPEN_TILE(place);
    FOR_EACH_TILE_SPAN (span) {
        const Floats own = own_floats(place, span);
        const int_lanes is_wet = has_flag(load(PLANE(own, PLANE_STATE)), CELL_WET);
        if (!any_lane(is_wet)) continue;
        Point at;
        FOR_EACH_AXIS (axis) at.at[axis] = to_float(coordinate(world_span(place, span), axis)) + 0.5f;
        const lanes x = project(at, projection.to_pixels[0]), y = project(at, projection.to_pixels[1]);
        const int_lanes in_view =
            is_wet & (x >= 0.0f) & (x < (float)grid.cells[0]) & (y >= 0.0f) & (y < (float)grid.cells[1]);
        const int_lanes index =
            in_view ? grid.origin + to_int(within(x, 0.0f, 1e5f)) + to_int(within(y, 0.0f, 1e5f)) * grid.stride[1]
                    : grid.origin;
        const lanes share = in_view ? projection.share * gather(motion + 2 * grid.plane, index) : 0.0f;
        if (!any_lane(share > 0.0f)) continue;

        Cell cell = cell_of(PLANE(own, layout.moments));
        UNROLLED_FOR (int k = 0; k < 2; k++) {
            const lanes wished = within(projection.speed_scale * gather(motion + k * grid.plane, index),
                                        -projection.fastest, projection.fastest);
            const lanes change = share * (wished - project(cell.velocity, projection.directions[k]));
            FOR_EACH_AXIS (axis) cell.velocity.at[axis] += change * projection.directions[k][axis];
        }
        change_moments(PLANE(own, layout.moments), cell, share > 0.0f);
    }
}
