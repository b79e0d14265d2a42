/* Refills the cells that a moving obstacle uncovers. */
#pragma once

#include "kernels/sim/lbm/seepage.cl"

/* Returns the states of the freed cells. Each takes the weighted mean fill, density and dye of its open neighbours, at
 * equilibrium with the wall's velocity. Neighbours at its own height count most, and the others' density is
 * extrapolated hydrostatically, so that a slow obstacle leaves still water still.
 *
 * In a crevice, with no open neighbour at its height, a cell takes the level and pressure of the `seepage`, if there
 * is any. Otherwise suction would hold a body to the floor, and a dry crevice would kick it along a wall. */
INLINE lanes refill_cells(const Neighbourhood *around, Floats own, TileLayout layout, Point gravity, Point velocity,
                          lanes seepage, int_lanes is_freed, lanes *mass)
{
    lanes open = 1e-20f, filled = 0.0f, delta_rho = 0.0f, dye[3] = {(lanes)0.0f, (lanes)0.0f, (lanes)0.0f};
    const lanes per_gravity = 1.0f / (squared_length(gravity) + 1e-30f);
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const lanes drop = along(e, gravity), weight = weight_of(e) / (1.0f + 100.0f * drop * drop * per_gravity);
        const lanes state = plane_at(around, PLANE_STATE, e), fill = weight * fill_of(state);
        open += is_kind(state, CELL_SOLID) ? (lanes)0.0f : weight;
        if (!any_lane(is_freed & (fill > 0.0f))) continue;
        lanes trace = -0.0f;
        FOR_EACH_AXIS (axis) trace += plane_at(around, layout.next_moments + MOMENT_NORMAL + axis, e);
        filled += fill;
        const lanes there = 36.0f * plane_at(around, layout.next_moments, e) + 12.0f * trace;
        delta_rho += fill > 0.0f ? fill * (there - 3.0f * drop * (1.0f + there)) : 0.0f;
        UNROLLED_FOR (int k = 0; k < 3; k++)
            if (layout.colour) dye[k] += fill > 0.0f ? fill * plane_at(around, layout.colour + k, e) : 0.0f;
    }
    const int_lanes seeps = (open < 0.5f) & (seepage > 0.5f * NO_HEAD);
    const lanes per_fill = 1.0f / greater(filled, 1e-30f),
                fill = seeps ? seepage_fill(seepage, gravity) : filled / open;
    delta_rho = seeps ? (fill > 0.0f ? delta_rho_from(seepage) : 0.0f) : delta_rho * per_fill;
    /* A stored velocity leads the physical one by half a step of gravity. */
    FOR_EACH_AXIS (axis) velocity.at[axis] += 0.5f * gravity.at[axis];
    change_moments(PLANE(own, layout.moments), at_equilibrium(delta_rho, velocity), is_freed);
    UNROLLED_FOR (int k = 0; k < 3; k++)
        if (layout.colour) store_where(PLANE(own, layout.colour + k), dye[k] * per_fill, is_freed);
    *mass = is_freed ? fill * (1.0f + delta_rho) : 0.0f;
    return state_of(fill, fill + filled > 0.0f ? (int_lanes)CELL_INTERFACE : (int_lanes)CELL_GAS);
}
