/* The kernels of deflickering: one measures the brightness of a picture's rows, and one corrects it.
 * src/io/finder/deflicker.c has the model. */
#include "kernels/io/finder/deflicker.h"
#include "kernels/sim/vision/pixels.cl"

#define CLIPPED_LEVEL 246.0f /* below 255, since compression blurs what was clipped */
#define BLACK_LEVEL 4.0f     /* keeps noise in the dark from counting as a large ratio */

/* Green stands for the brightness. */
__kernel void measure_rows(__global RowBlock *blocks, __global const float *rgba, __global const float *before,
                           int width)
{
    const int y = get_global_id(1);
    for (int block = get_global_id(0); block < ROW_BLOCKS; block += get_global_size(0)) {
        const int first = block * width / ROW_BLOCKS, end = GREATER_OF((block + 1) * width / ROW_BLOCKS, first + 1);
        lanes all = 0.0f, later = 0.0f, earlier = 0.0f;
        for (int x = first; x < end; x += LANES) {
            const lanes now = channel_of(pixels_at(rgba + y * width, x, width), 1);
            const lanes then = channel_of(pixels_at(before + y * width, x, width), 1);
            const int_lanes is_within = LANE_NUMBERS + x < (int_lanes)end;
            const int_lanes counts = is_within & (greater(now, then) < (lanes)CLIPPED_LEVEL);
            all += is_within ? now : (lanes)0.0f;
            later += counts ? now + BLACK_LEVEL : (lanes)0.0f;
            earlier += counts ? then + BLACK_LEVEL : (lanes)0.0f;
        }
        blocks[y * ROW_BLOCKS + block] = (RowBlock){sum_of_lanes(all) / (end - first),
                                                    sum_of_lanes(later) / GREATER_OF(sum_of_lanes(earlier), 1.0f)};
    }
}

/* Divides out the gain of 1 + depth × wave. A clipped pixel's true level is unknown, so it gets at least the
 * previous picture's. */
__kernel void correct_rows(__global float *rgba, __global const float *before, int width, __global const float *waves,
                           BandDepths depths)
{
    const int start = get_global_id(1) * width;
    const float wave = waves[get_global_id(1)];
    FOR_EACH_SPAN (x, width) {
        const lanes block = (to_float(LANE_NUMBERS + x) + 0.5f) * ((float)ROW_BLOCKS / width) - 0.5f;
        lanes depth = depths.at[0];
        UNROLLED_FOR (int i = 1; i < ROW_BLOCKS; i++)
            depth += (depths.at[i] - depths.at[i - 1]) * saturate(block - (float)(i - 1));
        const lanes gain = 1.0f / greater(1.0f + depth * wave, 0.3f);
        const int_lanes pixels = pixels_at(rgba + start, x, width), earlier = pixels_at(before + start, x, width);
        lanes channels[4];
        UNROLLED_FOR (int k = 0; k < 3; k++) {
            const lanes level = channel_of(pixels, k), levelled = (level + BLACK_LEVEL) * gain - BLACK_LEVEL;
            channels[k] = level < (lanes)CLIPPED_LEVEL ? levelled : greater(levelled, channel_of(earlier, k));
        }
        channels[3] = channel_of(pixels, 3);
        store_pixels(rgba + start, x, width, channels);
    }
}
