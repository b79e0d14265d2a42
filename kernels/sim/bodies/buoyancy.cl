/* The liquid's force on a body, from the sums of kernels/sim/lbm/momentum_exchange.cl.
 *
 * The lattice sees a staircase, whose buoyancy errs by a little. That little is not a conservative force: it would
 * turn a floating ball for ever. So in calm water the staircase's hydrostatic force is replaced by Archimedes' on the
 * true shape, at the mean level of the water round it. Whatever is due to motion stays the lattice's. */
#pragma once

#include "kernels/sim/bodies/geometry.cl"
#include "kernels/sim/lbm/moving_boundary.h"
#include "kernels/sim/lbm/tile.h"

/* Archimedes' force counts in full up to these, in cells, and not at all from twice as much. */
#define CALM_LEVELS 0.25f  /* the standard deviation of the level round the body */
#define LEAST_MISFIT 0.15f /* the two buoyancies' difference over the wet area; a dry hold makes it greater */

typedef struct {
    float3 force, torque; /* about the shape's centre */
} Wrench;

INLINE float sum_at(__global const int *sums, int which)
{
    return sums[2 * which] + sums[2 * which + 1] * (1.0f / TALLY_UNIT);
}

INLINE float3 vector_sum_at(__global const int *sums, int first)
{
    return (float3)(sum_at(sums, first), sum_at(sums, first + 1), sum_at(sums, first + 2));
}

INLINE Wrench wrench_at(__global const int *sums, int first, float unit, float size)
{
    return (Wrench){unit * vector_sum_at(sums, first), unit * size * vector_sum_at(sums, first + 3)};
}

/* Archimedes' force for a unit weight of liquid, whose surface lies `level` above the shape's centre.
 *
 * A block of volume V at the depth s is wet by φ = 1/2 + s / W, within 0 and 1, where W = |up ∘ block| is its height.
 * Its potential energy is V W φ² / 2 while it is partly wet. Force and torque are that energy's exact derivatives. */
INLINE Wrench displacement(__global const BodyForm *form, __global const float4 *blocks, float4 turn, float3 up,
                           float level)
{
    const float3 own_up = rotated((float4)(-turn.xyz, turn.w), up), sides = VECTOR(form->block_sides);
    const float height = norm(own_up * sides), per_height = 1.0f / height;
    const float3 centre = VECTOR(form->shape_offset);
    float volume = 0.0f, awash = 0.0f;
    float3 moment = 0.0f;
    for (int i = 0; i < BODY_BLOCKS && blocks[i].w > 0.0f; i++) {
        const float3 arm = blocks[i].xyz - centre;
        const float wet = within(0.5f + (level - dot3(arm, own_up)) * per_height, 0.0f, 1.0f);
        volume += blocks[i].w * wet;
        moment += blocks[i].w * wet * arm;
        awash += blocks[i].w * wet * (1.0f - wet);
    }
    moment -= 0.5f * awash * per_height * sides * sides * own_up;
    return (Wrench){volume * up, cross3(rotated(turn, moment), up)};
}

/* Returns what turns the lattice's hydrostatic force into Archimedes'. `size` is the unit of the summed torques. */
INLINE Wrench buoyancy_correction(__global const int *sums, __global const BodyForm *form,
                                  __global const float4 *blocks, float4 turn, float size, BodyStep step)
{
    const Wrench none = {(float3)0.0f, (float3)0.0f};
    const float count = sum_at(sums, SUM_HEAD), gravity = norm(VECTOR(step.gravity));
    if (count < 0.5f || !(step.lattice_gravity > 1e-12f)) return none;
    const float head = sum_at(sums, SUM_HEAD + 1) / count, per_cell = PRESSURE_SCALE * step.lattice_gravity;
    const float variance = HEAD_SQUARES_UNIT * sum_at(sums, SUM_HEAD + 2) / count - head * head;
    const float calm = within(2.0f - sqrt(greater(variance, 0.0f)) / (CALM_LEVELS * per_cell), 0.0f, 1.0f);
    if (calm == 0.0f) return none;

    const float unit = step.force_unit / PRESSURE_SCALE, cell_weight = step.cell_mass * gravity;
    const float specific_weight = step.liquid_density * gravity;
    const Wrench exact =
        displacement(form, blocks, turn, VECTOR(step.gravity) / -gravity, head / per_cell * step.cell_size);
    const Wrench still = wrench_at(sums, SUM_STILL_FORCE, unit, size),
                 area = wrench_at(sums, SUM_AREA, head * unit, size);
    const float3 force = specific_weight * exact.force - still.force - area.force;
    const float3 torque = specific_weight * exact.torque - still.torque - area.torque;
    const float misfit = (norm(force) + norm(torque) / size) / (count * cell_weight);
    const float share = calm * within(2.0f - misfit / LEAST_MISFIT, 0.0f, 1.0f);
    return (Wrench){share * force, share * torque};
}
