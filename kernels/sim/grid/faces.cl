/* The faces of the MAC grid: their packed apertures, and the velocity of the solid that covers the rest of them. */
#pragma once

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/grid/faces.h"

#define FACE_SCALE(axis) (1.0f / FACE_UNIT / (1 << FACE_BITS * (axis)))

/* The packed number still shifted and unscaled. A caller can add several before it multiplies by FACE_SCALE. */
INLINE lanes raw_face(__global const float *word, int axis)
{
    return to_float(as_int_lanes(load(word)) & FACE_MASK << FACE_BITS * axis);
}

INLINE lanes unpack_face(__global const float *word, int axis)
{
    return raw_face(word, axis) * FACE_SCALE(axis);
}

INLINE int_lanes pack_face(lanes number, int axis)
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

INLINE lanes aperture_of(__global const float *apertures, Solids solids, Span span, int axis)
{
    return solids.count ? unpack_face(apertures + span.index, axis) : (lanes)1.0f;
}

/* The velocity along `axis` of the nearest obstacle, if one covers any of the span's faces; otherwise 0. */
INLINE lanes solid_velocity(__global const Shape *obstacles, Solids solids, Span span, int axis, lanes aperture)
{
    if (!solids.any_moves || !any_lane(aperture < (lanes)1.0f)) return 0.0f;
    return nearest_velocity(obstacles, solids.count, place_of(span, axis, solids.cell_size), axis);
}

/* A cell-centred value, averaged onto the cell's low face. */
INLINE lanes on_face(__global const float *at, int stride)
{
    return 0.5f * (load(at) + load(at - stride));
}
