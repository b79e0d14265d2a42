/* Hands a cell's excess mass to its steady interface neighbours, along the surface's normal (Thürey 2007,
 * equation 4.8): outward from a cell that has filled, and inward from one that has emptied. An even split would send it
 * sideways, and flatten whatever moves.
 *
 * The neighbours gather it from PLANE_EXCESS. Its six lowest bits are a set of sides (2 × axis, + 1 for the high one),
 * and each neighbour that lies toward any of them takes the value. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"

#define LEAST_SHARE_OF_NORMAL 0.3f /* of its squared length, for a side to count */

INLINE int sides_of(LatticeVector e)
{
    int sides = 0;
    FOR_EACH_AXIS (axis) sides |= e.at[axis] ? 1 << (2 * axis + (e.at[axis] > 0)) : 0;
    return sides;
}

INLINE int_lanes is_steady(lanes pending)
{
    return flags_of(pending) == CELL_INTERFACE;
}

/* Returns the value for PLANE_EXCESS. `steady` counts all steady neighbours, which share it if none lies that way. */
INLINE lanes share_of_excess(const Neighbourhood *around, lanes mass, lanes own_fill, lanes steady)
{
    Point toward;
    FOR_EACH_AXIS (axis) toward.at[axis] = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const lanes pending = plane_at(around, PLANE_PENDING, e);
        const lanes unlike = is_kind(pending, CELL_SOLID) ? 0.0f : magnitude(fill_of(pending) - own_fill);
        FOR_EACH_AXIS (axis) toward.at[axis] += SIGNED(e.at[axis], unlike);
    }
    const lanes least = LEAST_SHARE_OF_NORMAL * squared_length(toward) + 0.01f;
    int_lanes sides = 0;
    FOR_EACH_AXIS (axis)
        sides |= toward.at[axis] * toward.at[axis] < least ? (int_lanes)0
                 : toward.at[axis] > 0.0f                  ? (int_lanes)(2 << 2 * axis)
                                                           : (int_lanes)(1 << 2 * axis);
    lanes takers = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        takers +=
            is_steady(plane_at(around, PLANE_PENDING, e)) & ((sides & sides_of(e)) != 0) ? (lanes)1.0f : (lanes)0.0f;
    }
    sides = takers > 0.0f ? sides : (int_lanes)EVERY_SIDE;
    /* Rounded to the nearest, so that the error has no bias and is the same for every side. One too small to matter is
     * lost. */
    const lanes share = mass / (takers > 0.0f ? takers : greater(steady, 1.0f));
    const int_lanes bits = ((as_int_lanes(share) + (EVERY_SIDE + 1) / 2) & ~EVERY_SIDE) | sides;
    return magnitude(share) > 1e-30f ? as_lanes(bits) : share;
}

/* Returns what the cell's neighbours hand to it, if it is steady. */
INLINE lanes excess_from_neighbours(const Neighbourhood *around)
{
    lanes sum = -0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        const lanes share = plane_at(around, PLANE_EXCESS, e);
        sum += has_flag(share, sides_of(reversed(e))) ? as_lanes(as_int_lanes(share) & ~EVERY_SIDE) : 0.0f;
    }
    return sum;
}
