/* SIMD loads and stores for pictures of RGBA bytes. A pixel's four bytes travel as one float, and rows have no
 * padding. Channels are levels from 0 to 255. */
#pragma once

#include "kernels/core/compute/maths.cl"

/* Loads a span of pixels. Lanes past the row's end repeat its last pixel. */
INLINE int_lanes pixels_at(__global const float *row, int x, int width)
{
    if (x + LANES <= width) return as_int_lanes(load(row + x));
    const int_lanes column = LANE_NUMBERS + x, last = width - 1;
    return as_int_lanes(gather(row, column < last ? column : last));
}

/* Loads a span of pixels at any position, with clamp-to-edge addressing. */
INLINE int_lanes pixels_near(__global const float *rgba, int width, int height, int x, int y)
{
    __global const float *row = rgba + GREATER_OF(LESSER_OF(y, height - 1), 0) * width;
    if (x >= 0) return pixels_at(row, x, width);
    return as_int_lanes(gather(row, to_int(within(to_float(LANE_NUMBERS + x), 0.0f, width - 1.0f))));
}

/* These two deinterleave a pair of adjacent spans into the even pixels and the odd ones. */
INLINE int_lanes first_of_pairs(int_lanes left, int_lanes right)
{
#if LANES == 1
    return left;
#else
    return (int_lanes)(left.even, right.even);
#endif
}

INLINE int_lanes second_of_pairs(int_lanes left, int_lanes right)
{
#if LANES == 1
    return right;
#else
    return (int_lanes)(left.odd, right.odd);
#endif
}

INLINE lanes channel_of(int_lanes pixels, int channel)
{
    return to_float(pixels >> 8 * channel & 255);
}

INLINE int_lanes as_channel(lanes level, int channel)
{
    return to_int(within(level + 0.5f, 0.0f, 255.0f)) << 8 * channel;
}

INLINE void store_packed(__global float *row, int x, int width, int_lanes pixels)
{
    if (x + LANES <= width)
        store(row + x, as_lanes(pixels));
    else
        store_where(row + x, as_lanes(pixels), LANE_NUMBERS + x < (int_lanes)width);
}

INLINE void store_pixels(__global float *row, int x, int width, const lanes channels[4])
{
    int_lanes pixels = 0;
    UNROLLED_FOR (int k = 0; k < 4; k++) pixels |= as_channel(channels[k], k);
    store_packed(row, x, width, pixels);
}

/* Writes alpha, and leaves the colours as they are. */
INLINE void store_alpha(__global float *row, int x, int width, lanes level)
{
    store_packed(row, x, width, (pixels_at(row, x, width) & 0xffffff) | as_channel(level, 3));
}

/* Bilinear sampling with clamp-to-edge addressing. Pixel centres lie at half-integers. */
INLINE void sample_pixels(__global const float *rgba, int width, int height, lanes x, lanes y, lanes channels[4])
{
    x = within(x - 0.5f, 0.0f, width - 1.0f);
    y = within(y - 0.5f, 0.0f, height - 1.0f);
    const int_lanes column = to_int(x), row = to_int(y), at = row * width + column;
    const int_lanes right = to_int(lesser(to_float(column) + 1.0f, width - 1.0f)) - column;
    const int_lanes below = (to_int(lesser(to_float(row) + 1.0f, height - 1.0f)) - row) * width;
    const int_lanes corners[4] = {as_int_lanes(gather(rgba, at)), as_int_lanes(gather(rgba, at + right)),
                                  as_int_lanes(gather(rgba, at + below)),
                                  as_int_lanes(gather(rgba, at + below + right))};
    const lanes across = x - to_float(column), down = y - to_float(row);
    UNROLLED_FOR (int k = 0; k < 4; k++)
        channels[k] = blend(blend(channel_of(corners[0], k), channel_of(corners[1], k), across),
                            blend(channel_of(corners[2], k), channel_of(corners[3], k), across), down);
}

/* Stores a whole span of texels that have two words each. `to` is aligned to a vector. */
INLINE void store_word_pairs(__global uint *to, uint_lanes low, uint_lanes high)
{
    __global uint_lanes *vectors = (__global uint_lanes *)to;
#if LANES == 1
    vectors[0] = low;
    vectors[1] = high;
#else
    uint_lanes first, second;
    first.even = low.lo, first.odd = high.lo, second.even = low.hi, second.odd = high.hi;
    vectors[0] = first;
    vectors[1] = second;
#endif
}

/* The same for RGBA of 16 bits each, from channels that run from 0 to 1. */
INLINE void store_shorts(__global uint *to, const lanes channels[4])
{
    uint_lanes shorts[4];
    UNROLLED_FOR (int k = 0; k < 4; k++) shorts[k] = as_uint_lanes(to_int(65535.0f * saturate(channels[k]) + 0.5f));
    store_word_pairs(to, shorts[0] | shorts[1] << 16, shorts[2] | shorts[3] << 16);
}
