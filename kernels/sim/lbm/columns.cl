/* The topmost surface of each column of a 3D liquid, for its ripples. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/ripples/columns.cl"

/* `columns` starts as zeros. `scale` turns a lattice speed into units of sqrt(g Δx). */
__kernel void read_columns(TILE_PARAMETERS, __global int *columns, int width, int depth, float scale)
{
    OPEN_TILE(context);
    FOR_EACH_TILE_SPAN (cell) {
        const Floats own = own_floats(context, cell);
        const Span span = world_span(context, cell);
        const int_lanes is_surface =
            is_kind(load(PLANE(own, PLANE_STATE)), CELL_INTERFACE) & (coordinate(span, 0) < width);
        if (!any_lane(is_surface) || span.at[0] < 0 || (uint)span.at[2] >= depth) continue;
        const Point velocity = velocity_of(PLANE(own, layout.moments));
        const union {
            int_lanes all;
            int at[LANES];
        } words = {is_surface ? pack_column(GREATER_OF(span.at[1], 0), scale * velocity.at[0],
                                            scale * velocity.at[DIMENSIONS - 1])
                              : 0};
        for (int lane = 0; lane < LANES; lane++)
            if (words.at[lane]) atomic_max(columns + span.at[2] * width + span.at[0] + lane, words.at[lane]);
    }
}
