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

/* For a stencil, to the box round it. */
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

/* Plane 0 holds distances in texels; planes 1 to 3, if it has them, colours. */
INLINE lanes stencil_value(__global const Shape *store, Shape shape, Point point, int plane)
{
    int_lanes low[2], high[2];
    lanes share[2];
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
        const float count = shape.texels[axis];
        const lanes across = (point.at[axis] - shape.centre[axis]) * (0.5f / shape.half_sides[axis]);
        const lanes at = within((across + 0.5f) * count - 0.5f, 0.0f, count - 1.0f);
        const int stride = axis ? shape.texels[0] : 1;
        low[axis] = to_int(at);
        share[axis] = at - to_float(low[axis]);
        high[axis] = to_int(lesser(at + 1.0f, count - 1.0f)) * stride;
        low[axis] *= stride;
    }
    __global const float *texels =
        (__global const float *)store + shape.stencil + plane * shape.texels[0] * shape.texels[1];
    return blend(blend(gather(texels, low[0] + low[1]), gather(texels, high[0] + low[1]), share[0]),
                 blend(gather(texels, low[0] + high[1]), gather(texels, high[0] + high[1]), share[0]), share[1]);
}

/* A component of axle × (point - centre). */
INLINE lanes round_axle(Shape shape, Point point, int axis)
{
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    lanes sum = 0.0f;
    if (last < DIMENSIONS) sum += shape.axle[next] * (point.at[last % DIMENSIONS] - shape.centre[last]);
    if (next < DIMENSIONS) sum -= shape.axle[last] * (point.at[next % DIMENSIONS] - shape.centre[next]);
    return sum;
}

/* Rodrigues's formula, for an axle along an axis. */
INLINE Point turned_back(Shape shape, Point point)
{
    Point back;
    FOR_EACH_AXIS (axis)
        back.at[axis] = point.at[axis] - shape.sine * round_axle(shape, point, axis) -
                        shape.versine * (1.0f - shape.axle[axis]) * (point.at[axis] - shape.centre[axis]);
    return back;
}

/* Exact up to `reach` from the shape; farther off it may fall short, but not under `reach`. */
INLINE lanes stored_distance(__global const Shape *store, Shape shape, Point point, float reach)
{
    if (shape.angle != 0.0f) point = turned_back(shape, point);
    const lanes distance = shape_distance(shape, point);
    if (!shape.stencil || !any_lane(distance < reach)) return distance;
    const float texel = 2.0f * shape.half_sides[0] / shape.texels[0];
    return greater(distance, texel * stencil_value(store, shape, point, 0));
}

typedef struct {
    lanes distance, heat, holds_heat, slip;
} Nearest;

INLINE Nearest nearest_shape_within(__global const Shape *store, int count, Point point, float reach)
{
    Nearest nearest = {(lanes)1e30f, (lanes)0.0f, (lanes)0.0f, (lanes)0.0f};
    for (int i = 0; i < count; i++) {
        const lanes distance = stored_distance(store, store[i], point, reach);
        const int_lanes nearer = distance < nearest.distance;
        nearest.distance = nearer ? distance : nearest.distance;
        nearest.heat = nearer ? (lanes)store[i].heat : nearest.heat;
        nearest.slip = nearer ? (lanes)store[i].slip : nearest.slip;
        nearest.holds_heat = nearer ? (lanes)store[i].holds_heat : nearest.holds_heat;
    }
    return nearest;
}

INLINE Nearest nearest_shape(__global const Shape *store, int count, Point point)
{
    return nearest_shape_within(store, count, point, FLT_MAX);
}

/* A component of the velocity that the nearest shape has at this point. */
INLINE lanes nearest_velocity(__global const Shape *store, int count, Point point, int axis)
{
    lanes least = 1e30f, speed = 0.0f;
    for (int i = 0; i < count; i++) {
        const lanes distance = count > 1 ? stored_distance(store, store[i], point, FLT_MAX) : (lanes)0.0f;
        speed = distance < least ? store[i].velocity[axis] + store[i].spin * round_axle(store[i], point, axis) : speed;
        least = lesser(distance, least);
    }
    return speed;
}
