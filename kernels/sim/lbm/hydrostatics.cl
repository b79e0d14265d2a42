/* What keeps still water still, at any level within a cell and under gravity in any direction.
 *
 * The gas's pressure holds at the true surface, but the lattice imposes it halfway along each link to a gas cell. So
 * it is extrapolated there hydrostatically. With G for the part of gravity that the pressure balances, the fill φ and
 * a link c from the cell's centre,
 *
 *     δρ(c / 2) = δρ_gas + 3 (h (φ - 1/2) + G·c / 2),   h = the greatest G·e over the links.
 *
 * h / |G| is the thickness of the layer of interface cells, across which φ runs from 0 to 1. At rest every link is
 * then in balance by itself. That must hold to the second order in G, as ρ grows exponentially with depth: water has
 * so little viscosity that an error of G² drives millimetres a second. In free fall G is 0. */
#pragma once

#include "kernels/sim/lbm/lattice.cl"
#include "kernels/sim/lbm/parameters.h"

/* Returns h. A link runs along two axes at most, so the least of three components is left out. */
INLINE lanes hydrostatic_head(Point gravity)
{
    lanes sum = -0.0f, least = DIMENSIONS == 3 ? FLT_MAX : 0.0f;
    FOR_EACH_AXIS (axis) {
        const lanes strength = greater(gravity.at[axis], -gravity.at[axis]);
        sum += strength;
        if (DIMENSIONS == 3) least = lesser(least, strength);
    }
    return sum - least;
}

INLINE Point gravity_of(const float gravity[3])
{
    Point vector;
    FOR_EACH_AXIS (axis) vector.at[axis] = gravity[axis];
    return vector;
}

INLINE float gravity_strength(LbmParameters parameters)
{
    float strongest = 0.0f;
    FOR_EACH_AXIS (axis)
        strongest = GREATER_OF(strongest, GREATER_OF(parameters.gravity[axis], -parameters.gravity[axis]));
    return strongest;
}

INLINE lanes delta_rho_at(const Neighbourhood *around, int moments, LatticeVector e)
{
    const RowView row = near_row(around, e.at[1], e.at[2]);
    const Floats end = PLANE(e.at[0] < 0 ? row.before : row.after, moments);
    float beyond = 0.0f;
    if (e.at[0]) {
        FOR_EACH_AXIS (axis) beyond += *PLANE(end, MOMENT_NORMAL + axis);
        beyond = 36.0f * *PLANE(end, MOMENT_BASE) + 12.0f * beyond;
    }
    return shifted(around, delta_rho_of(PLANE(row.span, moments)), beyond, e.at[0]);
}

/* Returns how far the cell is supported against the gravity `pull` toward its neighbour along `e`: 1 on a solid, or
 * where δρ rises by over two thirds of the hydrostatic 3 g, and 0 under one third. So small waves do not change it.
 * Sound would pass for support in a jet, so it is also 0 if the `speed` along `e` is that of a fall through three
 * cells. */
INLINE lanes support_along(const Neighbourhood *around, int moments, LatticeVector e, float pull, lanes speed)
{
    const LatticeVector here = {{0, 0, 0}};
    const lanes next = plane_at(around, PLANE_STATE, e);
    const lanes rise = delta_rho_at(around, moments, e) - delta_rho_at(around, moments, here);
    return has_flag(next, CELL_WET)    ? saturate(lesser(rise, 6.0f * pull - speed * speed) * (1.0f / pull) - 1.0f)
           : is_kind(next, CELL_SOLID) ? (lanes)1.0f
                                       : (lanes)0.0f;
}

/* Returns G. Each axis is judged by itself, since a film on a tilted floor is supported across it but not along it. */
INLINE Point supported_gravity(const Neighbourhood *around, int moments, Point velocity, LbmParameters parameters)
{
    Point supported;
    FOR_EACH_AXIS (axis) {
        const float pull = parameters.gravity[axis];
        const LatticeVector e = {{axis == 0, axis == 1, axis == 2}};
        supported.at[axis] = 0.0f;
        if (pull > 1e-20f) supported.at[axis] = pull * support_along(around, moments, e, pull, velocity.at[axis]);
        if (pull < -1e-20f)
            supported.at[axis] = pull * support_along(around, moments, reversed(e), -pull, velocity.at[axis]);
    }
    return supported;
}

/* Returns δρ - δρ_gas at the cell's centre. The fill is half a step older than the streaming, and a late level would
 * feed waves, so it is advanced by a little more than that. */
INLINE lanes hydrostatic_delta_rho(Point supported, lanes fill, Point velocity)
{
    lanes head = hydrostatic_head(supported) * (fill - 0.5f);
    FOR_EACH_AXIS (axis) head -= 0.6f * supported.at[axis] * velocity.at[axis];
    return 3.0f * head;
}

/* Returns the least relaxation time of an interface cell. Where the layer is under half full, its exchange of mass
 * feeds a sawtooth two cells long, unless τ - 1/2 is above 0.02 at φ = 0, falling to 0 at φ = 1/2. This gives twice
 * that, and nothing to liquid in flight. */
INLINE lanes surface_relaxation_time(Point supported, lanes fill, LbmParameters parameters)
{
    const lanes support = hydrostatic_head(supported) / (hydrostatic_head(gravity_of(parameters.gravity)) + 1e-30f);
    return 0.5f + 0.04f * support * (1.0f - fill) * (1.0f - fill);
}
