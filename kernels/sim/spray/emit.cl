/* Turns a plan for one cell of a liquid into particles. */
#pragma once

#include "kernels/sim/spray/births.cl"
#include "kernels/sim/spray/plan.h"

#define THREAD_SPREAD 0.1f /* the range of the parcels' speeds along the flow, as a share of its speed */
#define EDDY_SPREAD 0.35f  /* and in any direction, as a share of the eddies' speed */
#define FIRST_CROWD 4.0f
#define EJECTA_GAIN 1.0f /* how much faster than a crest its fastest drops are */

/* A cell at the surface. Speeds are in m/s. */
typedef struct {
    int3 cell;
    float3 velocity, outward, dye; /* `outward` is a unit vector, or 0 */
    float fill, eddy_speed;
} SurfaceCell;

/* A random point on the surface, or `depth` cells under it. It stays within the cell, which no wall divides. */
INLINE float3 point_on_surface(SurfaceCell surface, float depth, SprayStep step, uint *rng)
{
    float3 offset = random_offset(rng);
    offset += (surface.fill - 0.5f - depth - inner(offset, surface.outward)) * surface.outward;
    offset =
        (float3)(within(offset.x, -0.49f, 0.49f), within(offset.y, -0.49f, 0.49f), within(offset.z, -0.49f, 0.49f));
    return step.grid.cell_size *
           (to_floats(surface.cell) + offset + (float3)(0.5f, 0.5f, DIMENSIONS == 3 ? 0.5f : 0.0f));
}

INLINE Particle give_birth(Births *births, int kind, float3 position, float3 velocity, float3 dye)
{
    const Particle particle = next_birth(births, kind);
    set_vector(particle, SPRAY_POSITION, position);
    set_vector(particle, SPRAY_VELOCITY, velocity);
    set_vector(particle, SPRAY_DYE, dye);
    FIELD(particle, SPRAY_CROWD) = FIRST_CROWD;
    return particle;
}

/* A parcel's velocity relative to its cell's, and then its weight. */
INLINE float4 draw_parcel(SurfaceCell surface, uint *rng)
{
    const float size = 0.5f + next_random(rng), lead = next_random(rng) - 0.5f;
    return (float4)(THREAD_SPREAD * lead * surface.velocity + EDDY_SPREAD * surface.eddy_speed * random_offset(rng),
                    size * size);
}

/* Shares out all of a cell's mass, in kg, and momentum. There must be room for `count`. */
INLINE void emit_parcels(Births *births, SurfaceCell surface, float mass, int count, SprayStep step, uint *rng)
{
    uint replay = hash_mix(*rng), first = replay;
    float4 sums = 0.0f;
    for (int i = 0; i < count; i++) {
        const float4 parcel = draw_parcel(surface, &first);
        sums += parcel.w * (float4)(parcel.xyz, 1.0f);
    }
    float rest = mass;
    for (int i = 0; i < count; i++) {
        const float4 parcel = draw_parcel(surface, &replay);
        const float3 position = point_on_surface(surface, surface.fill * next_random(rng), step, rng);
        const Particle drop =
            give_birth(births, SPRAY_PARCEL, position, surface.velocity + parcel.xyz - sums.xyz / sums.w, surface.dye);
        set_mass(drop, i == count - 1 ? rest : mass * parcel.w / sums.w, step);
        rest -= FIELD(drop, SPRAY_MASS);
    }
}

/* Tears drops from the surface, with no more than `most` kg in all. The thin tip of a real crest outruns the mean over
 * a cell. Returns their momentum in excess of the cell's velocity, and then their mass. */
INLINE float4 emit_drops(Births *births, SurfaceCell surface, float most, int count, SprayStep step, uint *rng)
{
    const float speed = root(inner(surface.velocity, surface.velocity)) + 1e-9f;
    float4 taken = 0.0f;
    for (int i = 0; i < count && births->room > 0; i++) {
        const float size = 0.4f + 0.6f * next_random(rng), lead = next_random(rng);
        const float mass =
            lesser(step.cell_mass * ball_volume(size * step.largest_radius / step.grid.cell_size), most / count);
        const float rise = greater(inner(surface.velocity, surface.outward), 0.0f);
        const float3 gain = lead * (EJECTA_GAIN * rise * (0.7f * surface.outward + 0.3f / speed * surface.velocity) +
                                    0.15f * surface.eddy_speed * surface.outward) +
                            0.4f * EDDY_SPREAD * surface.eddy_speed * random_offset(rng);
        const Particle drop = give_birth(births, SPRAY_DROP, point_on_surface(surface, 0.0f, step, rng),
                                         surface.velocity + gain, surface.dye);
        set_mass(drop, mass, step);
        taken += mass * (float4)(gain, 1.0f);
    }
    return taken;
}

/* Mist is thrown outward, and trapped air is driven under the surface. */
INLINE void emit_whitewater(Births *births, SurfaceCell surface, int kind, int count, SprayStep step, uint *rng)
{
    for (int i = 0; i < count && births->room > 0; i++) {
        const float lead = next_random(rng), size = next_random(rng);
        const float kick =
            kind == SPRAY_MIST
                ? lead * (surface.eddy_speed + EJECTA_GAIN * greater(inner(surface.velocity, surface.outward), 0.0f))
                : -lead * lead * lesser(4.0f * surface.eddy_speed, 2.0f * step.grid.cell_size / step.seconds);
        const float3 velocity = surface.velocity + kick * surface.outward + surface.eddy_speed * random_offset(rng);
        const Particle particle =
            give_birth(births, kind, point_on_surface(surface, 0.0f, step, rng), velocity, surface.dye);
        FIELD(particle, SPRAY_RADIUS) = step.largest_radius * (0.4f + 0.6f * size * size * size);
        FIELD(particle, SPRAY_AGE) = 0.6f * next_random(rng);
        FIELD(particle, SPRAY_DEPTH) = UNKNOWN_DEPTH;
    }
}
