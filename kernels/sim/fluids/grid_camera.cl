/* Lets the fluid of a 3D grid follow what moves before a camera, along the plane of the picture. */
#include "kernels/sim/vision/projection.cl"

__kernel void grid_follows_motion(__global float *velocity, Grid grid, __global const float *motion, Grid pixels,
                                  Projection projection)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        int_lanes pixel;
        const lanes share = motion_behind(span, motion, pixels, projection, &pixel);
        if (!any_lane(share > (lanes)0.0f)) continue;
        Point faces;
        FOR_EACH_AXIS (axis) faces.at[axis] = load(velocity + axis * grid.plane + span.index);
        follow(&faces, motion, pixels, pixel, projection, share);
        FOR_EACH_AXIS (axis) store(velocity + axis * grid.plane + span.index, faces.at[axis]);
    }
}
