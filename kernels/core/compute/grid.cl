/* Indexing and finite differences on a dense grid of DIMENSIONS axes. A span is LANES consecutive cells of a row. */
#pragma once

#include "kernels/core/compute/grid.h"
#include "kernels/core/compute/lanes.cl"

#define FOR_EACH_AXIS(axis) UNROLLED_FOR (int axis = 0; axis < DIMENSIONS; axis++)

/* The first cell of a span, and its index. */
typedef struct {
    int at[3];
    int index;
} Span;

typedef struct {
    lanes at[DIMENSIONS];
} Point;

INLINE int stride_of(Grid grid, int axis)
{
    return axis == 0 ? 1 : grid.stride[axis];
}

INLINE Span span_at(Grid grid, int x, int y, int z)
{
    return (Span){{x, y, z}, grid.origin + x + y * grid.stride[1] + (DIMENSIONS == 3 ? z * grid.stride[2] : 0)};
}

/* The span at x in this work item's row. */
INLINE Span own_span(Grid grid, int x)
{
    return span_at(grid, x, get_global_id(1), get_global_id(2));
}

INLINE int_lanes coordinate(Span span, int axis)
{
    return axis == 0 ? span.at[0] + LANE_NUMBERS : (int_lanes)span.at[axis];
}

/* False for the lanes that have run past the end of the row. */
INLINE int_lanes in_row(Grid grid, Span span)
{
    return coordinate(span, 0) < grid.cells[0];
}

/* The neighbours `step` cells along an axis, where `step` is -1, 0 or 1. No ghost cells are needed: a periodic axis
 * wraps round, and any other reads zero beyond its walls. */
INLINE lanes beside(__global const float *field, Grid grid, Span span, int axis, int step)
{
    const int count = grid.cells[axis], stride = stride_of(grid, axis);
    if (axis == 0) {
        const float wrapped = grid.periodic[0] ? field[span.index - span.at[0] + (step < 0 ? count - 1 : 0)] : 0.0f;
        const int_lanes beyond = step < 0 ? coordinate(span, 0) == 0 : coordinate(span, 0) + step >= count;
        return beyond ? (lanes)wrapped : load(field + span.index + step);
    }
    const int to = span.at[axis] + step;
    const int wrap = to < 0 ? count : to >= count ? -count : 0;
    const lanes values = load(field + span.index + (step + wrap) * stride);
    return wrap && !grid.periodic[axis] ? (lanes)0.0f : values;
}

/* The central difference (f[i + 1] - f[i - 1]) / 2. The ghost cells must be filled. */
INLINE lanes slope(__global const float *at, int stride)
{
    return 0.5f * (load(at + stride) - load(at - stride));
}

/* One component of a staggered velocity, averaged from the two faces to the cell centre. */
INLINE lanes centred(__global const float *velocity, Grid grid, int index, int axis)
{
    __global const float *low_face = velocity + axis * grid.plane + index;
    return 0.5f * (load(low_face) + load(low_face + stride_of(grid, axis)));
}

/* The central difference of the cell-centred component `axis` in the direction `along`. The ghost cells must be
 * filled. */
INLINE lanes shear(__global const float *velocity, Grid grid, int index, int axis, int along)
{
    const int stride = stride_of(grid, along);
    return 0.5f * (centred(velocity, grid, index + stride, axis) - centred(velocity, grid, index - stride, axis));
}
