/* The topmost surface of each column of a 3D liquid, for its ripples. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/sim/ripples/columns.cl"

/* Its global id 1 is z. `scale` turns m/s into units of sqrt(g Δx). */
__kernel void read_columns(__global float *columns, __global const float *phi, __global const float *velocity,
                           Grid grid, float scale)
{
    const int z = get_global_id(1);
    FOR_EACH_SPAN (x, grid.cells[0]) {
        int_lanes words = 0;
        for (int y = grid.cells[1] - 1; y >= 0 && any_lane(words == 0); y--) {
            const int index = span_at(grid, x, y, z).index;
            const int_lanes is_top = (words == 0) & (load(phi + index) < 0.0f);
            if (any_lane(is_top))
                words = is_top ? pack_column(y, scale * centred(velocity, grid, index, 0),
                                             scale * centred(velocity, grid, index, DIMENSIONS - 1))
                               : words;
        }
        store_where(columns + z * grid.cells[0] + x, as_lanes(words), x + LANE_NUMBERS < grid.cells[0]);
    }
}
