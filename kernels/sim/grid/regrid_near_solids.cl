/* Follows resample_plane of regrid.cl, and replaces the values that it took through a wall. */
#include "kernels/sim/grid/advect.h"
#include "kernels/sim/grid/sample_visible.cl"
#include "kernels/sim/shapes/slide.cl"

/* The pass describes the old grid, and its `retained` scales the values. `anchors` is NULL if the new grid has none. */
__kernel void resample_near_solids(__global float *to, Grid grid, Triple cell_size, __global const float *anchors,
                                   __global const float *from, Grid old_grid, __global const float *old_anchors,
                                   NearSolidsPass pass, __global const Shape *obstacles, Barriers barriers)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Eye eye = {place_of(span, -1, cell_size)};
        if (anchors)
            eye.at = moved(eye.at, cell_size.at[0],
                           anchor_offset(as_int_lanes(load(anchors + span.index)) >> ANCHOR_SHIFT & NO_ANCHOR));
        /* An amount that lay in a closed cell would belong to neither side. */
        int_lanes is_void = 0;
        if (anchors && pass.channels == 1 && pass.empty == 0.0f)
            is_void = (as_int_lanes(load(anchors + span.index)) >> ANCHOR_SHIFT & NO_ANCHOR) == NO_ANCHOR;
        store_where(to + span.index, 0.0f, is_void);
        /* Any other cell inside an obstacle takes the value on the nearest surface, since a thick one's outer part is
         * read. */
        const float reach = DIMENSIONS * (cell_size.at[0] + pass.sites.cell_size.at[0] + barriers.thickness);
        const Point own = eye.at;
        eye.at = surfaced(obstacles, barriers, own, reach, &eye.clearance);
        const int_lanes matters = !is_void & is_clear(barriers, eye.clearance) & (eye.clearance < (lanes)reach);
        if (!any_lane(matters)) continue;
        const Point push = moved(eye.at, -1.0f, own);
        const Point point = confine(moved(rescaled(grid, span, pass.ratio), 1.0f / pass.sites.cell_size.at[0], push),
                                    old_grid, pass.reach);
        const VisibleSample seen = sample_visible(from, old_grid, pass.channels, point, obstacles, barriers,
                                                  old_anchors, pass.sites, eye, matters);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            if (channel >= pass.channels) continue;
            const lanes value =
                seen.weight > 0.0f ? pass.retained[channel] * seen.sums[channel] / seen.weight : pass.empty;
            store_where(to + channel * grid.plane + span.index, value,
                        matters & (seen.is_partial | (norm_of(push) > (lanes)0.0f)));
        }
    }
}
