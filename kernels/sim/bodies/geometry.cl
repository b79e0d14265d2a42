/* Vectors, quaternions and shapes for rigid bodies. Include this first: a body is not a row of cells, so its kernels
 * are scalar on every device. */
#pragma once

#if LANES == 1
#define ITEMS_SHARE_BODY 1
#else
#define ITEMS_SHARE_BODY 0 /* a CPU gives each body one work item, and needs no atomics for it */
#undef LANES
#define LANES 1
#endif

#include "kernels/core/scene/shape.cl"
#include "kernels/sim/bodies/body.h"

#define VECTOR(array) ((float3)((array)[0], (array)[1], (array)[2]))
#define QUATERNION(array) ((float4)((array)[0], (array)[1], (array)[2], (array)[3]))
#define SET_VECTOR(array, vector)                                                                                      \
    do {                                                                                                               \
        const float3 assigned = (vector);                                                                              \
        (array)[0] = assigned.x;                                                                                       \
        (array)[1] = assigned.y;                                                                                       \
        (array)[2] = assigned.z;                                                                                       \
    } while (0)

INLINE float dot3(float3 a, float3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE float3 cross3(float3 a, float3 b)
{
    return a.yzx * b.zxy - a.zxy * b.yzx;
}

INLINE float norm(float3 vector)
{
    return sqrt(dot3(vector, vector));
}

INLINE float3 absolute(float3 vector)
{
    return (float3)(magnitude(vector.x), magnitude(vector.y), magnitude(vector.z));
}

INLINE float3 unit_vector(int axis)
{
    return (float3)(axis == 0 ? 1.0f : 0.0f, axis == 1 ? 1.0f : 0.0f, axis == 2 ? 1.0f : 0.0f);
}

/* A symmetric matrix. */
typedef struct {
    float3 x, y, z;
} Tensor;

#define TENSOR(rows) ((Tensor){VECTOR((rows)[0]), VECTOR((rows)[1]), VECTOR((rows)[2])})

INLINE float3 times(Tensor tensor, float3 vector)
{
    return tensor.x * vector.x + tensor.y * vector.y + tensor.z * vector.z;
}

/* v' = v + 2 u × (u × v + w v), for the unit quaternion (u, w). */
INLINE float3 rotated(float4 turn, float3 vector)
{
    return vector + 2.0f * cross3(turn.xyz, cross3(turn.xyz, vector) + turn.w * vector);
}

/* R T Rᵀ v: applies a tensor that is given in body axes to a vector in world axes. */
INLINE float3 times_rotated(Tensor tensor, float4 turn, float3 vector)
{
    return rotated(turn, times(tensor, rotated((float4)(-turn.xyz, turn.w), vector)));
}

INLINE Point point_of(float3 vector)
{
#if DIMENSIONS == 3
    return (Point){{vector.x, vector.y, vector.z}};
#else
    return (Point){{vector.x, vector.y}};
#endif
}

INLINE float3 vector_of(Point point)
{
    return (float3)(point.at[0], point.at[1], DIMENSIONS == 3 ? point.at[DIMENSIONS - 1] : 0.0f);
}

INLINE float3 to_world_axes(Shape shape, float3 vector)
{
    return vector_of(turned(shape, point_of(vector), 1.0f));
}

/* The half sides of the rotated shape's bounding box. */
INLINE float3 reach_of(Shape shape)
{
    float3 reach = shape.radius;
    FOR_EACH_AXIS (axis) reach += absolute(to_world_axes(shape, unit_vector(axis))) * shape.half_sides[axis];
    return reach;
}
