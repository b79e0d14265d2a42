/* Copies a box of the grid's fields into the layout that all solvers share. A work item has one cell at a time. */
#include "kernels/core/compute/maths.cl"
#include "kernels/core/scene/block.h"
#include "kernels/sim/grid/faces.h"

/* `vector` is the dye or the velocity. `scalar` is the pressure or the temperature, which is scaled by the block's unit
 * and added to `zero`. With `has_phi`, only the cells inside the level set `phi` hold fluid. */
__kernel void copy_grid_block(__global float4 *to, Block block, Grid grid, __global const float *vector,
                              __global const float *scalar, float zero, __global const float *phi, int has_phi,
                              __global const int *apertures, int solid_count)
{
    const int y = block.low[1] + get_global_id(1), z = block.low[2] + get_global_id(2);
    to += (get_global_id(2) * block.cells[1] + get_global_id(1)) * block.cells[0];
    for (int column = get_global_id(0); column < block.cells[0]; column += get_global_size(0)) {
        const int x = block.low[0] + column;
        to[column] = 0.0f;
        if ((uint)x >= grid.cells[0] || (uint)y >= grid.cells[1] || (uint)z >= grid.cells[2]) continue;
        const int index = grid.origin + x + y * grid.stride[1] + z * grid.stride[2];
        const float fill = has_phi ? LESSER_OF(0.5f - phi[index], 1.0f) : 1.0f;
        float values[3] = {0.0f, 0.0f, 0.0f};
        if (fill <= 0.0f) continue;
        if (block.content == BLOCK_APPEARANCE) {
            for (int i = 0; i < 3 && has_phi; i++) values[i] = vector[index + i * grid.plane];
            to[column] = (float4)(values[0], values[1], values[2], fill);
        } else if (fill > 0.5f && (!solid_count || apertures[index])) {
            for (int i = 0; i < DIMENSIONS; i++)
                values[i] = 0.5f * (vector[index + i * grid.plane] + vector[index + i * grid.plane + grid.stride[i]]);
            to[column] = (float4)(values[0], values[1], values[2], zero + block.pressure_unit * scalar[index]);
        }
    }
}
