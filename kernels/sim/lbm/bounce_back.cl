/* Streaming along one link, with the wall boundary conditions: bounce-back, free slip and moving walls. */
#pragma once

#include "kernels/sim/lbm/free_surface.cl"
#include "kernels/sim/lbm/slip.cl"

/* Free slip, by specular reflection. The diagonal population that arrives from a flat solid is the one that the next
 * cell along the solid sent into it. That cell becomes the partner of the mass exchange. Both cells must agree on
 * the slip, so they take the lesser of the two solid cells that the population passes. A moving wall adds
 * 6 w e_n u_n, by its normal velocity alone (Thürey 2007, equation 5.4). */
INLINE void reflect_specularly(const Neighbourhood *around, int moments, LatticeVector e, lanes source, lanes out,
                               lanes *in, lanes *pushed, lanes *partner, lanes *slip)
{
    FOR_EACH_AXIS (normal) {
        if (!e.at[normal]) continue;
        LatticeVector to_solid = {{0, 0, 0}}, to_partner = reversed(e), sent = e;
        to_solid.at[normal] = sent.at[normal] = -e.at[normal];
        to_partner.at[normal] = 0;
        const lanes solid = plane_at(around, PLANE_STATE, to_solid), next = plane_at(around, PLANE_STATE, to_partner);
        const int_lanes mirrors =
            is_kind(source, CELL_SOLID) & is_kind(solid, CELL_SOLID) & ((as_int_lanes(next) & CELL_KIND) != CELL_SOLID);
        if (!any_lane(mirrors)) continue;
        *slip = mirrors ? lesser(slip_of(solid), slip_of(source)) : *slip;
        const lanes wall = plane_at(around, moments + MOMENT_MOMENTUM + normal, reversed(e));
        *pushed = mirrors ? SIGNED(e.at[normal], 2.0f * wall) : *pushed;
        *partner = mirrors ? next : *partner;
        *in = mirrors ? population(around, moments, sent, to_partner) : *in;
    }
}

/* Adds the share `open` of a link's mass exchange to `exchange`. Returns `in`, or what the gas sends in its place. */
INLINE lanes cross_surface(MassExchange *exchange, LatticeVector e, lanes source, lanes partner, lanes in, lanes out,
                           lanes open)
{
    exchange->gained += open * exchange_mass(exchange, partner, in, out, weight_of(e) * (1.0f / 36));
    exchange->beside |= flag_bit(source);
    return stream_from_gas(exchange, e, is_kind(partner, CELL_GAS), in, out, open);
}

/* A wall pushes, but where air can get in it hardly pulls (Batty, Bertails and Bridson 2007). So what an interface cell
 * gets from a solid is at least what the gas would send, less the adhesion. That frees a jet at a sharp edge. On a
 * diagonal link the pull is also the wall's friction, so there it goes only as far as the wall slips. */
INLINE lanes separate_from_wall(const MassExchange *exchange, LatticeVector e, lanes source, lanes in, lanes out)
{
    const lanes least = reconstruct_from_gas(exchange, e, out) - weight_of(e) * (2.0f / 36) * exchange->adhesion;
    const lanes share = axes_in(e) == 1 ? (lanes)1.0f : slip_of(source);
    return exchange->meets_gas & is_kind(source, CELL_SOLID) & (least > in) ? blend(in, least, share) : in;
}

/* Returns the population that arrives along `e`, less its weight, and adds the link's mass exchange to `exchange`.
 * From a solid with the wall velocity u_w it comes by halfway bounce-back (Ladd 1994), taken at ρ = 1:
 *
 *     f(e) = f(-e) + 6 w e·u_w.
 *
 * Partial slip blends that with the specular reflection, by the solid's slip from 0 to 1 (Thürey 2007, ch. 5). */
INLINE lanes stream_link(const Neighbourhood *around, int moments, LatticeVector e, bool has_interface, bool has_slip,
                         MassExchange *exchange)
{
    const LatticeVector back = reversed(e), here = {{0, 0, 0}};
    const lanes source = plane_at(around, PLANE_STATE, back), out = population(around, moments, back, here);
    lanes in = population(around, moments, e, back), pushed = 0.0f, partner = source;
    /* Most links of a span meet no solid. A branch spares them the loads, and a GPU the registers. */
    if (!any_lane(is_kind(source, CELL_SOLID)))
        return has_interface ? cross_surface(exchange, e, source, source, in, out, 1.0f) : in;

    /* A solid's moments hold only its velocity, so to the second order it sends 3 w e·u_w. */
    const lanes bounced = out + 2.0f * population_to_order(around, moments, e, back, 2);
    lanes slip = is_kind(source, CELL_SOLID) ? (lanes)0.0f : (lanes)1.0f;
    const bool may_slip = axes_in(e) == 2 && has_slip;
    if (may_slip) reflect_specularly(around, moments, e, source, out, &in, &pushed, &partner, &slip);
    if (has_interface) in = cross_surface(exchange, e, source, partner, in, out, may_slip ? slip : 1.0f);
    if (may_slip) {
        in += is_kind(partner, CELL_GAS) ? 0.0f : pushed;
        in = slip >= 1.0f ? in : slip > 0.0f ? blend(bounced, in, slip) : bounced;
    } else {
        in = is_kind(source, CELL_SOLID) ? bounced : in;
    }
    return has_interface && (may_slip || axes_in(e) == 1) ? separate_from_wall(exchange, e, source, in, out) : in;
}
