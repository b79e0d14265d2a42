/* Looking the forces up between nodes. */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/sim/control/nodes.h"

/* At a span's cell centres, or on its low faces across `face_axis` unless that is -1. */
INLINE Point among_nodes(Grid nodes, int block, Span span, int face_axis)
{
    Point point;
    FOR_EACH_AXIS (axis)
        point.at[axis] =
            within((to_float(coordinate(span, axis)) + (axis == face_axis ? 0.0f : 0.5f)) / (float)block - 0.5f, 0.0f,
                   nodes.cells[axis] - 1.0f);
    return point;
}

INLINE void push_at(__global const float *push, Grid nodes, int block, Span span, int face_axis, Sample *samples)
{
    sample(push, nodes, among_nodes(nodes, block, span, face_axis), LINEAR_TAPS, PUSH_PLANES, LOOK_IN_LINE, samples);
}
