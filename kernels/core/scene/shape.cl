/* Signed distances to shapes, in metres and negative inside, and the velocities of moving shapes. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/core/scene/shape.h"

/* The positions of a span's values in metres: on the low faces across `face_axis`, or at the cell centres if that is
 * -1. */
INLINE Point place_of(Span span, int face_axis, Triple cell_size)
{
    Point point;
    FOR_EACH_AXIS (axis)
        point.at[axis] = (to_float(coordinate(span, axis)) + (axis == face_axis ? 0.0f : 0.5f)) * cell_size.at[axis];
    return point;
}

/* A cylinder is a rectangle in the plane of its axis and the point. A hollow one is a cup if upright, else a pipe. */
INLINE lanes cylinder_distance(Shape shape, Point point)
{
    lanes squares = 0.0f, beyond_end = -FLT_MAX;
    FOR_EACH_AXIS (axis) {
        const lanes away = point.at[axis] - shape.centre[axis];
        if (axis + 1 == shape.cylinder)
            beyond_end = magnitude(away) - shape.half_sides[axis];
        else
            squares += away * away;
    }
    const lanes beyond_side = root(squares) - (shape.cylinder == 1 ? shape.half_sides[1] : shape.half_sides[0]);
    const lanes side = greater(beyond_side, 0.0f), end = greater(beyond_end, 0.0f);
    const lanes distance = root(side * side + end * end) + lesser(greater(beyond_side, beyond_end), 0.0f);
    if (shape.hollow <= 0.0f) return distance;
    const lanes beyond_bottom = shape.centre[1] - shape.half_sides[1] - point.at[1];
    return greater(distance, -shape.hollow - (shape.cylinder == 2 ? greater(beyond_side, beyond_bottom) : beyond_side));
}

/* The signed distance to the rounded box or the cylinder. For a shape with an SDF, that is only its bounding box. */
INLINE lanes shape_distance(Shape shape, Point point)
{
    if (shape.cylinder) return cylinder_distance(shape, point);
    /* A vessel is the shell of the same shape extended upward without end, cut off at the top of its box. For a
     * sphere, that is the height of its centre. */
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

INLINE float texel_size(Shape shape)
{
    return 2.0f * shape.half_sides[0] / shape.texels[0];
}

/* Bilinear interpolation in one layer of texels. */
INLINE lanes in_layer(__global const float *texels, int_lanes layer, const int_lanes *low, const int_lanes *high,
                      const lanes *share)
{
    const int_lanes below = layer + low[1], above = layer + high[1];
    return blend(blend(gather(texels, low[0] + below), gather(texels, high[0] + below), share[0]),
                 blend(gather(texels, low[0] + above), gather(texels, high[0] + above), share[0]), share[1]);
}

/* Samples a shape's SDF texture. Plane 0 holds distances in texels. Planes 1 to 3, if there are any, hold a colour,
 * or a velocity in texels per second. */
INLINE lanes sdf_value(__global const Shape *store, Shape shape, Point point, int plane)
{
    int_lanes low[3], high[3];
    lanes share[3];
    const int layer = shape.texels[0] * shape.texels[1];
    FOR_EACH_AXIS (axis) {
        const float count = shape.texels[axis];
        const lanes across = (point.at[axis] - shape.centre[axis]) * (0.5f / shape.half_sides[axis]);
        const lanes at = within((across + 0.5f) * count - 0.5f, 0.0f, count - 1.0f);
        const int stride = axis == 2 ? layer : axis ? shape.texels[0] : 1;
        low[axis] = to_int(at);
        share[axis] = at - to_float(low[axis]);
        high[axis] = to_int(lesser(at + 1.0f, count - 1.0f)) * stride;
        low[axis] *= stride;
    }
    /* The offset is added in bytes, or Oclgrind would take it for an index into the first shape's `centre`. */
    const size_t offset = sizeof(float) * (size_t)(shape.sdf + plane * layer * shape.texels[2]);
    __global const float *texels = (__global const float *)((__global const char *)store + offset);
    if (DIMENSIONS == 2 || shape.texels[2] == 1) return in_layer(texels, 0, low, high, share);
    return blend(in_layer(texels, low[2], low, high, share), in_layer(texels, high[2], low, high, share), share[2]);
}

/* A component of a × b. */
INLINE lanes crossed(const float *a, Point b, int axis)
{
    const int next = (axis + 1) % 3, last = (axis + 2) % 3;
    lanes sum = 0.0f;
    if (last < DIMENSIONS) sum += a[next] * b.at[last % DIMENSIONS];
    if (next < DIMENSIONS) sum -= a[last] * b.at[next % DIMENSIONS];
    return sum;
}

INLINE Point from_centre(Shape shape, Point point)
{
    FOR_EACH_AXIS (axis) point.at[axis] -= shape.centre[axis];
    return point;
}

/* Rotates by Rodrigues' formula. `sign` is 1 for the shape's own rotation, and -1 for its inverse. */
INLINE Point turned(Shape shape, Point vector, float sign)
{
    lanes along = 0.0f;
    FOR_EACH_AXIS (axis) along += shape.axle[axis] * vector.at[axis];
    Point result;
    FOR_EACH_AXIS (axis)
        result.at[axis] = vector.at[axis] + sign * shape.sine * crossed(shape.axle, vector, axis) -
                          shape.versine * (vector.at[axis] - along * shape.axle[axis]);
    return result;
}

INLINE Point unrotated(Shape shape, Point point)
{
    if (shape.angle == 0.0f) return point;
    point = turned(shape, from_centre(shape, point), -1.0f);
    FOR_EACH_AXIS (axis) point.at[axis] += shape.centre[axis];
    return point;
}

/* The signed distance to any shape, with its rotation and SDF. It is exact up to `reach`. Farther away it may be too
 * small, but is never less than `reach`. */
INLINE lanes stored_distance(__global const Shape *store, Shape shape, Point point, float reach)
{
    point = unrotated(shape, point);
    const lanes distance = shape_distance(shape, point);
    if (!shape.sdf || !any_lane(distance < reach)) return distance;
    return greater(distance, texel_size(shape) * sdf_value(store, shape, point, 0) - shape.growth);
}

/* The shape's velocity at this point in m/s: v + ω × r, plus that of its deformation. */
INLINE Point shape_velocity(__global const Shape *store, Shape shape, Point point)
{
    Point velocity = {{(lanes)0.0f}};
    if (shape.flows) {
        const Point upright = unrotated(shape, point);
        FOR_EACH_AXIS (axis) velocity.at[axis] = texel_size(shape) * sdf_value(store, shape, upright, 1 + axis);
        velocity = turned(shape, velocity, 1.0f);
    }
    FOR_EACH_AXIS (axis)
        velocity.at[axis] += shape.velocity[axis] + crossed(shape.angular_velocity, from_centre(shape, point), axis);
    return velocity;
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
        if (!any_lane(distance < least)) continue;
        const Point velocity = shape_velocity(store, store[i], point);
        FOR_EACH_AXIS (k)
            if (k == axis) speed = distance < least ? velocity.at[k] : speed;
        least = lesser(distance, least);
    }
    return speed;
}
