/* Samples a camera's picture from the cells of a 2D grid. */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/sim/fluids/crop.h"

/* Samples bilinearly at a span's cell centres, or on its low faces across `face_axis` unless that is -1. */
INLINE void sample_picture(__global const float *planes, Crop crop, Span span, int face_axis, int channels,
                           Sample *samples)
{
    Point point;
    FOR_EACH_AXIS (axis) {
        const lanes position = to_float(coordinate(span, axis)) + (axis == face_axis ? 0.0f : 0.5f);
        point.at[axis] = within(position * crop.scale[axis] + crop.shift[axis], 0.0f, crop.grid.cells[axis] - 1);
    }
    sample(planes, crop.grid, point, LINEAR_TAPS, channels, SAMPLE_IN_LINE, samples);
}
