/* Fills a network's input from a window of a picture. */
#pragma once

#include "kernels/core/compute/lanes.cl"
#include "kernels/io/neural/input.h"
#include "kernels/io/neural/layer.h"

/* Two neighbouring pixels along one axis, and their weights in a sample. */
typedef struct {
    int_lanes first;
    lanes weight[2];
} SampleAxis;

/* The pair stays inside the picture. A sample that leaves it fades to black as the tent filter falls off, unless it is
 * held at the last pixel. */
INLINE SampleAxis sample_axis(lanes position, int count, bool is_black_outside)
{
    const float reach = is_black_outside;
    const lanes held = within(position, -reach, count - 1 + reach);
    const int_lanes first = to_int(within(held, 0.0f, count > 1 ? count - 2.0f : 0.0f));
    const lanes distance = held - to_float(first);
    return (SampleAxis){
        first, {greater(1.0f - magnitude(distance), 0.0f), greater((count > 1) - magnitude(distance - 1.0f), 0.0f)}};
}

/* The pixels at `at` and at `at + step`, where the step is 1, or 0 in a picture that is one pixel wide. */
INLINE void gather_pairs(int_lanes pair[2], __global const float *pixels, int_lanes at, int step)
{
#if NATIVE_VECTORS
    /* Look-ups are most of the cost, and one of eight bytes takes no longer than one of four. */
    typedef ulong unaligned_pair __attribute__((aligned(4)));
    if (step) {
        union {
            ulong pairs[LANES];
            int_lanes halves[2];
        } found;
        UNROLLED_FOR (int lane = 0; lane < LANES; lane++)
            found.pairs[lane] = *(__global const unaligned_pair *)(pixels + (uint)at[lane]);
        pair[0] = (int_lanes)(found.halves[0].even, found.halves[1].even);
        pair[1] = (int_lanes)(found.halves[0].odd, found.halves[1].odd);
        return;
    }
#endif
    pair[0] = as_int_lanes(gather(pixels, at));
    pair[1] = as_int_lanes(gather(pixels + step, at));
}

INLINE void add_sample(lanes *colour, __global const float *pixels, InputSampling sampling, lanes i, float j)
{
    const lanes x = sampling.origin[0] + j * sampling.down[0] + i * sampling.across[0];
    const lanes y = sampling.origin[1] + j * sampling.down[1] + i * sampling.across[1];
    const SampleAxis across = sample_axis(x, sampling.width, sampling.is_black_outside);
    const SampleAxis down = sample_axis(y, sampling.height, sampling.is_black_outside);
    const int_lanes at = down.first * sampling.width + across.first;
    UNROLLED_FOR (int row = 0; row < 2; row++) {
        int_lanes pair[2];
        gather_pairs(pair, pixels + (sampling.height > 1 ? row * sampling.width : 0), at, sampling.width > 1);
        UNROLLED_FOR (int column = 0; column < 2; column++) {
            const lanes weight = down.weight[row] * across.weight[column];
            UNROLLED_FOR (int c = 0; c < INPUT_CHANNELS; c++)
                colour[c] += weight * to_float(pair[column] >> 8 * c & 255);
        }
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
