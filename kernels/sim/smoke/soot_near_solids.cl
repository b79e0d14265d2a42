/* Soot on a finer grid, among obstacles: as add_soot of combustion.cl, but none comes from fuel beyond a wall. */
#include "kernels/sim/grid/sample_visible.cl"

__kernel void add_soot_near_solids(__global float *dye, Grid grid, __global const float *burnt, Grid burnt_grid,
                                   Triple ratio, Triple soot, Triple burnt_cell_size, __global const Shape *obstacles,
                                   Barriers barriers, __global const float *anchors)
{
    const Sites sites = {burnt_cell_size, -1, ANCHOR_SHIFT};
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const Point point = rescaled(grid, span, ratio);
        Sample consumed;
        sample(burnt, burnt_grid, point, LINEAR_TAPS, 1, SAMPLE_IN_LINE, &consumed);
        const int_lanes burns = consumed.value > (lanes)0.0f;
        if (!any_lane(burns)) continue;
        if (lacks_room(span, LANES, ratio, burnt_grid, anchors, 0, -1, DIMENSIONS)) {
            Eye eye;
            FOR_EACH_AXIS (axis) eye.at.at[axis] = (point.at[axis] + 0.5f) * burnt_cell_size.at[axis];
            eye.clearance = clearance_at(obstacles, barriers, eye.at);
            const VisibleSample seen = sample_visible(burnt, burnt_grid, 1, point, obstacles, barriers, anchors, sites,
                                                      eye, burns & is_clear(barriers, eye.clearance));
            consumed.value = seen.weight > 0.0f ? seen.sums[0] / seen.weight : 0.0f;
        }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            store(at, load(at) + soot.at[channel] * consumed.value);
        }
    }
}
