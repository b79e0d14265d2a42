/* For kernels that work on lists of vertices, triangles or rays. Those do not lie in rows, so each is scalar. */
#pragma once

#include "kernels/core/compute/maths.cl"
#include "kernels/core/compute/mesh_tally.h"
#include "kernels/render/surface/records.h"

/* In a LAUNCH over one row, a GPU has a work item for each entry, and a CPU has one for them all. */
#define FOR_EACH_ENTRY(i, count) for (int i = get_global_id(0); i < (count); i += get_global_size(0))

/* Updates from such a launch. Neither depends on its order. A CPU's lone work item needs no atomics, which would cost
 * it more than all else. */
INLINE void scatter_add(__global uint *to, uint value)
{
#if LANES == 1
    atomic_add(to, value);
#else
    *to += value;
#endif
}

INLINE void scatter_max(__global uint *to, uint value)
{
#if LANES == 1
    atomic_max(to, value);
#else
    *to = GREATER_OF(*to, value);
#endif
}

/* `low` and `high` are within half of BOUNDS_BIAS. */
INLINE void bounds_include(__global AtomicBounds *bounds, int3 low, int3 high)
{
    const int lows[3] = {low.x, low.y, low.z}, highs[3] = {high.x, high.y, high.z};
    UNROLLED_FOR (int axis = 0; axis < 3; axis++) {
        scatter_max((__global uint *)bounds->low + axis, BOUNDS_BIAS - lows[axis]);
        scatter_max((__global uint *)bounds->high + axis, BOUNDS_BIAS + highs[axis]);
    }
}

/* NaN gives `low`. */
INLINE float scalar_within(float value, float low, float high)
{
    return LESSER_OF(GREATER_OF(value, low), high);
}

INLINE float scalar_root(float value)
{
#if NATIVE_VECTORS
    return __builtin_sqrtf(value);
#else
    return sqrt(value);
#endif
}

/* floor, of a value that is first kept within a hundred million. */
INLINE int whole_below(float value)
{
    value = scalar_within(value, -1e8f, 1e8f);
    const int whole = (int)value;
    return whole - (whole > value);
}

INLINE float dot_product(float3 a, float3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* `attribute` is VERTEX_POSITION, VERTEX_NORMAL or VERTEX_DYE. */
INLINE float3 vertex_vector(__global const float *vertices, uint vertex, int attribute)
{
    __global const float *at = vertices + (size_t)vertex * VERTEX_FLOATS + attribute;
    return (float3)(at[0], at[1], at[2]);
}

INLINE float vertex_on_solid(__global const float *vertices, uint vertex)
{
    return vertices[(size_t)vertex * VERTEX_FLOATS + VERTEX_ON_SOLID];
}

INLINE uint3 corners_of(__global const uint *triangles, int triangle)
{
    __global const uint *at = triangles + 3 * (size_t)triangle;
    return (uint3)(at[0], at[1], at[2]);
}
