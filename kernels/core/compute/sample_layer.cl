/* Interpolation within one 2D layer, for spans whose lanes share a row and magnify it: their cells ascend, and with
 * their taps lie within 2 × LANES of each other. A CPU then loads whole rows, and picks from them. */
#pragma once

#include "kernels/core/compute/sample.cl"

#ifdef HAS_WINDOWS
/* As gather, for indices within LANES / 2 below the first lane's and 3 LANES / 2 above it. */
INLINE lanes gather_near(__global const float *from, int_lanes at)
{
    const int first = at.s0 - LANES / 2;
    return pick(load(from + first), load(from + first + LANES), at - first);
}
#else
#define gather_near gather
#endif

/* `layer` points at cell (0, 0), and `pitch` counts floats from row to row. */
INLINE lanes sample_layer(__global const float *layer, int pitch, const Taps *taps, int count)
{
    lanes sum = -0.0f;
#ifdef HAS_WINDOWS
    const int first = taps->first[0].s0;
    __global const float *corner = layer + taps->first[1].s0 * pitch + first;
    lanes low = -0.0f, high = -0.0f;
    UNROLLED_FOR (int y = 0; y < count; y++) {
        low += taps->weights[1][y] * load(corner + y * pitch);
        high += taps->weights[1][y] * load(corner + y * pitch + LANES);
    }
    UNROLLED_FOR (int x = 0; x < count; x++) sum += taps->weights[0][x] * pick(low, high, taps->first[0] - first + x);
#else
    UNROLLED_FOR (int y = 0; y < count; y++)
        UNROLLED_FOR (int x = 0; x < count; x++)
            sum += taps->weights[1][y] * taps->weights[0][x] *
                   gather(layer + y * pitch + x, taps->first[1] * pitch + taps->first[0]);
#endif
    return sum;
}
