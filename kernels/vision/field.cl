/* Filtering a motion field, and carrying it to the next finer level. The plane, u or v, is global id 2. */
#pragma once

#include "kernels/vision/cells.cl"

INLINE lanes median_of_five(const lanes values[5])
{
    const lanes low = greater(lesser(values[0], values[1]), lesser(values[2], values[3]));
    const lanes high = lesser(greater(values[0], values[1]), greater(values[2], values[3]));
    return within(values[4], lesser(low, high), greater(low, high));
}

INLINE lanes median_of_column(__global const float *field, Grid grid, int x, int y)
{
    lanes values[5];
    UNROLLED_FOR (int i = 0; i < 5; i++) values[i] = load(field + cell(grid, x, nearest_row(y + i - 2, grid.height)));
    return median_of_five(values);
}

/* The median of five columns' medians removes stray cells and keeps outlines. */
__kernel void filter_median(__global float *filtered, __global const float *motion, Grid grid)
{
    const int y = get_global_id(1), plane = get_global_id(2) * grid.plane;
    FOR_EACH_SPAN (x, grid.width) {
        const lanes middle = median_of_column(motion + plane, grid, x, y);
        lanes columns[5];
        UNROLLED_FOR (int i = 0; i < 5; i++)
            columns[i] = in_row(grid, x + i - 2) ? median_of_column(motion + plane, grid, x + i - 2, y) : middle;
        store(filtered + plane + cell(grid, x, y), median_of_five(columns));
    }
}

/* Bilinear, and doubled because the finer cells are half as wide. A work item has a coarse row and writes two. */
__kernel void enlarge(__global float *finer, Grid fine, __global const float *motion, Grid grid)
{
    const int y = get_global_id(1), plane = get_global_id(2);
    FOR_EACH_SPAN (x, grid.width) {
        __global const float *near = motion + plane * grid.plane + cell(grid, x, y);
        UNROLLED_FOR (int lower = 0; lower < 2; lower++) {
            __global const float *far = near + (nearest_row(y + 2 * lower - 1, grid.height) - y) * grid.pitch;
            const lanes middle = 3.0f * load(near) + load(far);
            const lanes left = in_row(grid, x - 1) ? 3.0f * load(near - 1) + load(far - 1) : middle;
            const lanes right = in_row(grid, x + 1) ? 3.0f * load(near + 1) + load(far + 1) : middle;
            const lanes evens = 0.375f * middle + 0.125f * left, odds = 0.375f * middle + 0.125f * right;
            if (2 * y + lower == fine.height) break;
            __global float *to = finer + plane * fine.plane + cell(fine, 2 * x, 2 * y + lower);
            store(to, WOVEN_LOW(evens, odds));
            store(to + LANES, WOVEN_HIGH(evens, odds));
        }
    }
}
