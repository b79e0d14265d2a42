/* Linear interpolation between control's nodes. */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/sim/control/nodes.h"

/* In units of nodes, a span's cell centres, or its low faces across `face_axis` unless that is -1. */
INLINE Point node_coordinates(Grid nodes, int block, Span span, int face_axis)
{
    Point point;
    FOR_EACH_AXIS (axis)
        point.at[axis] =
            within((to_float(coordinate(span, axis)) + (axis == face_axis ? 0.0f : 0.5f)) / (float)block - 0.5f, 0.0f,
                   nodes.cells[axis] - 1.0f);
    return point;
}

INLINE void force_at(__global const float *force_field, Grid nodes, int block, Span span, int face_axis,
                     Sample *samples)
{
    sample(force_field, nodes, node_coordinates(nodes, block, span, face_axis), LINEAR_TAPS, FORCE_PLANES,
           SAMPLE_IN_LINE, samples);
}
