/* How far faces are open, and what moves through the rest of them. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/grid/faces.h"

#define FACE_SCALE(axis) (1.0f / FACE_UNIT / (1 << FACE_BITS * (axis)))

/* Times FACE_SCALE, this is the face's number. */
INLINE lanes raw_face(__global const float *word, int axis)
{
    return to_float(as_int_lanes(load(word)) & FACE_MASK << FACE_BITS * axis);
}

INLINE lanes face_number(__global const float *word, int axis)
{
    return raw_face(word, axis) * FACE_SCALE(axis);
}

INLINE int_lanes face_bits(lanes number, int axis)
{
    return to_int(number * (float)FACE_UNIT + 0.5f) << FACE_BITS * axis;
}

/* The span one cell further along an axis. */
INLINE Span next_span(Grid grid, Span span, int axis)
{
    span.at[axis]++;
    span.index += stride_of(grid, axis);
    return span;
}

INLINE lanes opening_of(__global const float *open, Solids solids, Span span, int axis)
{
    return solids.count ? face_number(open + span.index, axis) : (lanes)1.0f;
}

/* That of the nearest obstacle, where one covers any of these faces. */
INLINE lanes solid_speed(__global const Shape *obstacles, Solids solids, Span span, int axis, lanes opening)
{
    if (!solids.any_moves || !any_lane(opening < (lanes)1.0f)) return 0.0f;
    return nearest_velocity(obstacles, solids.count, place_of(span, axis, solids.cell_size), axis);
}
