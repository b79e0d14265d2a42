/* Copies of the grid's fields, laid out as those of water are. A work item has one cell at a time. */
#include "kernels/core/compute/maths.cl"
#include "kernels/core/scene/block.h"
#include "kernels/sim/grid/faces.h"

/* `scalar` is the pressure or the heat, to be scaled by the window's unit and added to `zero`. */
__kernel void copy_grid_window(__global float4 *to, Block window, Grid grid, __global const float *vector,
                               __global const float *scalar, float zero, __global const float *level, int has_level,
                               __global const int *open, int solid_count)
{
    const int y = window.low[1] + get_global_id(1), z = window.low[2] + get_global_id(2);
    to += (get_global_id(2) * window.cells[1] + get_global_id(1)) * window.cells[0];
    for (int column = get_global_id(0); column < window.cells[0]; column += get_global_size(0)) {
        const int x = window.low[0] + column;
        to[column] = 0.0f;
        if ((uint)x >= grid.cells[0] || (uint)y >= grid.cells[1] || (uint)z >= grid.cells[2]) continue;
        const int index = grid.origin + x + y * grid.stride[1] + z * grid.stride[2];
        const float fill = has_level ? LESSER_OF(0.5f - level[index], 1.0f) : 1.0f;
        float values[3] = {0.0f, 0.0f, 0.0f};
        if (fill <= 0.0f) continue;
        if (window.content == BLOCK_APPEARANCE) {
            for (int i = 0; i < 3 && has_level; i++) values[i] = vector[index + i * grid.plane];
            to[column] = (float4)(values[0], values[1], values[2], fill);
        } else if (fill > 0.5f && (!solid_count || open[index])) {
            for (int i = 0; i < DIMENSIONS; i++)
                values[i] = 0.5f * (vector[index + i * grid.plane] + vector[index + i * grid.plane + grid.stride[i]]);
            to[column] = (float4)(values[0], values[1], values[2], zero + window.pressure_unit * scalar[index]);
        }
    }
}
