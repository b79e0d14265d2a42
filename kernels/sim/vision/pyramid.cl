/* Builds the image pyramid. Each level holds the grey picture, its high-pass detail, and a texture: the detail after
 * local contrast normalisation, which a change of light leaves much the same. */
#pragma once

#include "kernels/sim/vision/cells.cl"
#include "kernels/sim/vision/warp.cl"

/* In grey levels of 255. Detail fainter than this is mostly noise, and is not raised to full contrast. */
#define FAINT_DETAIL 0.9f

INLINE int_lanes load_pixels(__global const int *row, int x, int width)
{
    if (x + LANES <= width) return load_ints(row + x);
    union {
        int_lanes span;
        int each[LANES];
    } pixels;
    /* A loop, since this is rare and unrolled copies are slow to compile. */
#pragma nounroll
    for (int lane = 0; lane < LANES; lane++) pixels.each[lane] = row[x + lane < width ? x + lane : width - 1];
    return pixels.span;
}

/* Luma (BT.601) of the four rows around half-size row `y`, weighted 1 3 3 1. Red and blue add up in one word. */
INLINE lanes luma_of_columns(__global const int *rgba, PyramidGrid picture, int x, int y)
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

INLINE lanes grey_of_columns(__global const float *grey, PyramidGrid grid, int x, int y)
{
    lanes sum = 0.0f;
    UNROLLED_FOR (int row = 0; row < 4; row++) {
        const float weight = row == 0 || row == 3 ? 1.0f : 3.0f;
        sum += weight * load(grey + cell(grid, x, nearest_row(2 * y - 1 + row, grid.height)));
    }
    return sum;
}

/* Halves the height of a picture or of a finer grey plane. The even columns go to one plane, the odd to the next. */
INLINE void halve_height(__global float *columns, PyramidGrid grid, __global const float *finer, PyramidGrid fine,
                         bool is_rgba, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        lanes spans[2];
        UNROLLED_FOR (int i = 0; i < 2; i++)
            spans[i] = is_rgba ? luma_of_columns((__global const int *)finer, fine, 2 * x + i * LANES, y)
                               : grey_of_columns(finer, fine, 2 * x + i * LANES, y);
        const lanes evens = EVENS(spans[0], spans[1]);
        const lanes odds = 2 * (x + LANE_NUMBERS) + 1 < fine.width ? ODDS(spans[0], spans[1]) : evens;
        store(columns + cell(grid, x, y), zero_outside(grid, x, evens));
        store(columns + cell(grid, x, y) + grid.plane, zero_outside(grid, x, odds));
    }
}

INLINE void halve_width(__global float *grey, __global const float *columns, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        __global const float *evens = columns + at, *odds = evens + grid.plane;
        const lanes first = in_row(grid, x - 1) ? load(odds - 1) : load(evens);
        const lanes last = in_row(grid, x + 1) ? load(evens + 1) : load(odds);
        store(grey + at, (first + 3.0f * (load(evens) + load(odds)) + last) * (1.0f / 64));
    }
}

INLINE lanes weighted_mean(const lanes values[5])
{
    return (values[0] + values[4] + 2.0f * (values[1] + values[3]) + 8.0f * values[2]) * (1.0f / 14);
}

INLINE void blur_columns(__global float *blurred, __global const float *grey, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        lanes values[5];
        load_five(values, grey, grid, x, y, DOWN);
        store(blurred + cell(grid, x, y), weighted_mean(values));
    }
}

/* A high-pass filter: the grey minus its weighted mean over 5x5 cells. */
INLINE void find_detail(__global float *detail, __global const float *grey, __global const float *blurred,
                        PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes values[5];
        load_five(values, blurred, grid, x, y, ACROSS);
        store(detail + at, zero_outside(grid, x, load(grey + at) - weighted_mean(values)));
    }
}

/* Local contrast normalisation: the detail over its mean magnitude in 3x3 cells. It is stored as bytes, so that one
 * load fetches four neighbours. */
INLINE void find_texture(__global char *texture, __global const float *detail, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        lanes contrast = 9 * FAINT_DETAIL;
        FOR_EACH_WINDOW (near, 3) contrast += magnitude(load(detail + at + window_offset(grid, near, 3)));
        const lanes value = within(9 * TEXTURE_UNIT * load(detail + at) / contrast, -127.0f, 127.0f);
        store_bytes(texture + at, to_int(value + 128.5f) - 128);
    }
}

/* Packs the texture of each 2x2 square into one word, which is all that a bilinear look-up needs. */
INLINE void pack_squares(__global int *squares, __global const char *texture, PyramidGrid grid, int y)
{
    FOR_EACH_SPAN (x, grid.width) {
        const int at = cell(grid, x, y);
        uint_lanes square = 0;
        UNROLLED_FOR (int corner = 0; corner < 4; corner++)
            square |= as_uint_lanes(load_byte_ints(texture + at + corner / 2 * grid.pitch + corner % 2) & 0xff)
                      << 8 * corner;
        store_ints(squares + at, as_int_lanes(square));
    }
}
