/* Each particle looks at the liquid round it: drops find out whether they land, and whitewater follows the flow. Only
 * the rank that owns a particle's cell changes it, and all ranks alike if it has no cell. */
#pragma once

#include "kernels/sim/spray/follow.cl"

#include "kernels/sim/lbm/spray.h"
#include "kernels/sim/lbm/tile_lookup.cl"

#define COASTING_TURNS 3
#define LONGEST_COAST 1.0f /* cells */
#define IN_THE_AIR (-9.0f) /* a depth */

/* Whether a drop that flies into a cell joins it. A cell that is itself about to fly off takes none. */
INLINE bool catches_drops(float state)
{
    return fill_of(state) > 0.5f && !is_airborne(state);
}

INLINE int side_along(float3 vector)
{
    const float x = magnitude(vector.x), y = magnitude(vector.y), z = magnitude(vector.z);
    return x > y && x > z ? vector.x > 0.0f : y >= z ? 2 + (vector.y > 0.0f) : 4 + (vector.z > 0.0f);
}

/* Returns the flags with which a drop lands, or 0. */
INLINE int landing_of(TileLookup lookup, FoundCell found, Particle drop)
{
    const int flags = FLAGS(drop);
    Floats cell = floats_beside(lookup, found, 0);
    int side = -1;
    if (is_kind(*PLANE(cell, PLANE_PENDING), CELL_SOLID)) {
        /* The solid's cells stand out from its true surface, on which the drop lies. */
        side = (flags >> SPRAY_CONTACT_SHIFT & 7) - 1;
    } else if (is_kind(*PLANE(cell, PLANE_PENDING), CELL_LIQUID)) {
        /* It has passed the surface since the last exchange. Liquid cells take mass only slowly. */
        side = side_along(-vector_of(drop, SPRAY_VELOCITY));
        if (!is_kind(*PLANE(floats_beside(lookup, found, step_toward(side)), PLANE_PENDING), CELL_INTERFACE)) side = -1;
    }
    cell = floats_beside(lookup, found, step_toward(side));
    const float state = *PLANE(cell, PLANE_STATE), pending = *PLANE(cell, PLANE_PENDING);
    if (is_kind(pending, CELL_SOLID) || (flags_of(pending) & (CELL_KIND | GAS_MISSING)) == GAS_MISSING) return 0;
    const bool splashes = catches_drops(state);
    const bool joins_film = flags & SPRAY_TOUCHES && has_flag(state, CELL_WET) && !is_airborne(state);
    if (!splashes && !joins_film && !(flags & SPRAY_RESTS)) return 0;
    return SPRAY_LANDS | (splashes ? SPRAY_SPLASHES : 0) | (side + 1) << SPRAY_LANDING_SHIFT;
}

/* The density is taken as 1, which spares its loads. */
INLINE float3 flow_in(Floats cell, int moments)
{
    Point momentum;
    FOR_EACH_AXIS (axis) momentum.at[axis] = 12.0f * *PLANE(cell, moments + MOMENT_MOMENTUM + axis);
    return as_vector(momentum);
}

/* The depth in cells that the pressure tells of. Sound makes it swing, so it is smoothed over time. */
INLINE float depth_by_pressure(Floats moments, Particle bubble, SprayStep step, LbmExchange exchange)
{
    const float3 gravity = (float3)(exchange.gravity[0], exchange.gravity[1], exchange.gravity[2]);
    const float head = delta_rho_of(moments) / (3.0f * root(inner(gravity, gravity)) + 1e-9f);
    const float before = FIELD(bubble, SPRAY_DEPTH);
    return within(blend(before / step.grid.cell_size, head, before == UNKNOWN_DEPTH ? 1.0f : 0.25f), 1.0f, 1e4f);
}

/* `offset` is the particle's from the centre of its cell. The surface's height is the sum of the fills of three cells
 * in a column. It and the velocity are extrapolated from the nearer neighbour along each axis. */
INLINE LiquidSample sample_liquid(TileLookup lookup, FoundCell found, float3 offset, Particle particle, SprayStep step,
                                  LbmExchange exchange)
{
    const int3 down = step_toward(step.down);
    const int moments = exchange.moments[0];
    const Floats own = floats_beside(lookup, found, 0), under = floats_beside(lookup, found, down);
    const float state = *PLANE(own, PLANE_STATE), below = *PLANE(under, PLANE_STATE);
    const bool is_wet = has_flag(state, CELL_WET);
    LiquidSample liquid = {IN_THE_AIR, (float3)0.0f, (float3)0.0f};
    if (!is_wet && !has_flag(below, CELL_WET)) return liquid;

    const float3 flow = flow_in(is_wet ? own : under, moments);
    const float fill = fill_of(state);
    float tilt = 0.0f;
    liquid.velocity = flow;
    FOR_EACH_AXIS (axis) {
        const float along = as_point(offset).at[axis];
        const Floats next = floats_beside(lookup, found, step_toward(2 * axis + (along > 0.0f)));
        const float beside = *PLANE(next, PLANE_STATE);
        if (has_flag(beside, CELL_WET)) liquid.velocity += magnitude(along) * (flow_in(next, moments) - flow);
        if (axis != step.down / 2 && !is_kind(beside, CELL_SOLID)) tilt += magnitude(along) * (fill_of(beside) - fill);
    }
    const float3 gravity = (float3)(exchange.gravity[0], exchange.gravity[1], exchange.gravity[2]);
    liquid.velocity = exchange.speed_unit * (liquid.velocity - 0.5f * gravity);

    const float above = *PLANE(floats_beside(lookup, found, -down), PLANE_STATE);
    const float floor_fill = is_kind(below, CELL_SOLID) ? 1.0f : fill_of(below);
    if (is_kind(state, CELL_LIQUID) && !is_kind(above, CELL_INTERFACE)) {
        liquid.depth = depth_by_pressure(PLANE(own, moments), particle, step, exchange);
    } else if (step.down < 0 || floor_fill < fill) {
        liquid.depth = fill - 0.5f; /* the underside of a jet has no level to float at */
    } else {
        liquid.up = -to_floats(down);
        liquid.depth = floor_fill + fill + fill_of(above) + tilt - 1.5f - inner(offset, liquid.up);
    }
    return liquid;
}

/* Whitewater that is in no tile of the finest level is deep in a coarser one, or in the air. */
INLINE void probe_beyond(TileLookup lookup, int3 cell, Particle particle, int slot, SprayStep step,
                         LbmExchange exchange)
{
    LiquidSample liquid = {IN_THE_AIR, (float3)0.0f, (float3)0.0f};
    UNROLLED_FOR (int level = 1; level < MOST_LEVELS; level++) {
        if (level >= exchange.levels) continue;
        const FoundCell found = find_cell(lookup, cell, level);
        if (found.index < 0) continue;
        if (!is_owned(lookup, found)) return;
        const Floats own = floats_beside(lookup, found, 0);
        liquid.depth = depth_by_pressure(PLANE(own, exchange.moments[level]), particle, step, exchange);
        liquid.velocity = exchange.speed_unit * flow_in(own, exchange.moments[level]);
    }
    follow_liquid(particle, slot, liquid, step);
}

/* Slow foam and bubbles look at the liquid only in one of three exchanges, row by row in turn. */
INLINE bool may_coast(Particle particle, int slot, SprayStep step, int turn)
{
    if ((FLAGS(particle) & SPRAY_KIND) < SPRAY_FOAM || (slot / SPRAY_ROW + turn) % COASTING_TURNS == 0) return false;
    const float3 way = vector_of(particle, SPRAY_VELOCITY) * (COASTING_TURNS * step.seconds / step.grid.cell_size);
    return inner(way, way) < LONGEST_COAST * LONGEST_COAST && FIELD(particle, SPRAY_DEPTH) != UNKNOWN_DEPTH;
}

__kernel void probe_liquid(TILE_PARAMETERS, __global float *pool, SprayStep step, LbmExchange exchange,
                           __global const int *table, __global SprayCensus *census)
{
    OPEN_LOOKUP(lookup, table, exchange.table_size);
    FOR_EACH_SLOT (slot) {
        const Particle particle = particle_at(pool, slot);
        const int flags = FLAGS(particle);
        if ((flags & SPRAY_KIND) <= SPRAY_LEFT || may_coast(particle, slot, step, exchange.turn)) continue;
        const int3 cell = cell_of_particle(step.grid, particle);
        const FoundCell found = find_cell(lookup, cell, 0);
        if (found.index < 0 && SPRAY_IS_WHITEWATER(flags)) probe_beyond(lookup, cell, particle, slot, step, exchange);
        if (found.index < 0 && SPRAY_HAS_MASS(flags) && flags & SPRAY_RESTS)
            atomic_max(census->strays + hash_of_cell(cell - found.within) % SPRAY_STRAYS, slot + 1);
        if (!is_owned(lookup, found)) continue;
        if (SPRAY_HAS_MASS(flags)) {
            FLAGS(particle) = flags | landing_of(lookup, found, particle);
        } else if (!is_kind(*PLANE(floats_beside(lookup, found, 0), PLANE_STATE), CELL_SOLID)) {
            const float3 offset = vector_of(particle, SPRAY_POSITION) / step.grid.cell_size - to_floats(cell) - 0.5f;
            follow_liquid(particle, slot, sample_liquid(lookup, found, offset, particle, step, exchange), step);
        }
    }
}
