/* The free surface, as a volume of fluid (VOF) method (Körner et al. 2005; Thürey 2007, ch. 4). A closed layer of
 * interface cells lies between liquid and gas. Each has a mass m, and the fill φ = m / ρ. The gas is not simulated. */
#pragma once

#include "kernels/sim/lbm/collide.cl"

/* An interface cell's values while its links are streamed, and what those links add up to. */
typedef struct {
    lanes half_fill;
    int_lanes priority;
    Point velocity;
    Point half_gradient; /* of the hydrostatic δρ */
    lanes gas_rest;      /* the δρ that the gas imposes at the cell's centre, less 1.5 u² */
    int_lanes meets_gas;
    float adhesion;   /* how far δρ at a wall may then fall below the gas's */
    lanes surplus;    /* the mass that a pair of links to gas brings in, beyond what the cell's velocity accounts for */
    lanes gained;     /* mass */
    int_lanes beside; /* the OR of the neighbours' flag_bit */
} MassExchange;

/* Between interface cells of unequal priority, mass flows only toward the higher one. That empties the cells with no
 * liquid neighbour and fills those with no gas neighbour, which would otherwise linger. The table has a byte for each
 * combination of the two flags, whose values are 8 and 16: vector code can look that up with one shift. */
enum {
    PRIORITIES = 1 | 0 << INTERFACE_NO_LIQUID | 2 << INTERFACE_NO_GAS | 1 << (INTERFACE_NO_LIQUID | INTERFACE_NO_GAS)
};

/* Such leftover cells convert at these fills, and from then on have no priority. It would move more mass than they
 * have, or have room for, and the jolts would keep a pool astir whose level lies between two rows. Nor is a cell a
 * leftover that has just been poured full. */
#define NEARLY_EMPTY 0.05f
#define NEARLY_FULL 0.9f

INLINE int_lanes priority_of(lanes state)
{
    const int_lanes none = 0, counted = ((state >= NEARLY_EMPTY) & (state < 1.0f) & !has_flag(state, INTERFACE_AIRBORNE)
                                             ? (int_lanes)INTERFACE_NO_LIQUID
                                             : none) |
                                        (state <= NEARLY_FULL ? (int_lanes)INTERFACE_NO_GAS : none);
    return (int_lanes)PRIORITIES >> (as_int_lanes(state) & counted) & 3;
}

/* The mass exchange along one link, from the population that comes in and the one that goes out:
 *
 *     Δm = f_in - f_out                       with a liquid neighbour,
 *     Δm = (φ + φ_n) / 2 (f_in - f_out)       with an interface neighbour of fill φ_n,
 *
 * and 0 with gas or a solid. Δm is antisymmetric, so mass is conserved. Unequal priorities set f_in or f_out to 0,
 * which is `-weight` here, as populations come less their weight. */
INLINE lanes exchange_mass(const MassExchange *exchange, lanes partner, lanes in, lanes out, float weight)
{
    const int_lanes priority = priority_of(partner);
    const lanes flow =
        (priority > exchange->priority ? (lanes)-weight : in) - (priority < exchange->priority ? (lanes)-weight : out);
    return is_kind(partner, CELL_LIQUID)      ? in - out
           : is_kind(partner, CELL_INTERFACE) ? (exchange->half_fill + 0.5f * partner) * flow
                                              : 0.0f;
}

/* The free-surface reconstruction of the population that would come from a gas cell along `e`:
 *
 *     f(e) = feq(e; ρ_gas, u) + feq(-e; ρ_gas, u) - f(-e) = 2 w (ρ_gas + 4.5 (e·u)² - 1.5 u²) - f(-e),
 *
 * where f(-e) is `out`, and the terms in u are taken at ρ = 1. This anti-bounce-back rule imposes a pressure
 * halfway along the link: see hydrostatics.cl. */
INLINE lanes reconstruct_from_gas(const MassExchange *exchange, LatticeVector e, lanes out)
{
    const lanes speed = along(e, exchange->velocity);
    const lanes rise = along(reversed(e), exchange->half_gradient);
    const lanes imposed = exchange->gas_rest + rise * (1.0f + 0.5f * rise);
    return weight_of(e) * (2.0f / 36) * (imposed + 4.5f * speed * speed) - out;
}

/* That rule takes the momentum flux u u with the cell's own velocity. But where the flow stretches, the link's mass
 * flux differs from that velocity's by
 *
 *     q = f(e) - f(-e) - 6 w e·u,
 *
 * and without the momentum u q, a sheet that thins is braked against the grid: a splash loses a third of its momentum.
 * A share of it is added along each link, and a share along u. The shares are fitted to colliding drops in moving
 * frames, since a new cell's first velocity makes up for a part. */
#define LINK_FLUX_SHARE 0.5f
#define CELL_FLUX_SHARE 0.33f

/* Returns what the gas sends along `e` where `is_gas`, and elsewhere `in`. */
INLINE lanes stream_from_gas(MassExchange *exchange, LatticeVector e, int_lanes is_gas, lanes in, lanes out, lanes open)
{
    const lanes sent = reconstruct_from_gas(exchange, e, out), speed = along(e, exchange->velocity);
    const lanes surplus = sent - out - weight_of(e) * (6.0f / 36) * speed;
    exchange->surplus += is_gas ? open * surplus : 0.0f;
    return is_gas ? sent + LINK_FLUX_SHARE * speed * surplus : in;
}

/* Returns the mass that a full cell would lose through open walls in this step. */
INLINE lanes outflow_mass(const Neighbourhood *around, int moments, const MassExchange *exchange)
{
    lanes drained = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction), here = {{0, 0, 0}};
        const lanes out = population(around, moments, e, here);
        const int_lanes is_outflow = (flag_bit(plane_at(around, PLANE_STATE, e)) & BESIDE_OUTFLOW) != 0;
        drained += is_outflow ? greater(out - reconstruct_from_gas(exchange, e, out), 0.0f) : 0.0f;
    }
    return drained;
}

/* Returns the sum of the positive e·u over the links to wet cells: how well the liquid can follow its velocity. */
INLINE lanes wet_ahead(const Neighbourhood *around, Point velocity)
{
    lanes sum = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const LatticeVector e = lattice_vector(direction);
        sum += has_flag(plane_at(around, PLANE_STATE, e), CELL_WET) ? greater(along(e, velocity), 0.0f) : 0.0f;
    }
    return sum;
}
