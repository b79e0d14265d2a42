/* Fills a network's input from a window of a picture. */
#pragma once

#include "kernels/compute/lanes.cl"
#include "kernels/neural/input.h"
#include "kernels/neural/layer.h"

/* The two pixels that a sample lies between along one axis, and their weights. */
typedef struct {
    int_lanes index[2];
    lanes weight[2];
} SampleAxis;

INLINE SampleAxis sample_axis(lanes position, int count, bool is_black_outside)
{
    const lanes near = within(position, -1.0f, (float)count), last = count - 1.0f;
    const lanes first = to_float(to_int(near + 1.0f) - 1), share = near - first;
    SampleAxis axis;
    UNROLLED_FOR (int i = 0; i < 2; i++) {
        const lanes wanted = first + (float)i, inside = within(wanted, 0.0f, last), weight = i ? share : 1.0f - share;
        axis.index[i] = to_int(inside);
        axis.weight[i] = inside == wanted ? weight : is_black_outside ? (lanes)0.0f : weight;
    }
    return axis;
}

INLINE void add_sample(lanes *colour, __global const float *pixels, InputSampling sampling, lanes i, float j)
{
    const lanes x = sampling.origin[0] + j * sampling.down[0] + i * sampling.across[0];
    const lanes y = sampling.origin[1] + j * sampling.down[1] + i * sampling.across[1];
    const SampleAxis across = sample_axis(x, sampling.width, sampling.is_black_outside);
    const SampleAxis down = sample_axis(y, sampling.height, sampling.is_black_outside);
    UNROLLED_FOR (int row = 0; row < 2; row++)
        UNROLLED_FOR (int column = 0; column < 2; column++) {
            const int_lanes bytes =
                as_int_lanes(gather(pixels, down.index[row] * sampling.width + across.index[column]));
            const lanes weight = down.weight[row] * across.weight[column];
            UNROLLED_FOR (int c = 0; c < INPUT_CHANNELS; c++) colour[c] += weight * to_float(bytes >> 8 * c & 255);
        }
}

/* `pixels` holds four bytes to a float. The extent includes the input's margins. */
__kernel void sample_input(__global float *restrict arena, __global const float *restrict pixels, TensorView input,
                           InputSampling sampling)
{
    const int y = get_global_id(1), count = input.margins[0] + input.width + input.margins[1];
    const float scale = 1.0f / (255 * sampling.taps[0] * sampling.taps[1]);
    FOR_EACH_SPAN (column, count) {
        const int first = column - input.margins[0];
        const lanes x = to_float(first + LANE_NUMBERS);
        lanes colour[INPUT_CHANNELS] = {0.0f, 0.0f, 0.0f};
        for (int j = 0; j < sampling.taps[1]; j++)
            for (int i = 0; i < sampling.taps[0]; i++)
                add_sample(colour, pixels, sampling, x * (float)sampling.taps[0] + (float)i, y * sampling.taps[1] + j);
        union {
            lanes all;
            float at[LANES];
        } planes[INPUT_CHANNELS];
        UNROLLED_FOR (int c = 0; c < INPUT_CHANNELS; c++)
            planes[c].all = (x >= 0.0f) & (x < (float)input.width) ? colour[c] * scale : 0.0f;
        __global float *to = arena + input.offset + y * input.row_pitch + first * INPUT_CHANNELS;
        UNROLLED_FOR (int lane = 0; lane < LANES; lane++)
            UNROLLED_FOR (int c = 0; c < INPUT_CHANNELS; c++) to[lane * INPUT_CHANNELS + c] = planes[c].at[lane];
    }
}
