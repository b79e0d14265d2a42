/* What comes along one link into a cell at the surface or by a solid, and the mass that goes with it (Thürey 2007). */
#pragma once

#include "kernels/water/collide.cl"

/* The cell that the links lead to, and what they have shown so far. */
typedef struct {
    lanes fill, rank;
    Point velocity;
    lanes gas_compression, gas_rest; /* δρ of the gas, and that less 1.5 u² */
    lanes gained, drained;
    lanes wet_ahead;  /* the sum of e·u over links that lead on to water */
    int_lanes beside; /* a bit of Beside for each kind of neighbour */
} Exchange;

enum { BESIDE_GAS = 1, BESIDE_OPEN_SURFACE = 2, BESIDE_DRAIN = GAS_DRAINS, BESIDE_MISSING = GAS_MISSING };

/* Between surface cells of unequal rank, mass flows only toward the higher. That drains cells which the liquid has left
 * behind, and fills those which it has buried. */
INLINE lanes rank_of(lanes state)
{
    return to_float((as_int_lanes(state) >> 4 & 1) - (as_int_lanes(state) >> 3 & 1));
}

INLINE lanes mass_along(const Exchange *exchange, lanes partner, lanes in, lanes out, float weight)
{
    const lanes rise = exchange->rank - rank_of(partner);
    const lanes flow = rise > 0.0f ? in + weight : rise < 0.0f ? -(out + weight) : in - out;
    return is_kind(partner, CELL_LIQUID)    ? in - out
           : is_kind(partner, CELL_SURFACE) ? 0.5f * (exchange->fill + partner) * flow
                                            : 0.0f;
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
    const float weight = weight_of(e) * (1.0f / 36);
    const lanes source = plane_at(around, PLANE_STATE, back), out = population(around, moments, back, here);
    lanes in = population(around, moments, e, back), partner = source;
    /* A solid's moments hold its velocity alone, so twice its population is what a moving wall adds. */
    const lanes bounced = out + 2.0f * in;
    lanes slip = is_kind(source, CELL_SOLID) ? (lanes)0.0f : (lanes)1.0f;
    if (axes_in(e) == 2 && has_slip) slide(around, moments, e, source, out, &in, &partner, &slip);

    if (has_surface) {
        const lanes speed = along(e, exchange->velocity);
        const lanes from_gas = 2.0f * weight * (exchange->gas_rest + 4.5f * speed * speed) - out;
        in = is_kind(partner, CELL_GAS) ? from_gas : in;
        exchange->gained += slip * mass_along(exchange, partner, in, out, weight);
        exchange->drained +=
            (as_int_lanes(source) & (CELL_KIND | GAS_DRAINS)) == GAS_DRAINS ? greater(out - in, 0.0f) : 0.0f;
        exchange->wet_ahead += has_flag(source, CELL_WET) ? greater(-speed, 0.0f) : 0.0f;
        const int_lanes flags = flags_of(source);
        exchange->beside |= is_kind(source, CELL_GAS) ? (flags & (GAS_DRAINS | GAS_MISSING)) | BESIDE_GAS
                            : (flags & (CELL_KIND | SURFACE_BURIED)) == CELL_SURFACE ? (int_lanes)BESIDE_OPEN_SURFACE
                                                                                     : (int_lanes)0;
    }
    return slip >= 1.0f ? in : slip > 0.0f ? blend(bounced, in, slip) : bounced;
}
