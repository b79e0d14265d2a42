/* A change of the time step that the liquid does not feel (compare Thürey 2007, ch. 6). For a step that is s times as
 * long, the same flow and the same pressure are in lattice units
 *
 *     u ← s u,   Π ← s Π,   δρ ← s² δρ,   and for walls u_w ← s u_w.
 *
 * That would change a liquid cell's mass by (s² - 1) δρ, so the cell holds the difference on account, in PLANE_MASS.
 * Each tile update moves a small share of the account back into the density, too slowly to excite sound. */
#pragma once

#include "kernels/sim/lbm/prefetch.cl"

#define LEAST_DEFERRED 1e-8f /* cells of liquid; a smaller account is closed */

/* `gravity` is that of the old step. A stored velocity leads the physical one by half of it, which scales with s². */
INLINE void rescale_flow(Floats own, TileLayout layout, lanes state, float factor, Triple gravity, lanes added)
{
    LbmCell cell = cell_of(PLANE(own, layout.moments));
    cell.delta_rho += added;
    FOR_EACH_AXIS (axis) {
        cell.velocity.at[axis] = factor * (cell.velocity.at[axis] + 0.5f * (factor - 1.0f) * gravity.at[axis]);
        cell.normal[axis] *= factor;
        if (axis < SHEARS) cell.shear[axis] *= factor;
    }
    change_moments(PLANE(own, layout.moments), cell, has_flag(state, CELL_WET));
}

INLINE void rescale_walls(Floats own, TileLayout layout, int_lanes is_solid, float factor)
{
    FOR_EACH_AXIS (axis) {
        const Floats flow = PLANE(own, MOMENT_MOMENTUM + axis);
        const lanes moved = is_solid ? factor * load(PLANE(flow, layout.moments)) : load(PLANE(flow, layout.moments));
        store(PLANE(flow, layout.moments), moved);
        store(PLANE(flow, layout.next_moments), moved);
    }
}

/* Rescales by s = `factor`, which may be 1, and returns the share `released` of each account. An interface cell has
 * its own mass, whatever its density. A liquid cell that is handing on excess mass keeps its density. */
__kernel void rescale_tiles(TILE_PARAMETERS, float factor, Triple gravity, float released)
{
    OPEN_TILE(context);
    prefetch_wet_rows(context, PLANE_MASS, 1);
    prefetch_wet_rows(context, layout.moments + MOMENT_BASE, 1);
    FOR_EACH_TILE_SPAN (span) {
        const Floats own = own_floats(context, span);
        const lanes state = load(PLANE(own, PLANE_STATE));
        if (factor != 1.0f && any_lane(is_kind(state, CELL_SOLID)))
            rescale_walls(own, layout, is_kind(state, CELL_SOLID), factor);
        const int_lanes changes = factor != 1.0f ? has_flag(state, CELL_WET) : defers_mass(state);
        if (!any_lane(changes)) continue;

        const lanes mass = load(PLANE(own, PLANE_MASS));
        const lanes returned = !defers_mass(state)                             ? 0.0f
                               : mass * mass < LEAST_DEFERRED * LEAST_DEFERRED ? mass
                                                                               : released * mass;
        lanes added = returned;
        if (factor == 1.0f) {
            const Floats base = PLANE(own, layout.moments + MOMENT_BASE);
            store(base, load(base) + added * (1.0f / 36));
        } else {
            added +=
                has_excess_mass(state) ? 0.0f : (factor * factor - 1.0f) * delta_rho_of(PLANE(own, layout.moments));
            rescale_flow(own, layout, state, factor, gravity, added);
        }
        const int_lanes may_defer = changes & is_kind(state, CELL_LIQUID) & !has_excess_mass(state);
        store(PLANE(own, PLANE_MASS), may_defer ? mass - added : mass);
        store(PLANE(own, PLANE_STATE), may_defer ? state_deferring(state, mass - added) : state);
    }
}
