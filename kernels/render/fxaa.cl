/* Fast approximate anti-aliasing (FXAA), after Lottes (2009): a pixel at an edge becomes the mean of two bilinear taps
 * along that edge. shaders/fxaa.glsl does the same. Pixels are RGBA bytes, with colour premultiplied by alpha. */
#include "kernels/core/compute/sample.cl"
#include "kernels/render/fxaa.h"

/* Red and green stand in for brightness. Alpha counts too, so that the edge of a transparent picture is found. */
#define LUMA(pixel) (((pixel)&255) + ((pixel) >> 7 & 510) + ((pixel) >> 24 & 255))

INLINE int_lanes load_pixels(__global const int *from)
{
    return as_int_lanes(load((__global const float *)from));
}

/* The pixels at these offsets from a span's own, which are at most FXAA_BORDER. */
INLINE uint_lanes pixels_around(__global const int *span, int row, int_lanes right, int_lanes down)
{
    __global const float *from = (__global const float *)span;
#ifdef HAS_WINDOWS
    lanes found = 0.0f;
    UNROLLED_FOR (int y = -FXAA_BORDER; y <= FXAA_BORDER; y++) {
        __global const float *line = from + y * row - FXAA_BORDER;
        const int_lanes at = LANE_NUMBERS + right + FXAA_BORDER;
        const lanes own =
            pick(load(line), load(line + 2 * FXAA_BORDER), at < LANES ? at : at + (LANES - 2 * FXAA_BORDER));
        found = down == y ? own : found;
    }
    return as_uint_lanes(found);
#else
    return as_uint_lanes(gather(from, LANE_NUMBERS + right + down * row));
#endif
}

/* Adds 128 times the colour at an offset in 16ths of a pixel. Red and blue share the first sum's word, and green and
 * alpha the second's. */
INLINE void add_tap(uint_lanes sums[2], __global const int *span, int row, int_lanes x, int_lanes y)
{
    const uint_lanes right = as_uint_lanes(x & 15), down = as_uint_lanes(y & 15);
    uint_lanes pairs[2] = {0, 0};
    UNROLLED_FOR (int corner = 0; corner < 4; corner++) {
        const uint_lanes pixels = pixels_around(span, row, (x >> 4) + corner % 2, (y >> 4) + corner / 2);
        const uint_lanes weight = (corner % 2 ? right : 16 - right) * (corner / 2 ? down : 16 - down);
        pairs[0] += weight * (pixels & 0x00ff00ff);
        pairs[1] += weight * (pixels >> 8 & 0x00ff00ff);
    }
    UNROLLED_FOR (int i = 0; i < 2; i++) sums[i] += pairs[i] >> 1 & 0x7fff7fff;
}

/* Lanes that are no edge get no offset, so that they read nothing outside the picture. */
INLINE int_lanes smoothed(__global const int *span, int row, int_lanes across, int_lanes down, int_lanes is_edge)
{
    const int_lanes falling = LUMA(load_pixels(span + row + 1)) - LUMA(load_pixels(span - row - 1));
    const int_lanes rising = LUMA(load_pixels(span - row + 1)) - LUMA(load_pixels(span + row - 1));
    const lanes along[2] = {to_float(rising - falling - 2 * down), to_float(2 * across + falling + rising)};
    const lanes x = magnitude(along[0]), y = magnitude(along[1]);
    const lanes reach = is_edge ? lesser(7.0f / (lesser(x, y) + 8), (float)FXAA_REACH / (greater(x, y) + 1)) : 0.0f;
    uint_lanes sums[2] = {0x00800080, 0x00800080};
    add_tap(sums, span, row, to_int(reach * along[0]), to_int(reach * along[1]));
    add_tap(sums, span, row, -to_int(reach * along[0]), -to_int(reach * along[1]));
    return as_int_lanes((sums[0] >> 8 & 0x00ff00ff) | (sums[1] & 0xff00ff00U));
}

/* The rows of both pictures are `pitch` pixels apart, which is a whole number of spans. `from` starts with
 * FXAA_MARGIN pixels that are not used, and ends with as many. */
__kernel void smooth_edges(__global int *to, __global const int *from, int width, int height, int pitch)
{
    const int y = get_global_id(1);
    from += FXAA_MARGIN;
    FOR_EACH_SPAN (x, width) {
        const int index = y * pitch + x;
        *(__global int_lanes *)(to + index) = load_pixels(from + index);
        if (y < FXAA_BORDER || y >= height - FXAA_BORDER) continue;
        const int_lanes across = LUMA(load_pixels(from + index + 1)) - LUMA(load_pixels(from + index - 1));
        const int_lanes down = LUMA(load_pixels(from + index + pitch)) - LUMA(load_pixels(from + index - pitch));
        const int_lanes column = x + LANE_NUMBERS;
        const int_lanes is_edge = (magnitude(to_float(across)) + magnitude(to_float(down)) >= (float)FXAA_CONTRAST) &
                                  (column >= (int)FXAA_BORDER) & (column < width - FXAA_BORDER);
        if (any_lane(is_edge))
            *(__global int_lanes *)(to + index) = smoothed(from + index, pitch, across, down, is_edge);
    }
}
