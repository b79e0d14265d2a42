/* Drops give their mass, momentum and dye back to the liquid, between the two passes of a step. */
#pragma once

#include "kernels/sim/spray/particle.cl"

#include "kernels/sim/lbm/free_surface.cl"
#include "kernels/sim/lbm/spray.h"
#include "kernels/sim/lbm/tile_lookup.cl"

#define LEAST_PUDDLE (2 * NEARLY_EMPTY) /* the mass that makes a dry cell wet; less would dry again at once */
#define MOST_FILL 1.2f

/* `mass` is in cells, and `velocity` in lattice units. */
INLINE void land_in_cell(Floats own, TileLayout layout, float mass, float3 velocity, float3 dye)
{
    const float pending = *PLANE(own, PLANE_PENDING), before = *PLANE(own, PLANE_MASS);
    *PLANE(own, PLANE_MASS) = before + mass;
    LbmCell cell = at_equilibrium(0.0f, as_point(velocity));
    float share = 1.0f;
    if (has_flag(pending, CELL_WET)) {
        /* The lattice moves an interface cell as if it were full, so that is its inertia. */
        cell = cell_of(PLANE(own, layout.moments));
        const float3 flow = as_vector(cell.velocity);
        cell.velocity =
            as_point(flow + mass / (greater(1.0f + cell.delta_rho, MIN_DENSITY) + mass) * (velocity - flow));
        if (is_kind(pending, CELL_INTERFACE)) *PLANE(own, PLANE_PENDING) = state_of(pending + mass, flags_of(pending));
        share = mass / (mass + (is_kind(pending, CELL_LIQUID) ? 1.0f : greater(before, 0.0f)));
    } else if (before + mass > LEAST_PUDDLE && !has_flag(pending, GAS_DRAINS)) {
        *PLANE(own, PLANE_PENDING) = state_of(before + mass, CELL_INTERFACE);
    } else {
        return;
    }
    const float speed = root(squared_length(cell.velocity));
    FOR_EACH_AXIS (axis) cell.velocity.at[axis] *= MAX_LATTICE_SPEED / greater(speed, MAX_LATTICE_SPEED);
    change_moments(PLANE(own, layout.moments), cell, true);
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        const Floats colour = PLANE(own, layout.colour + k);
        const float added = k == 0 ? dye.x : k == 1 ? dye.y : dye.z;
        if (layout.colour) *colour = share < 1.0f ? blend(*colour, added, share) : added;
    }
}

/* merge_drops has left each cell one drop that lands with any mass. What the cell has no room for flies on. */
__kernel void land_drops(TILE_PARAMETERS, __global float *pool, SprayStep step, LbmExchange exchange,
                         __global const int *table)
{
    OPEN_LOOKUP(lookup, table, exchange.table_size);
    FOR_EACH_SLOT (slot) {
        const Particle drop = particle_at(pool, slot);
        if (!(FLAGS(drop) & SPRAY_LANDS) || !(FIELD(drop, SPRAY_MASS) > 0.0f)) continue;
        const FoundCell found = find_cell(lookup, cell_of_particle(step.grid, drop), 0);
        if (!is_owned(lookup, found)) continue;
        const Floats own = floats_beside(lookup, found, 0);
        const float whole = FIELD(drop, SPRAY_MASS) / step.cell_mass;
        const float room = is_kind(*PLANE(own, PLANE_PENDING), CELL_LIQUID)
                               ? whole
                               : greater(MOST_FILL - *PLANE(own, PLANE_MASS), LEAST_PUDDLE);
        land_in_cell(own, layout, lesser(whole, room), vector_of(drop, SPRAY_VELOCITY) / exchange.speed_unit,
                     vector_of(drop, SPRAY_DYE));
        if (whole > room) {
            set_mass(drop, (whole - room) * step.cell_mass, step);
            FLAGS(drop) &= SPRAY_KIND;
        }
        atomic_xchg((__global int *)(near_rows(lookup, found, SELF) - TILE_HEADER) + HEADER_ACTIVE, exchange.stamp);
    }
}
