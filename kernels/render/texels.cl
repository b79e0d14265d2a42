/* Packs a fluid's fields and the portrait into texels. */
#include "kernels/core/compute/pixels.cl"
#include "kernels/core/compute/sample.cl"
#include "kernels/render/texels.h"
#include "kernels/sim/grid/planes.h"
#include "kernels/sim/vision/portrait.h"

/* Colour is stored as a square root, which spends the 16 bits where the eye needs them. */
INLINE uint_lanes encode(lanes light)
{
    const lanes share = within(light * (1.0f / MAX_RADIANCE), 1e-20f, 0.99f);
    return as_uint_lanes(to_int(share * rough_inverse_root(share) * 65535.0f + 0.5f));
}

INLINE lanes amount(__global const float *at, Grid grid)
{
    return load(at) + load(at + grid.plane) + load(at + 2 * grid.plane);
}

/* For relief shading, from -1 to 1: how steeply the root of the dye's amount falls toward the light, at the upper
 * left. The border counts as flat, so no ghost cells are read. */
INLINE lanes facing_of(__global const float *dye, Grid grid, Span span, float relief)
{
    if (relief == 0.0f || span.at[1] == 0 || span.at[1] == grid.cells[1] - 1) return 0.0f;
    const lanes near = amount(dye + span.index - 1 + grid.stride[1], grid),
                far = amount(dye + span.index + 1 - grid.stride[1], grid);
    const lanes fall = relief * (far - near),
                slope = fall * rough_inverse_root(2.0f * (near + far) + 0.04f + fall * fall);
    return (coordinate(span, 0) > 0) & (coordinate(span, 0) < grid.cells[0] - 1) ? slope : 0.0f;
}

/* RGBA of 16 bits each. Alpha is how far the dye faces the light, about one half. */
__kernel void pack_dye(__global uint *texels, int pitch, __global const float *dye, Grid grid, float relief)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        __global const float *at = dye + own_span(grid, x).index;
        const lanes facing = facing_of(dye, grid, own_span(grid, x), relief);
        const uint_lanes alpha = as_uint_lanes(to_int(within(facing, -1.0f, 1.0f) * 32767.0f + 32768.0f));
        const uint_lanes low = encode(load(at)) | encode(load(at + grid.plane)) << 16;
        const uint_lanes high = encode(load(at + 2 * grid.plane)) | alpha << 16;
        store_word_pairs(texels + 2 * (x + pitch * get_global_id(1)), low, high);
    }
}

/* RGBA of 8 bits each: the root of the colour times the mask, and the mask. */
__kernel void pack_portrait(__global uint *texels, int pitch, __global const float *portrait, Grid grid)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        __global const float *at = portrait + own_span(grid, x).index;
        const lanes mask = saturate(load(at + PORTRAIT_MASK * grid.plane));
        uint_lanes bytes = as_uint_lanes(to_int(255.0f * mask + 0.5f)) << 24;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            const lanes share = saturate(mask * load(at + channel * grid.plane) * (1.0f / MAX_PORTRAIT));
            bytes |= as_uint_lanes(to_int(255.0f * root(share) + 0.5f)) << (uint)(8 * channel);
        }
        *(__global uint_lanes *)(texels + x + pitch * get_global_id(1)) = bytes;
    }
}

/* A work item has one row. */
__kernel void sum_rows(__global float *sums, __global const float *from, Grid grid)
{
    lanes sum = 0.0f;
    FOR_EACH_SPAN (x, grid.cells[0])
        sum += in_row(grid, own_span(grid, x)) ? load(from + own_span(grid, x).index) : 0.0f;
    sums[get_global_id(1)] = sum_of_lanes(sum);
}

/* One work item replaces the first sum by the mean of all cells. */
__kernel void average_row_sums(__global float *sums, Grid grid)
{
    float sum = 0.0f;
    for (int y = 0; y < grid.cells[1]; y++) sum += sums[y];
    sums[0] = sum / ((float)grid.cells[0] * grid.cells[1]);
}

/* One number for each cell: offset + scale × (the quantity - *mean). `mean` may be NULL. */
__kernel void measure_cells(__global float *to, __global const float *from, Grid grid, int measure,
                            __global const float *mean, float scale, float offset)
{
    if (mean) offset -= scale * *mean;
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index, row = grid.stride[1];
        lanes value = load(from + (measure == MEASURE_FLAME ? FIRE_FLAME * grid.plane : 0) + index);
        if (measure == MEASURE_SPEED) {
            const lanes u = centred(from, grid, index, 0), v = centred(from, grid, index, 1);
            value = root(u * u + v * v);
        } else if (measure == MEASURE_VORTICITY) {
            value = 0.5f * (centred(from, grid, index + 1, 1) - centred(from, grid, index - 1, 1) -
                            centred(from, grid, index + row, 0) + centred(from, grid, index - row, 0));
        }
        store(to + index, offset + scale * value);
    }
}

/* The cell whose value a cell beyond the edge takes: its mirror image, or the one that it wraps round to. */
INLINE int source_cell(int at, int cells, int is_periodic)
{
    const int source = is_periodic ? (at + 2 * cells) % cells : at < 0 ? -1 - at : at < cells ? at : 2 * cells - 1 - at;
    return LESSER_OF(GREATER_OF(source, 0), cells - 1);
}

/* Fills the ghost cells of a 2D plane, for the cubic's outer taps. A work item has one row, ghost rows included. */
__kernel void extend_border(__global float *plane, Grid grid)
{
    if (get_global_id(0) > 0) return;
    const int y = (int)get_global_id(1) - LOW_GHOSTS, width = grid.cells[0];
    const bool is_inside = y >= 0 && y < grid.cells[1];
    __global float *to = plane + grid.origin + y * grid.stride[1];
    __global const float *from = plane + grid.origin + source_cell(y, grid.cells[1], grid.periodic[1]) * grid.stride[1];
    for (int x = -LOW_GHOSTS; x < width + HIGH_GHOSTS; x = is_inside && x == -1 ? width : x + 1)
        to[x] = from[source_cell(x, width, grid.periodic[0])];
}

/* Upsamples by cubic interpolation, so that the texture's own bilinear filter leaves no trace of the grid. */
__kernel void upsample_cubic(__global float *texels, int pitch, Grid large, __global const float *from, Grid grid,
                             Triple ratio)
{
    FOR_EACH_SPAN (x, large.cells[0]) {
        Sample seen;
        sample(from, grid, rescaled(large, own_span(large, x), ratio), CUBIC_TAPS, 1, SAMPLE_IN_LINE, &seen);
        store(texels + x + pitch * get_global_id(1), within(seen.value, -4.0f, 4.0f));
    }
}
