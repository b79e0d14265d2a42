/* One particle at a time, for the kernels that cannot work on whole rows. Include it before any other file. */
#pragma once

#undef LANES
#define LANES 1

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/spray/pool.h"

typedef __global float *Particle;

/* A work group walks one batch. Its number is the global id 1. */
#define FOR_EACH_SLOT(slot)                                                                                            \
    for (int slot = get_global_id(1) * SPRAY_BATCH + get_global_id(0); slot < (get_global_id(1) + 1) * SPRAY_BATCH;    \
         slot += get_global_size(0))

#define FIELD(particle, plane) (particle)[(plane)*SPRAY_ROW]
#define FLAGS(particle) (*(__global int *)(particle))

INLINE Particle particle_at(__global float *pool, uint slot)
{
    return pool + SPRAY_INDEX(slot, 0);
}

INLINE float3 vector_of(Particle particle, int plane)
{
    return (float3)(FIELD(particle, plane), FIELD(particle, plane + 1), FIELD(particle, plane + 2));
}

INLINE void set_vector(Particle particle, int plane, float3 vector)
{
    FIELD(particle, plane) = vector.x;
    FIELD(particle, plane + 1) = vector.y;
    FIELD(particle, plane + 2) = vector.z;
}

INLINE float3 as_vector(Point point)
{
    return (float3)(point.at[0], point.at[1], DIMENSIONS == 3 ? point.at[DIMENSIONS - 1] : 0.0f);
}

INLINE Point as_point(float3 vector)
{
    Point point;
    FOR_EACH_AXIS (axis) point.at[axis] = axis == 0 ? vector.x : axis == 1 ? vector.y : vector.z;
    return point;
}

INLINE float inner(float3 a, float3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The unit step toward a side: 2 × axis, + 1 for up that axis. Any other number gives no step. */
INLINE int3 step_toward(int side)
{
    return (int3)((side == 1) - (side == 0), (side == 3) - (side == 2),
                  DIMENSIONS == 3 ? (side == 5) - (side == 4) : 0);
}

INLINE float3 to_floats(int3 whole)
{
    return (float3)(whole.x, whole.y, whole.z);
}

INLINE int cell_along(SprayGrid grid, int axis, float position, int step)
{
    const int low = grid.low[axis], high = grid.high[axis];
    const int cell = (int)round_down(within(position / grid.cell_size, low, high - 1)) + step;
    return cell < low            ? (grid.periodic[axis] ? high - 1 : low)
           : cell < high         ? cell
           : grid.periodic[axis] ? low
                                 : high - 1;
}

/* The cell that holds a particle, or that in which it lands. */
INLINE int3 cell_of_particle(SprayGrid grid, Particle particle)
{
    const float3 position = vector_of(particle, SPRAY_POSITION);
    const int3 step = step_toward((FLAGS(particle) >> SPRAY_LANDING_SHIFT & 7) - 1);
    return (int3)(cell_along(grid, 0, position.x, step.x), cell_along(grid, 1, position.y, step.y),
                  DIMENSIONS == 3 ? cell_along(grid, 2, position.z, step.z) : 0);
}

INLINE uint hash_of_cell(int3 cell)
{
    return hash_mix(cell.x * 0x9e3779b1U + cell.y * 0x85ebca77U + cell.z * 0xc2b2ae3dU);
}

/* Draws from [0, 1). */
INLINE float next_random(uint *rng)
{
    return hash_unit(*rng += 0x9e3779b9U);
}

/* Draws from the square or cube of side 1 round the origin. */
INLINE float3 random_offset(uint *rng)
{
    const float x = next_random(rng), y = next_random(rng);
    return (float3)(x, y, DIMENSIONS == 3 ? next_random(rng) : 0.5f) - 0.5f;
}

/* The volume of a sphere; in 2D, the area of a disc. */
INLINE float ball_volume(float radius)
{
    return (DIMENSIONS == 3 ? 4.0f / 3 * radius : 1.0f) * M_PI_F * radius * radius;
}

INLINE float ball_radius(float volume)
{
    const float power = greater(volume, 1e-12f) / ball_volume(1.0f);
    if (DIMENSIONS == 2) return root(power);
    /* A third of the float's bits is a first guess at the cube root, which Newton's method refines. */
    float radius = as_float(as_int(power) / 3 + 0x2a510000);
    UNROLLED_FOR (int i = 0; i < 2; i++) radius = (2.0f * radius + power / (radius * radius)) * (1.0f / 3);
    return radius;
}

/* Gives a drop this mass in kg, and the radius that goes with it. */
INLINE void set_mass(Particle drop, float mass, SprayStep step)
{
    FIELD(drop, SPRAY_MASS) = mass;
    FIELD(drop, SPRAY_RADIUS) = step.grid.cell_size * ball_radius(mass / step.cell_mass);
}
