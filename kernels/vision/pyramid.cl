/* From a picture to a pyramid of textures that a change of light leaves much the same. */
#pragma once

#include "kernels/vision/cells.cl"
#include "kernels/vision/sample.cl"

/* Grey levels of 255. Detail fainter than this is mostly noise, and is not raised to full contrast. */
#define FAINT_DETAIL 2.0f

INLINE int_lanes load_pixels(__global const int *row, int x, int width)
{
    if (x >= 0 && x + LANES <= width) return load_ints(row + x);
    const lanes columns = within(to_float(x + LANE_NUMBERS), 0.0f, width - 1.0f);
    return as_int_lanes(gather((__global const float *)row, to_int(columns)));
}

/* Luma (BT.601) of the four rows around half-size row `y`, weighted 1 3 3 1. Red and blue add up in one word. */
INLINE lanes luma_of_columns(__global const int *rgba, Grid picture, int x, int y)
{
    int_lanes red_blue = 0, green = 0;
    UNROLLED_FOR (int row = 0; row < 4; row++) {
        const int from = nearest_row(2 * y - 1 + row, picture.height) * picture.pitch;
        const int_lanes pixels = load_pixels(rgba + from, x, picture.width);
        const int weight = row == 0 || row == 3 ? 1 : 3;
        red_blue += weight * (pixels & 0xff00ff);
        green += weight * (pixels & 0xff00);
    }
    return 0.299f * to_float(red_blue & 0xffff) + 0.587f / 256 * to_float(green) + 0.114f * to_float(red_blue >> 16);
}

__kernel void halve_picture(__global float *grey, Grid grid, __global const int *rgba, Grid picture)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, grid.width) {
        const lanes a = luma_of_columns(rgba, picture, 2 * x - 1, y);
        const lanes b = luma_of_columns(rgba, picture, 2 * x - 1 + LANES, y);
        const lanes c = luma_of_columns(rgba, picture, 2 * x + 1, y);
        const lanes d = luma_of_columns(rgba, picture, 2 * x + 1 + LANES, y);
        store(grey + cell(grid, x, y), (EVENS(a, b) + 3.0f * (ODDS(a, b) + EVENS(c, d)) + ODDS(c, d)) * (1.0f / 64));
    }
}

INLINE lanes grey_of_columns(__global const float *grey, Grid grid, int x, int y)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int row = 0; row < 4; row++)
        sum += (row == 0 || row == 3 ? 1.0f : 3.0f) *
               load(grey + cell(grid, x, nearest_row(2 * y - 1 + row, grid.height)));
    return sum;
}

__kernel void halve_grey(__global float *grey, Grid grid, __global const float *finer, Grid fine)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, grid.width) {
        const lanes a = grey_of_columns(finer, fine, 2 * x - 1, y);
        const lanes b = grey_of_columns(finer, fine, 2 * x - 1 + LANES, y);
        const lanes c = grey_of_columns(finer, fine, 2 * x + 1, y);
        const lanes d = grey_of_columns(finer, fine, 2 * x + 1 + LANES, y);
        const int_lanes column = 2 * (x + LANE_NUMBERS);
        const lanes second = ODDS(a, b), first = column > 0 ? EVENS(a, b) : second;
        const lanes third = column + 1 < fine.width ? EVENS(c, d) : second;
        const lanes fourth = column + 2 < fine.width ? ODDS(c, d) : third;
        store(grey + cell(grid, x, y), (first + 3.0f * (second + third) + fourth) * (1.0f / 64));
    }
}

INLINE lanes sum_of_five_rows(__global const float *grey, Grid grid, int x, int y)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int dy = -2; dy <= 2; dy++) sum += load(grey + cell(grid, x, nearest_row(y + dy, grid.height)));
    return sum;
}

/* Grey less its mean over 5x5 cells. */
__kernel void find_detail(__global float *detail, __global const float *grey, Grid grid)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, grid.width) {
        const lanes middle = sum_of_five_rows(grey, grid, x, y);
        lanes sum = middle;
        UNROLLED_FOR (int dx = -2; dx <= 2; dx++)
            if (dx) sum += in_row(grid, x + dx) ? sum_of_five_rows(grey, grid, x + dx, y) : middle;
        const int at = cell(grid, x, y);
        store(detail + at, zero_outside(grid, x, load(grey + at) - sum * (1.0f / 25)));
    }
}

/* Detail over its mean size in 3x3 cells. As bytes, so that one look-up brings four neighbours. */
__kernel void find_texture(__global char *texture, __global const float *detail, Grid grid)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes contrast = 9 * FAINT_DETAIL;
        FOR_EACH_WINDOW (near, 3) contrast += magnitude(load(detail + at + window_offset(grid, near, 3)));
        const lanes value = within(9 * TEXTURE_UNIT * load(detail + at) / contrast, -127.0f, 127.0f);
        store_bytes(texture + at, to_int(value + 128.5f) - 128);
    }
}
