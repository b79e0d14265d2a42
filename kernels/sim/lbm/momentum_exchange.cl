/* The force and torque of the liquid on a moving obstacle, by momentum exchange over the links to its cells. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/moving_boundary.h"
#include "kernels/sim/lbm/parameters.h"

typedef struct {
    lanes at[BOUNDARY_SUMS];
} BoundarySums;

/* A moving obstacle's cells hold its mark in place of a slip, which tells them from other solids. */
INLINE int_lanes is_marked(lanes state, MovingBoundary boundary)
{
    return as_int_lanes(state) == (as_int(boundary.shape.slip) | CELL_SOLID);
}

/* Adds a force to the three sums from `first` on, and its torque to the next three. */
INLINE void add_force_and_torque(BoundarySums *sums, int first, Point force, Point arm)
{
    FOR_EACH_AXIS (axis) {
        sums->at[first + axis] += force.at[axis];
        const int next = (axis + 1) % DIMENSIONS;
        if (axis < SHEARS)
            sums->at[first + 3 + (axis + 2) % 3] += arm.at[axis] * force.at[next] - arm.at[next] * force.at[axis];
    }
}

/* The sums over a wet cell's links to the obstacle, for the streaming pass just made. */
typedef struct {
    lanes pushed_in;   /* the mass that bounce-back added */
    Point force, area; /* the area is Σ 6 w e, and points into the obstacle */
    int_lanes touches, touches_other;
} BoundaryLinks;

INLINE BoundaryLinks sum_links(const Neighbourhood *around, int moments, MovingBoundary boundary, bool measures_force)
{
    BoundaryLinks links = {(lanes)0.0f};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction), here = {{0, 0, 0}};
        const lanes state = plane_at(around, PLANE_STATE, e);
        const int_lanes is_wall = is_marked(state, boundary);
        links.touches |= is_wall;
        links.touches_other |=
            is_kind(state, CELL_SOLID) & (as_int_lanes(state) != (as_int(boundary.shape.slip) | CELL_SOLID));
        if ((measures_force || LANES == 1) && !any_lane(is_wall)) continue;
        lanes inward = -0.0f; /* a solid's moments hold only its velocity */
        FOR_EACH_AXIS (axis)
            if (e.at[axis]) inward += SIGNED(-e.at[axis], plane_at(around, moments + MOMENT_MOMENTUM + axis, e));
        const lanes wall = is_wall ? weight_of(e) * inward : 0.0f;
        links.pushed_in += 2.0f * wall;
        if (!measures_force) continue;
        const lanes exchanged = is_wall ? 2.0f * (population(around, moments, e, here) + wall) : 0.0f;
        FOR_EACH_AXIS (axis) {
            links.force.at[axis] += SIGNED(e.at[axis], exchanged);
            links.area.at[axis] += SIGNED(e.at[axis], is_wall ? (lanes)(weight_of(e) / 6.0f) : (lanes)0.0f);
        }
    }
    return links;
}

/* The force on the obstacle, by momentum exchange in its Galilean-invariant form (Wen et al. 2014). With e pointing
 * into the wall, each wet cell gives, in proportion to its fill,
 *
 *     F = Σ e (f_out + f_in - 2 w) + u_w Σ (f_in - f_out).
 *
 * Leaving out 2 w takes the gas's pressure as zero. The solid cells form a staircase, so the pressure is
 * extrapolated hydrostatically from the halfway wall to the true surface; otherwise buoyancy would change in jumps. */
INLINE void add_momentum_exchange(BoundarySums *sums, BoundaryLinks links, LbmDomain domain, lanes fill, lanes distance,
                                  Point velocity, Point arm)
{
    lanes downward = 0.0f;
    FOR_EACH_AXIS (axis) downward += domain.gravity[axis] * links.area.at[axis];
    const lanes deeper =
        downward * rough_inverse_root(squared_length(links.area) + 1e-6f) * (within(distance, 0.0f, 1.5f) - 0.5f);
    FOR_EACH_AXIS (axis)
        links.force.at[axis] =
            fill > 0.0f
                ? fill * (links.force.at[axis] + links.pushed_in * velocity.at[axis] + deeper * links.area.at[axis])
                : 0.0f;
    add_force_and_torque(sums, SUM_FORCE, links.force, arm);
}

/* Sums the area over which a body touches other solids. The lattice has no liquid there, though in reality some
 * would seep in and lift the body. Its step multiplies this area by the pressure round the contact's rim. */
INLINE void add_contact_area(BoundarySums *sums, const Neighbourhood *around, MovingBoundary boundary, int_lanes is_own,
                             Point arm)
{
    Point area = {{(lanes)0.0f}};
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const lanes state = plane_at(around, PLANE_STATE, e);
        const int_lanes touches =
            is_own & is_kind(state, CELL_SOLID) & (as_int_lanes(state) != (as_int(boundary.shape.slip) | CELL_SOLID));
        FOR_EACH_AXIS (axis) area.at[axis] -= SIGNED(e.at[axis], touches ? (lanes)(weight_of(e) / 6.0f) : (lanes)0.0f);
    }
    add_force_and_torque(sums, SUM_CONTACT_AREA, area, arm);
}
