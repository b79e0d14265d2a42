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

/* Whether fluid can pass from the cells at `index` to their neighbours `step` cells along an axis, where `step` is -1
 * or
 * 1. No chain of such neighbours leads through a wall: see solids.cl. `apertures` is not read if there is no solid. */
INLINE int_lanes cells_are_joined(__global const float *apertures, int solid_count, Grid grid, int index, int axis,
                                  int step)
{
    const lanes face = solid_count ? raw_face(apertures + index + (step > 0) * stride_of(grid, axis), axis) : 1.0f;
    return face > (lanes)0.0f;
}

/* Whether a span's low faces across `component` may take a value from the next such faces along an axis. An open face
 * takes only from open faces on its own side of a wall, and a closed face takes from any. */
INLINE int_lanes faces_are_joined(__global const float *apertures, int solid_count, Grid grid, Span span, int component,
                                  int axis, int step)
{
    if (!solid_count) return (int_lanes)-1;
    int_lanes joined =
        (as_int_lanes(beside(apertures, grid, span, axis, step)) & FACE_MASK << FACE_BITS * component) != 0;
    if (axis != component)
        joined &= cells_are_joined(apertures, 1, grid, span.index, axis, step) |
                  cells_are_joined(apertures, 1, grid, span.index - stride_of(grid, component), axis, step);
    return joined | (raw_face(apertures + span.index, component) == (lanes)0.0f);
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
