/* Lets water follow what moves before a camera, along the plane of the picture. */
#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/vision/projection.cl"

__kernel void water_follows_motion(TILE_PARAMETERS, __global const float *motion, Grid grid, Projection projection)
{
    OPEN_TILE(position);
    FOR_EACH_TILE_SPAN (span) {
        const Floats own = own_floats(position, span);
        const int_lanes is_wet = has_flag(load(PLANE(own, PLANE_STATE)), CELL_WET);
        if (!any_lane(is_wet)) continue;
        int_lanes pixel;
        const lanes share = motion_behind(world_span(position, span), motion, grid, projection, &pixel) *
                            (is_wet ? (lanes)1.0f : (lanes)0.0f);
        if (!any_lane(share > 0.0f)) continue;

        LbmCell cell = cell_of(PLANE(own, layout.moments));
        follow(&cell.velocity, motion, grid, pixel, projection, share);
        change_moments(PLANE(own, layout.moments), cell, share > 0.0f);
    }
}
