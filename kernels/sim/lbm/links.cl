/* What comes along one link into a cell at the surface or by a solid, and the mass that goes with it (Thürey 2007). */
#pragma once

#include "kernels/sim/lbm/collide.cl"

/* The cell that the links lead to, and what they have shown so far. */
typedef struct {
    lanes half_fill;
    int_lanes rank;
    Point velocity;
    lanes gas_compression, gas_rest; /* δρ of the gas, and that less 1.5 u² */
    lanes gained;
    int_lanes beside; /* see flag_bit */
} Exchange;

/* Between surface cells of unequal rank, mass flows only toward the higher. That drains cells which the liquid has left
 * behind (0), and fills those which it has buried (2). SURFACE_LONE and SURFACE_BURIED pick a byte. */
INLINE int_lanes rank_of(lanes state)
{
    return (int_lanes)0x01020001 >> (as_int_lanes(state) & (SURFACE_LONE | SURFACE_BURIED)) & 3;
}

INLINE lanes mass_along(const Exchange *exchange, lanes partner, lanes in, lanes out, float weight)
{
    const int_lanes rank = rank_of(partner);
    const lanes flow = (rank > exchange->rank ? (lanes)-weight : in) - (rank < exchange->rank ? (lanes)-weight : out);
    return is_kind(partner, CELL_LIQUID)    ? in - out
           : is_kind(partner, CELL_SURFACE) ? (exchange->half_fill + 0.5f * partner) * flow
                                            : 0.0f;
}

/* What gas sends along `e`, in answer to the population that left against it. */
INLINE lanes from_gas(const Exchange *exchange, Step e, lanes out)
{
    const lanes speed = along(e, exchange->velocity);
    return weight_of(e) * (2.0f / 36) * (exchange->gas_rest + 4.5f * speed * speed) - out;
}

/* A diagonal population that a slippery solid mirrors: it left the next cell along the solid. Two cells that trade so
 * must agree on the slip, so they take the lesser of the two solids that they pass. */
INLINE void slide(const Around *around, int moments, Step e, lanes source, lanes out, lanes *in, lanes *partner,
                  lanes *slip)
{
    FOR_EACH_AXIS (normal) {
        if (!e.at[normal]) continue;
        Step to_solid = {{0, 0, 0}}, to_partner = reversed(e), sent = e;
        to_solid.at[normal] = sent.at[normal] = -e.at[normal];
        to_partner.at[normal] = 0;
        const lanes solid = plane_at(around, PLANE_STATE, to_solid), next = plane_at(around, PLANE_STATE, to_partner);
        const int_lanes mirrors =
            is_kind(source, CELL_SOLID) & is_kind(solid, CELL_SOLID) & ((as_int_lanes(next) & CELL_KIND) != CELL_SOLID);
        *slip = mirrors
                    ? lesser(as_lanes(as_int_lanes(solid) & ~CELL_FLAGS), as_lanes(as_int_lanes(source) & ~CELL_FLAGS))
                    : *slip;
        *partner = mirrors ? next : *partner;
        *in = mirrors ? population(around, moments, sent, to_partner) : *in;
    }
}

/* The population that arrives along `e`, less its weight. */
INLINE lanes arrive(const Around *around, int moments, Step e, bool has_surface, bool has_slip, Exchange *exchange)
{
    const Step back = reversed(e), here = {{0, 0, 0}};
    const lanes source = plane_at(around, PLANE_STATE, back), out = population(around, moments, back, here);
    lanes in = population(around, moments, e, back), partner = source;
    /* A solid's moments hold its velocity alone, so twice its population is what a moving wall adds. */
    const lanes bounced = out + 2.0f * in;
    lanes slip = is_kind(source, CELL_SOLID) ? (lanes)0.0f : (lanes)1.0f;
    const bool may_slide = axes_in(e) == 2 && has_slip;
    if (may_slide) slide(around, moments, e, source, out, &in, &partner, &slip);

    if (has_surface) {
        const lanes mass = mass_along(exchange, partner, in, out, weight_of(e) * (1.0f / 36));
        exchange->gained += may_slide ? slip * mass : mass;
        exchange->beside |= flag_bit(source);
        in = is_kind(partner, CELL_GAS) ? from_gas(exchange, e, out) : in;
    }
    if (!may_slide) return is_kind(source, CELL_SOLID) ? bounced : in;
    return slip >= 1.0f ? in : slip > 0.0f ? blend(bounced, in, slip) : bounced;
}

/* The mass that a full cell would lose to open walls. */
INLINE lanes drained_mass(const Around *around, int moments, const Exchange *exchange)
{
    lanes drained = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const Step e = step_of(direction), here = {{0, 0, 0}};
        const lanes out = population(around, moments, e, here);
        const int_lanes drains = (flag_bit(plane_at(around, PLANE_STATE, e)) & BESIDE_DRAIN) != 0;
        drained += drains ? greater(out - from_gas(exchange, e, out), 0.0f) : 0.0f;
    }
    return drained;
}

/* The sum of e·u over links that lead on to water. */
INLINE lanes wet_ahead(const Around *around, Point velocity)
{
    lanes sum = 0.0f;
    FOR_EACH_LINK (direction, DIRECTIONS) {
        const Step e = step_of(direction);
        sum += has_flag(plane_at(around, PLANE_STATE, e), CELL_WET) ? greater(along(e, velocity), 0.0f) : 0.0f;
    }
    return sum;
}
