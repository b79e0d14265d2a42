/* A source of bubbles, such as an air stone. */
#pragma once

#include "kernels/sim/spray/births.cl"

#include "kernels/core/scene/shape.cl"

enum { MOST_TRIES = 8 }; /* to find a point of the box that is in the shape */

/* One work item gives the births of the source's entry. */
__kernel void blow_bubbles(__global float *pool, int rows, SprayStep step, __global const int2 *entries, int entry,
                           __global const uint *free_masks, __global const Shape *store, Shape shape)
{
    if (get_global_id(0) > 0) return;
    Births births = births_of(pool, entries, free_masks, rows, entry);
    const float3 centre = (float3)(shape.centre[0], shape.centre[1], shape.centre[2]);
    const float3 sides =
        2.0f * ((float3)(shape.half_sides[0], shape.half_sides[1], shape.half_sides[2]) + shape.radius);
    uint rng = hash_mix(step.rng_seed + entry - rows);
    while (births.room > 0) {
        float3 position;
        int tries = 0;
        do position = centre + sides * random_offset(&rng);
        while (++tries < MOST_TRIES && stored_distance(store, shape, as_point(position), FLT_MAX) > 0.0f);
        const Particle bubble = next_birth(&births, SPRAY_BUBBLE);
        for (int plane = SPRAY_POSITION; plane < SPRAY_PLANES; plane++) FIELD(bubble, plane) = 0.0f;
        const float size = next_random(&rng);
        set_vector(bubble, SPRAY_POSITION, position);
        FIELD(bubble, SPRAY_RADIUS) = step.largest_radius * (0.5f + 2.0f * size * size * size * size);
        FIELD(bubble, SPRAY_DEPTH) = UNKNOWN_DEPTH;
    }
}
