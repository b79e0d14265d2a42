/* Lays the solver's fields out as textures. */
#include "kernels/compute/sample.cl"
#include "kernels/render/texels.h"

/* Colour is stored as a root, which spends the 16 bits where the eye looks. */
INLINE uint_lanes encode(lanes light)
{
    return as_uint_lanes(to_int(root(unit_range(light * (1.0f / BRIGHTEST_DYE))) * 65535.0f + 0.5f));
}

INLINE lanes thickness(__global const float *at, Grid grid)
{
    return root(greater(load(at) + load(at + grid.plane) + load(at + 2 * grid.plane), 0.0f) + 0.01f);
}

/* RGBA of 16 bits each. Alpha is how steeply the dye's thickness falls toward the upper left, about one half. */
__kernel void pack_dye(__global uint *texels, int pitch, __global const float *dye, Grid grid, float relief)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        __global const float *at = dye + own_span(grid, x).index;
        lanes facing = 0.0f;
        if (relief > 0.0f) {
            const int row = grid.stride[1];
            facing = relief * (thickness(at + 1 - row, grid) - thickness(at - 1 + row, grid));
            facing /= 1.0f + magnitude(facing);
        }
        const uint_lanes alpha = as_uint_lanes(to_int(within(facing, -1.0f, 1.0f) * 32767.0f + 32768.0f));
        const uint_lanes low = encode(load(at)) | encode(load(at + grid.plane)) << 16;
        const uint_lanes high = encode(load(at + 2 * grid.plane)) | alpha << 16;
        __global uint_lanes *to = (__global uint_lanes *)(texels + 2 * (x + pitch * get_global_id(1)));
#if LANES == 1
        to[0] = low, to[1] = high;
#else
        uint_lanes first, second;
        first.even = low.lo, first.odd = high.lo, second.even = low.hi, second.odd = high.hi;
        to[0] = first, to[1] = second;
#endif
    }
}

/* One number for each cell: offset + scale × the quantity. */
__kernel void measure_cells(__global float *to, __global const float *from, Grid grid, int measure, float scale,
                            float offset)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const int index = own_span(grid, x).index, row = grid.stride[1];
        lanes value = load(from + index);
        if (measure == MEASURE_SPEED) {
            const lanes u = centred(from, grid, index, 0), v = centred(from, grid, index, 1);
            value = root(u * u + v * v);
        } else if (measure == MEASURE_SPIN) {
            value = 0.5f * (centred(from, grid, index + 1, 1) - centred(from, grid, index - 1, 1) -
                            centred(from, grid, index + row, 0) + centred(from, grid, index - row, 0));
        }
        store(to + index, offset + scale * value);
    }
}

/* By the cubic, so that the texture's own linear filter leaves no trace of the grid. */
__kernel void enlarge(__global float *texels, int pitch, Grid large, __global const float *from, Grid grid,
                      Triple ratio)
{
    FOR_EACH_SPAN (x, large.cells[0]) {
        Sample seen;
        sample(from, grid, rescaled(large, own_span(large, x), ratio), CUBIC_TAPS, 1, true, &seen);
        store(texels + x + pitch * get_global_id(1), within(seen.value, -4.0f, 4.0f));
    }
}
