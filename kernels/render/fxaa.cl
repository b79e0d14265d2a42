/* Fast approximate anti-aliasing (FXAA), after Lottes (2009): a pixel at an edge becomes the mean of two bilinear taps
 * along that edge. shaders/fxaa.glsl does the same. Pixels are RGBA bytes, with colour premultiplied by alpha. */
#include "kernels/core/compute/maths.cl"
#include "kernels/render/fxaa.h"

/* Red and green stand in for brightness. Alpha counts too, so that the edge of a transparent picture is found. */
#define LUMA(pixel) (((pixel)&255) + ((pixel) >> 7 & 510) + ((pixel) >> 24 & 255))

INLINE int_lanes load_pixels(__global const int *from)
{
    return as_int_lanes(load((__global const float *)from));
}

/* Two channels of a pixel, in the halves of a word: red and blue for a `shift` of 0, or green and alpha for 8. */
INLINE uint channel_pair(int pixel, int shift)
{
    return pixel >> shift & 0x00ff00ff;
}

/* 128 times two channels of the colour at an offset in 16ths of a pixel. */
INLINE uint tap(__global const int *pixel, int row, int2 offset, int shift)
{
    const uint right = offset.x & 15, down = offset.y & 15;
    __global const int *first = pixel + (offset.y >> 4) * row + (offset.x >> 4);
    const uint upper = (16 - right) * channel_pair(first[0], shift) + right * channel_pair(first[1], shift);
    const uint lower = (16 - right) * channel_pair(first[row], shift) + right * channel_pair(first[row + 1], shift);
    return ((16 - down) * upper + down * lower) >> 1 & 0x7fff7fff;
}

INLINE int smoothed(__global const int *pixel, int row, int across, int down)
{
    const int falling = LUMA(pixel[row + 1]) - LUMA(pixel[-row - 1]),
              rising = LUMA(pixel[-row + 1]) - LUMA(pixel[row - 1]);
    const int2 along = (int2)(-(2 * down + falling - rising), 2 * across + falling + rising);
    const float2 lengths = as_float2(as_int2((float2)(along.x, along.y)) & 0x7fffffff);
    const float x = lengths.x, y = lengths.y;
    const float reach = LESSER_OF(7.0f / (LESSER_OF(x, y) + 8), (float)FXAA_REACH / (GREATER_OF(x, y) + 1));
    const int2 offset = (int2)((int)(reach * along.x), (int)(reach * along.y));
    uint result = 0;
    UNROLLED_FOR (int shift = 0; shift <= 8; shift += 8)
        result |= ((tap(pixel, row, offset, shift) + tap(pixel, row, -offset, shift) + 0x00800080) >> 8 & 0x00ff00ff)
                  << shift;
    return result;
}

/* The rows of both pictures are `pitch` pixels apart, which is a whole number of spans. */
__kernel void smooth_edges(__global int *to, __global const int *from, int width, int height, int pitch)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, width) {
        const int index = y * pitch + x;
        *(__global int_lanes *)(to + index) = load_pixels(from + index);
        if (y < FXAA_BORDER || y >= height - FXAA_BORDER) continue;
        union {
            int_lanes wide[3];
            int at[3][LANES];
        } edge;
        const int_lanes across = LUMA(load_pixels(from + index + 1)) - LUMA(load_pixels(from + index - 1));
        const int_lanes down = LUMA(load_pixels(from + index + pitch)) - LUMA(load_pixels(from + index - pitch));
        const int_lanes column = x + LANE_NUMBERS;
        const int_lanes is_edge = (magnitude(to_float(across)) + magnitude(to_float(down)) >= (float)FXAA_CONTRAST) &
                                  (column >= (int)FXAA_BORDER) & (column < width - FXAA_BORDER);
        if (!any_lane(is_edge)) continue;
        edge.wide[0] = is_edge;
        edge.wide[1] = across;
        edge.wide[2] = down;
        for (int lane = 0; lane < LANES; lane++)
            if (edge.at[0][lane])
                to[index + lane] = smoothed(from + index + lane, pitch, edge.at[1][lane], edge.at[2][lane]);
    }
}
