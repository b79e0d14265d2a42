/* Measuring the brightness of a picture's rows, and changing it. */
#include "kernels/finder/rows.h"
#include "kernels/vision/pixels.cl"

#define CLIPPED_LEVEL 250.0f

/* The mean level of each block, of every other pixel. */
__kernel void measure_rows(__global float *means, __global const uchar4 *rgba, int width)
{
    const int y = get_global_id(1);
    for (int block = get_global_id(0); block < ROW_BLOCKS; block += get_global_size(0)) {
        const int first = block * width / ROW_BLOCKS, end = GREATER_OF((block + 1) * width / ROW_BLOCKS, first + 1);
        int sum = 0;
        for (int x = first; x < end; x += 2) {
            const uchar4 pixel = rgba[y * width + x];
            sum += pixel.x + 2 * pixel.y + pixel.z;
        }
        means[y * ROW_BLOCKS + block] = sum / (4.0f * ((end - first + 1) / 2));
    }
}

/* What was clipped shows no band, and must not be given one. */
__kernel void scale_rows(__global float *rgba, int width, __global const float *gains)
{
    __global float *row = rgba + get_global_id(1) * width;
    const float gain = gains[get_global_id(1)];
    FOR_EACH_SPAN (x, width) {
        const int_lanes pixels = pixels_at(row, x, width);
        lanes channels[4];
        UNROLLED_FOR (int k = 0; k < 4; k++) {
            const lanes level = channel_of(pixels, k);
            channels[k] = k == 3 ? level : level < (lanes)CLIPPED_LEVEL ? level * gain : level;
        }
        store_pixels(row, x, width, channels);
    }
}
