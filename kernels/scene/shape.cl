/* Distances to shapes, in metres and negative inside. */
#pragma once

#include "kernels/compute/grid.cl"
#include "kernels/compute/maths.cl"
#include "kernels/scene/shape.h"

/* Where a span's values lie: at cell centres, or on the low faces across `face_axis` unless that is -1. */
INLINE Point place_of(Span span, int face_axis, Triple cell_size)
{
    Point point;
    FOR_EACH_AXIS (axis)
        point.at[axis] = (to_float(coordinate(span, axis)) + (axis == face_axis ? 0.0f : 0.5f)) * cell_size.at[axis];
    return point;
}

INLINE lanes shape_distance(Shape shape, Point point)
{
    /* A vessel's inside is that of the same shape grown upward without end. A bowl ends at its centre's height. */
    const lanes height = point.at[1] - shape.centre[1];
    lanes outside = 0.0f, inside = -FLT_MAX;
    FOR_EACH_AXIS (axis) {
        lanes gap = magnitude(point.at[axis] - shape.centre[axis]) - shape.half_sides[axis];
        if (axis == 1 && shape.hollow > 0.0f) gap = -height - shape.half_sides[1];
        outside += gap > 0.0f ? gap * gap : 0.0f;
        inside = greater(inside, gap);
    }
    const lanes distance = root(outside) + lesser(inside, 0.0f) - shape.radius;
    return shape.hollow > 0.0f ? greater(greater(distance, -shape.hollow - distance), height - shape.half_sides[1])
                               : distance;
}

typedef struct {
    lanes distance, heat, holds_heat, slip;
} Nearest;

INLINE Nearest nearest_shape(__global const Shape *shapes, int count, Point point)
{
    Nearest nearest = {(lanes)1e30f, (lanes)0.0f, (lanes)0.0f, (lanes)0.0f};
    for (int i = 0; i < count; i++) {
        const lanes distance = shape_distance(shapes[i], point);
        const int_lanes nearer = distance < nearest.distance;
        nearest.distance = nearer ? distance : nearest.distance;
        nearest.heat = nearer ? (lanes)shapes[i].heat : nearest.heat;
        nearest.slip = nearer ? (lanes)shapes[i].slip : nearest.slip;
        nearest.holds_heat = nearer ? (lanes)shapes[i].holds_heat : nearest.holds_heat;
    }
    return nearest;
}
