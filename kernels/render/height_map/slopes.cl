/* Packs a height map's slopes into texels. Heights are shares of the depth, and lengths are in cells. */
#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/render/texels.h"

/* A neighbour's height. Land takes the cell's own, so that the shore has no slope. */
INLINE lanes height_beside(__global const float *heights, __global const float *land, int index, int step)
{
    return load(land + index + step) > 0.0f ? load(heights + index) : load(heights + index + step);
}

/* RGBA of 16 bits each, from -1 to 1: the slopes along x and z, how strongly the curvature focuses sunlight on the
 * floor, and the height. */
__kernel void pack_slopes(__global uint *texels, int pitch, __global const float *heights, __global const float *land,
                          Grid grid, float depth, float focus)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        const lanes own = load(heights + span.index);
        lanes values[4] = {(lanes)0.0f, (lanes)0.0f, (lanes)0.0f, own};
        UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
            const lanes before = height_beside(heights, land, span.index, -stride_of(grid, axis)),
                        after = height_beside(heights, land, span.index, stride_of(grid, axis));
            values[axis] = 0.5f / MAX_SEA_SLOPE * depth * (after - before);
            values[2] += focus * depth * (2.0f * own - before - after);
        }
        union {
            int_lanes wide[2];
            uint at[2][LANES];
        } words;
        UNROLLED_FOR (int k = 0; k < 2; k++)
            words.wide[k] = to_int(32768.0f + 32767.0f * within(values[2 * k], -1.0f, 1.0f)) |
                            to_int(32768.0f + 32767.0f * within(values[2 * k + 1], -1.0f, 1.0f)) << 16;
        UNROLLED_FOR (int i = 0; i < 2 * LANES; i++) texels[2 * (span.at[1] * pitch + x) + i] = words.at[i % 2][i / 2];
    }
}
