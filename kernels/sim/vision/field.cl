/* Passes over a flow field: zeroing it, median filtering it, and upsampling it to the next finer level. */
#pragma once

#include "kernels/sim/vision/cells.cl"

INLINE void zero_flow(__global float *flow, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) store_flow(flow, grid, cell(grid, x, y), (FlowVector){0.0f, 0.0f});
}

INLINE lanes median_of_five(const lanes values[5])
{
    const lanes low = greater(lesser(values[0], values[1]), lesser(values[2], values[3]));
    const lanes high = lesser(greater(values[0], values[1]), greater(values[2], values[3]));
    return within(values[4], lesser(low, high), greater(low, high));
}

/* A separable 5x5 median filter, run down and then across. It removes outliers and keeps motion boundaries (Sun,
 * Roth and Black 2010). */
INLINE void filter_median(__global float *filtered, __global const float *flow, PyramidGrid grid,
                          FilterDirection direction, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        lanes u[5], v[5];
        load_five(u, flow, grid, x, y, direction);
        load_five(v, flow + grid.plane, grid, x, y, direction);
        store_flow(filtered, grid, cell(grid, x, y), (FlowVector){median_of_five(u), median_of_five(v)});
    }
}

/* Bilinear upsampling. The values are doubled, because the finer cells are half as wide. Row `y` gives two finer
 * rows. */
INLINE void upsample(__global float *finer, PyramidGrid fine, __global const float *field, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        __global const float *near = field + cell(grid, x, y);
        UNROLLED_FOR (int lower = 0; lower < 2; lower++) {
            __global const float *far = near + (nearest_row(y + 2 * lower - 1, grid.height) - y) * grid.pitch;
            const lanes middle = 3.0f * load(near) + load(far);
            const lanes left = in_row(grid, x - 1) ? 3.0f * load(near - 1) + load(far - 1) : middle;
            const lanes right = in_row(grid, x + 1) ? 3.0f * load(near + 1) + load(far + 1) : middle;
            const lanes evens = 0.375f * middle + 0.125f * left, odds = 0.375f * middle + 0.125f * right;
            if (2 * y + lower == fine.height) break;
            __global float *to = finer + cell(fine, 2 * x, 2 * y + lower);
            store(to, INTERLEAVE_LOW(evens, odds));
            store(to + LANES, INTERLEAVE_HIGH(evens, odds));
        }
    }
}
