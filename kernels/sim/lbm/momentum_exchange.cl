/* The force and torque of the liquid on a moving obstacle, by momentum exchange over the links to its cells. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/moving_boundary.h"
#include "kernels/sim/lbm/parameters.h"
#include "kernels/sim/lbm/slip.cl"

typedef struct {
    lanes at[BOUNDARY_SUMS];
} BoundarySums;

/* A moving obstacle's cells hold its mark, which tells them from other solids. */
INLINE int_lanes is_marked(lanes state, MovingBoundary boundary)
{
    return as_int_lanes(state) == (as_int(boundary.shape.slip) | CELL_SOLID);
}

INLINE int_lanes is_other_solid(lanes state, MovingBoundary boundary)
{
    return is_kind(state, CELL_SOLID) & (as_int_lanes(state) != (as_int(boundary.shape.slip) | CELL_SOLID));
}

/* Adds a force to the three sums from `first` on, and its torque to the next three. `arm` is in cells. */
INLINE void add_force_and_torque(BoundarySums *sums, int first, Point force, Point arm, MovingBoundary boundary)
{
    FOR_EACH_AXIS (axis) {
        sums->at[first + axis] += force.at[axis];
        const int next = (axis + 1) % DIMENSIONS;
        if (axis < SHEARS)
            sums->at[first + 3 + (axis + 2) % 3] +=
                boundary.inverse_size * (arm.at[axis] * force.at[next] - arm.at[next] * force.at[axis]);
    }
}

/* A cell's part of an obstacle's staircase: the area Σ 6 w e over its links there, and the tensor Σ 6 w e e. */
typedef struct {
    Point area;
    lanes normal[DIMENSIONS], shear[SHEARS];
} Facet;

INLINE void add_link_to_facet(Facet *facet, LatticeVector e, int_lanes is_wall)
{
    const lanes share = is_wall ? (lanes)(weight_of(e) / 6.0f) : (lanes)0.0f;
    FOR_EACH_AXIS (axis) {
        facet->area.at[axis] += SIGNED(e.at[axis], share);
        facet->normal[axis] += SIGNED(e.at[axis] * e.at[axis], share);
        if (axis < SHEARS) facet->shear[axis] += SIGNED(e.at[axis] * e.at[(axis + 1) % 3], share);
    }
}

/* Returns Σ 6 w e (e·v): the force of a pressure that is e·v on each link. */
INLINE Point facet_times(const Facet *facet, Point vector)
{
    Point product;
    FOR_EACH_AXIS (axis) product.at[axis] = facet->normal[axis] * vector.at[axis];
    UNROLLED_FOR (int k = 0; k < SHEARS; k++) {
        product.at[k] += facet->shear[k] * vector.at[(k + 1) % DIMENSIONS];
        product.at[(k + 1) % DIMENSIONS] += facet->shear[k] * vector.at[k];
    }
    return product;
}

INLINE lanes scalar_product(Point a, Point b)
{
    lanes sum = -0.0f;
    FOR_EACH_AXIS (axis) sum += a.at[axis] * b.at[axis];
    return sum;
}

/* Returns the volume by which the true shape reaches past the staircase, which lies halfway along the links.
 * `distance` is the true surface's from the cell's centre, and negative if the shape reaches that far along them. */
INLINE lanes sliver_of(const Facet *facet, lanes distance)
{
    const lanes squares = squared_length(facet->area) + 1e-6f;
    return 0.5f * scalar_product(facet->area, facet_times(facet, facet->area)) / squares -
           root(squares) * within(distance, -0.5f, 1.5f);
}

INLINE Point domain_gravity(LbmDomain domain)
{
    Point gravity;
    FOR_EACH_AXIS (axis) gravity.at[axis] = domain.gravity[axis];
    return gravity;
}

/* The lattice's liquid is compressible, so its deep cells weigh more. The pressure that counts for a body is
 * ln(ρ) / 3, which at rest is g × depth exactly, as in a true liquid. These two series convert, for |δρ| < 0.2. */
INLINE lanes pressure_from(lanes delta_rho)
{
    const lanes ratio = delta_rho / greater(2.0f + delta_rho, 1.0f);
    return ratio * (2.0f / 3 + 2.0f / 9 * ratio * ratio);
}

INLINE lanes delta_rho_from(lanes pressure)
{
    return pressure * (3.0f + pressure * (4.5f + pressure * 4.5f));
}

/* The sums over a wet cell's links to the obstacle, for the streaming pass just made. */
typedef struct {
    lanes pushed_in; /* the mass that the wall's velocity added */
    Point force;     /* as if there were no slip */
    Point slipped;   /* the part of that which slip takes away */
    Facet facet;     /* its area points into the obstacle */
    int_lanes touches, touches_other;
} BoundaryLinks;

/* Where a diagonal link is mirrored (see bounce_back.cl), the wall neither pushes nor is pushed along itself. */
INLINE void take_off_slip(BoundaryLinks *links, const Neighbourhood *around, int moments, LatticeVector e, lanes state,
                          int_lanes is_wall, bool measures_force)
{
    FOR_EACH_AXIS (tangent) {
        if (!e.at[tangent]) continue;
        LatticeVector to_solid = e, to_partner = {{0, 0, 0}};
        const LatticeVector here = {{0, 0, 0}};
        to_solid.at[tangent] = 0;
        to_partner.at[tangent] = e.at[tangent];
        const lanes solid = plane_at(around, PLANE_STATE, to_solid);
        const int_lanes mirrors = is_wall & is_kind(solid, CELL_SOLID) &
                                  ((as_int_lanes(plane_at(around, PLANE_STATE, to_partner)) & CELL_KIND) != CELL_SOLID);
        const lanes slip = lesser(slip_of(solid), slip_of(state));
        const lanes dragged = SIGNED(-e.at[tangent], plane_at(around, moments + MOMENT_MOMENTUM + tangent, e));
        links->pushed_in -= mirrors ? 2.0f * slip * dragged : 0.0f;
        if (!measures_force) continue;
        lanes inward = -0.0f;
        FOR_EACH_AXIS (axis)
            if (e.at[axis]) inward += SIGNED(-e.at[axis], plane_at(around, moments + MOMENT_MOMENTUM + axis, e));
        const lanes along_wall = 2.0f * (population(around, moments, e, here) + inward);
        FOR_EACH_AXIS (axis)
            links->slipped.at[axis] +=
                SIGNED(e.at[axis], mirrors ? slip * (axis == tangent ? along_wall : 2.0f * dragged) : 0.0f);
    }
}

INLINE BoundaryLinks sum_links(const Neighbourhood *around, int moments, MovingBoundary boundary, bool measures_force)
{
    BoundaryLinks links = {(lanes)0.0f};
    const bool has_slip = boundary.shape.slip < MOVING_BOUNDARY_MARK(0);
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction), here = {{0, 0, 0}};
        const lanes state = plane_at(around, PLANE_STATE, e);
        const int_lanes is_wall = is_marked(state, boundary);
        links.touches |= is_wall;
        links.touches_other |= is_other_solid(state, boundary);
        if ((measures_force || LANES == 1) && !any_lane(is_wall)) continue;
        lanes inward = -0.0f; /* a solid's moments hold only its velocity */
        FOR_EACH_AXIS (axis)
            if (e.at[axis]) inward += SIGNED(-e.at[axis], plane_at(around, moments + MOMENT_MOMENTUM + axis, e));
        const lanes wall = is_wall ? weight_of(e) * inward : 0.0f;
        links.pushed_in += 2.0f * wall;
        if (axes_in(e) == 2 && has_slip) take_off_slip(&links, around, moments, e, state, is_wall, measures_force);
        if (!measures_force) continue;
        const lanes exchanged = is_wall ? 2.0f * (population(around, moments, e, here) + wall) : 0.0f;
        FOR_EACH_AXIS (axis) links.force.at[axis] += SIGNED(e.at[axis], exchanged);
        add_link_to_facet(&links.facet, e, is_wall);
    }
    return links;
}

/* The lattice has a mode whose momentum alternates from step to step, and a concave corner holds it undamped. Each
 * cell that a body covers excites it. So cells beside a body keep a little of their last momentum, which costs a
 * steady flow nothing. */
INLINE void damp_alternation(Floats own, TileLayout layout, int_lanes is_beside)
{
    FOR_EACH_AXIS (axis) {
        const Floats newest = PLANE(own, layout.moments + MOMENT_MOMENTUM + axis);
        const lanes now = load(newest), before = load(PLANE(own, layout.next_moments + MOMENT_MOMENTUM + axis));
        store(newest, is_beside ? blend(now, before, 0.01f) : now);
    }
}

/* Adds a wet cell's force on a body, by momentum exchange in its Galilean-invariant form (Wen et al. 2014). With e
 * pointing into the wall,
 *
 *     F = Σ e (f_out + f_in - 2 w) + u_w Σ (f_in - f_out).
 *
 * Leaving out 2 w takes the gas's pressure as zero. In still water a link carries the hydrostatic pressure at its
 * middle, so F sums to the staircase's buoyancy, once two terms are added:
 *
 * - In a cell of fill φ that pressure is extrapolated to above the surface. (1 - φ) (|g| - g·e) / 2 restores the mean.
 * - The sliver between the staircase and the true shape displaces liquid too. Without it buoyancy would jump.
 *
 * What F would be in still water is summed too, for kernels/sim/bodies/buoyancy.cl. An isolated cell, of a drop or a
 * film, is no part of the water that the body floats in. It acts in proportion to its fill. */
INLINE void add_momentum_exchange(BoundarySums *sums, const BoundaryLinks *links, MovingBoundary boundary,
                                  Point gravity, lanes state, lanes delta_rho, lanes distance, Point velocity,
                                  Point arm)
{
    const lanes fill = links->touches ? fill_of(state) : 0.0f, strength = root(squared_length(gravity));
    const int_lanes is_isolated =
        (flags_of(state) & (CELL_KIND | INTERFACE_NO_LIQUID)) == (CELL_INTERFACE | INTERFACE_NO_LIQUID);
    const int_lanes is_pool = is_isolated ? (int_lanes)0 : fill > 0.0f;
    const lanes pressure = pressure_from(delta_rho), inverse_density = 1.0f / greater(1.0f + delta_rho, 0.25f);
    const lanes hydrostatic = scalar_product(gravity, arm), sliver = fill * sliver_of(&links->facet, distance);
    const Point slope = facet_times(&links->facet, gravity);
    Point force, still, area;
    FOR_EACH_AXIS (axis) {
        const lanes own_area = links->facet.area.at[axis];
        const lanes exchanged = (links->force.at[axis] - delta_rho * (1.0f / 3) * own_area) * inverse_density +
                                pressure * own_area + links->pushed_in * velocity.at[axis] - links->slipped.at[axis];
        const lanes added = 0.5f * (1.0f - fill) * (strength * own_area - slope.at[axis]) - sliver * gravity.at[axis];
        const lanes of_drop = fill > 0.0f ? fill * exchanged : 0.0f;
        force.at[axis] = PRESSURE_SCALE * (is_pool ? exchanged + added : of_drop);
        still.at[axis] = PRESSURE_SCALE * (is_pool ? hydrostatic * own_area + 0.5f * slope.at[axis] + added : of_drop);
        area.at[axis] = is_pool ? own_area : 0.0f;
    }
    add_force_and_torque(sums, SUM_FORCE, force, arm, boundary);
    add_force_and_torque(sums, SUM_STILL_FORCE, still, arm, boundary);
    add_force_and_torque(sums, SUM_AREA, area, arm, boundary);
    const lanes head = is_pool ? PRESSURE_SCALE * (pressure - hydrostatic) : 0.0f, count = is_pool ? 1.0f : (lanes)0.0f;
    sums->at[SUM_HEAD] += count;
    sums->at[SUM_HEAD + 1] += head;
    sums->at[SUM_HEAD + 2] += head * head * (1.0f / HEAD_SQUARES_UNIT);
    sums->at[SUM_RIM] += links->touches_other ? count : 0.0f;
    sums->at[SUM_RIM + 1] += links->touches_other ? head : 0.0f;
}
