/* Access to a cloud's particles, a span of lanes at a time. */
#pragma once

#include "kernels/core/compute/sample.cl"
#include "kernels/sim/particles/cloud.h"

/* `own` points at the first plane of the span. */
#define PLANE(own, plane) ((own) + (plane)*CLOUD_ROW)

INLINE size_t span_start(int x)
{
    return get_global_id(1) * (CLOUD_PLANES * CLOUD_ROW) + x;
}

INLINE int_lanes particle_numbers(int x)
{
    return (int)get_global_id(1) * CLOUD_ROW + x + LANE_NUMBERS;
}

INLINE Point load_point(__global const float *own, int plane)
{
    Point point;
    FOR_EACH_AXIS (axis) point.at[axis] = load(PLANE(own, plane + axis));
    return point;
}

INLINE Point home_of(__global const float *own, HomeBox box)
{
    Point home = load_point(own, PLANE_HOME);
    FOR_EACH_AXIS (axis) home.at[axis] = box.centre[axis] + box.half_sides[axis] * home.at[axis];
    return home;
}

INLINE lanes length_of(Point vector)
{
    lanes squares = 0.0f;
    FOR_EACH_AXIS (axis) squares += vector.at[axis] * vector.at[axis];
    return root(squares);
}

/* What sets one particle apart from the next: four bytes, which last its life. */
enum { TRAIT_BULK, TRAIT_SPRING, TRAIT_LIFE, TRAIT_COLOUR };

INLINE uint_lanes traits_of(int x, uint rng_seed)
{
    return hash_mix(as_uint_lanes(particle_numbers(x)) + rng_seed);
}

/* From 0 to 1. */
INLINE lanes trait(uint_lanes traits, int which)
{
    return to_float(as_int_lanes(traits >> (uint)(8 * which) & 255U)) * (1.0f / 255);
}

/* A factor from 1 - variety to 1 + variety. */
INLINE lanes varied(uint_lanes traits, int which, float variety)
{
    return 1.0f + variety * (2.0f * trait(traits, which) - 1.0f);
}
