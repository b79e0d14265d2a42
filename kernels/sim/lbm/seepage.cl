/* Seepage between a body and the solids that it touches. The lattice has no liquid there, though in reality some
 * would seep in and lift the body. It is taken to stand as high as the liquid round the contact's rim. */
#pragma once

#include "kernels/sim/lbm/momentum_exchange.cl"

/* Returns the pressure of the seepage at `arm` cells from the body's centre. It is negative where none reaches. */
INLINE lanes seepage_pressure(MovingBoundary boundary, Point gravity, Point arm)
{
    return boundary.measures_force ? boundary.rim_head + scalar_product(gravity, arm) : (lanes)NO_HEAD;
}

INLINE lanes seepage_fill(lanes pressure, Point gravity)
{
    return saturate(pressure / (root(squared_length(gravity)) + 1e-20f) + 0.5f);
}

/* Returns the seepage's pressure in cells that touch another solid, and NO_HEAD elsewhere. */
INLINE lanes seepage_beside_solids(const Neighbourhood *around, MovingBoundary boundary, Point gravity, Point arm)
{
    int_lanes touches = 0;
    FOR_EACH_LINK (direction, DIRECTIONS)
        touches |= is_other_solid(plane_at(around, PLANE_STATE, lattice_vector(direction)), boundary);
    return touches ? seepage_pressure(boundary, gravity, arm) : NO_HEAD;
}

/* Returns the δρ that a gap is kept at, or 0 if the seepage there is under half a cell deep. */
INLINE lanes gap_delta_rho(MovingBoundary boundary, Point gravity, Point arm)
{
    const lanes pressure = seepage_pressure(boundary, gravity, arm);
    return (pressure > 0.0f) & (4.0f * pressure * pressure > squared_length(gravity)) ? delta_rho_from(pressure) : 0.0f;
}

/* Whether a cell lies between the body and another solid, on the axis that gravity is nearest to. Hardly anything
 * flows through a gap of one cell on the lattice, so such a gap gets the seepage's pressure too. */
INLINE int_lanes is_in_gap(const Neighbourhood *around, MovingBoundary boundary, LbmDomain domain)
{
    int upright = 1;
    float strongest = domain.gravity[1] * domain.gravity[1];
    FOR_EACH_AXIS (axis) {
        const float squared = domain.gravity[axis] * domain.gravity[axis];
        upright = squared > strongest ? axis : upright;
        strongest = GREATER_OF(strongest, squared);
    }
    const lanes low = plane_toward(around, PLANE_STATE, 2 * upright),
                high = plane_toward(around, PLANE_STATE, 2 * upright + 1);
    return (is_marked(low, boundary) & is_other_solid(high, boundary)) |
           (is_marked(high, boundary) & is_other_solid(low, boundary));
}

/* Adds the seepage's force on the links from the body's own cells to other solids. Each link gets what it would from
 * a wet cell in still water: see add_momentum_exchange. */
INLINE void add_seepage(BoundarySums *sums, const Neighbourhood *around, MovingBoundary boundary, Point gravity,
                        int_lanes is_own, lanes distance, Point arm)
{
    const lanes pressure = seepage_pressure(boundary, gravity, arm), strength = root(squared_length(gravity));
    const lanes fill = is_own ? seepage_fill(pressure, gravity) : 0.0f;
    if (!any_lane(fill > 0.0f)) return;
    Facet facet = {{{(lanes)0.0f}}};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        add_link_to_facet(&facet, reversed(e),
                          (fill > 0.0f) & is_other_solid(plane_at(around, PLANE_STATE, e), boundary));
    }
    const lanes mean = scalar_product(gravity, arm) + 0.5f * (1.0f - fill) * strength;
    const lanes sliver = squared_length(facet.area) > 0.0f ? -fill * sliver_of(&facet, -distance) : 0.0f;
    const Point slope = facet_times(&facet, gravity);
    Point force, still;
    FOR_EACH_AXIS (axis) {
        still.at[axis] =
            PRESSURE_SCALE * (mean * facet.area.at[axis] - 0.5f * fill * slope.at[axis] - sliver * gravity.at[axis]);
        force.at[axis] = still.at[axis] + PRESSURE_SCALE * boundary.rim_head * facet.area.at[axis];
    }
    add_force_and_torque(sums, SUM_FORCE, force, arm, boundary);
    add_force_and_torque(sums, SUM_STILL_FORCE, still, arm, boundary);
    add_force_and_torque(sums, SUM_AREA, facet.area, arm, boundary);
}
